// Reads AWS's shared `config` and `credentials` files.
import { readFile } from 'node:fs/promises';
import { readError, systemCode } from '../../../common/errors.ts';

/** A setting that is indented below another has both names, as in `s3.endpoint_url`. */
export type Section = Map<string, string>;

/** Libraries for INI files do not read the nested settings, and AWS's own brings several megabytes with it. */
export function parseSections(text: string): Map<string, Section> {
  const sections = new Map<string, Section>();
  let section: Section | undefined;
  let parent: { key: string; indent: number } | undefined;
  for (const line of text.replace(/^\ufeff/, '').split(/\r?\n/)) {
    const title = /^\s*\[([^\]]+)\]/.exec(line)?.[1];
    if (title !== undefined) {
      const name = title.trim().replace(/^(\w+)\s+(["']?)(.*)\2$/, '$1 $3');
      section = sections.get(name) ?? new Map();
      sections.set(name, section);
      parent = undefined;
      continue;
    }
    const [, space, written, value] = /^(\s*)([\w.-]+)\s*[=:](.*)$/.exec(line) ?? [];
    if (!section || written === undefined) continue;
    const key = written.toLowerCase();
    if (parent && space!.length > parent.indent) section.set(`${parent.key}.${key}`, value!.trim());
    else {
      section.set(key, value!.trim());
      parent = { key, indent: space!.length };
    }
  }
  return sections;
}

export async function readSections(path: string): Promise<Map<string, Section>> {
  try {
    return parseSections(await readFile(path, 'utf8'));
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(systemCode(error) ?? '')) return new Map();
    throw readError(path, error);
  }
}
