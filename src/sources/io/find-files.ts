import { createReadStream, existsSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import type { Readable } from 'node:stream';
import { isAddress } from '../../common/address.ts';
import { readError, throwIfAborted, WhistlerError } from '../../common/errors.ts';
import type { Opening } from '../opening/opening.ts';
import { type Content, fileContent } from './content.ts';
import { identityOf } from './file-identity.ts';
import type { Member } from './zip.ts';

const STANDARD_INPUT = '-';

/** A file, or the files of a folder. Names are as the user wrote them. */
export type Found = { readonly content: Content } | { readonly folder: string; readonly members: readonly Member[] };

async function spooled(name: string, stream: Readable, { spool, options: { signal } }: Opening): Promise<Content> {
  const { addAbortSignal } = await import('node:stream');
  try {
    return fileContent(name, await (await spool()).keep(addAbortSignal(signal, stream), signal));
  } catch (error) {
    throwIfAborted(signal);
    throw readError(name, error);
  }
}

function regularFile(name: string): Content {
  return fileContent(name, identityOf(realpathSync(name), statSync(name)));
}

async function membersOf(folder: string, opening: Opening): Promise<Member[]> {
  const { listFiles } = await import('../opening/rarer-tools.ts');
  return (await listFiles(folder, '**', opening)).map((path) => ({ path, content: regularFile(join(folder, path)) }));
}

async function expand(glob: string, opening: Opening): Promise<string[]> {
  // If a file such as `posts [1].csv` exists, its name is not treated as a pattern.
  if (existsSync(glob) || !/[*?[{]/.test(glob)) return [glob];
  const { globReadings, listFiles } = await import('../opening/rarer-tools.ts');
  for (const [folder, pattern] of globReadings(glob)) {
    const paths = await listFiles(folder, pattern, opening);
    if (paths.length > 0) return paths.map((path) => (isAbsolute(path) ? path : join(folder, path)));
  }
  throw new WhistlerError('FILE_NOT_FOUND', `No file matches ${glob}.`);
}

/** Finds the files that paths, globs and addresses name, in order. A file that is named twice is read once. */
export async function findFiles(patterns: readonly string[], opening: Opening): Promise<Found[]> {
  const found: Found[] = [];
  const seen = new Set<string>();
  const isNew = (path: string): boolean => !seen.has(path) && Boolean(seen.add(path));
  const addresses = patterns.filter(isAddress);
  const remote =
    addresses.length > 0
      ? await (await import('./remote/find-remote.ts')).findRemote(addresses, opening, opening.options.signal)
      : undefined;
  for (const pattern of patterns) {
    if (remote?.has(pattern)) {
      for (const one of remote.get(pattern)!) {
        const members = 'members' in one ? one.members.filter(({ content }) => isNew(content.name)) : [];
        if ('content' in one ? isNew(one.content.name) : members.length > 0)
          found.push('content' in one ? one : { ...one, members });
      }
      continue;
    }
    for (const name of await expand(pattern, opening)) {
      try {
        const stats = name === STANDARD_INPUT ? undefined : statSync(name);
        if (stats?.isDirectory()) {
          const all = await membersOf(name, opening);
          const members = all.filter(({ content }) => isNew(content.file!.path));
          if (members.length > 0 || all.length === 0) found.push({ folder: name, members });
        } else if (stats?.isFile()) {
          const content = regularFile(name);
          if (isNew(content.file!.path)) found.push({ content });
        } else if (isNew(name)) {
          const [label, stream] = stats ? [name, createReadStream(name)] : ['standard input', process.stdin];
          found.push({ content: await spooled(label, stream, opening) });
        }
      } catch (error) {
        throw readError(name, error);
      }
    }
  }
  return found;
}
