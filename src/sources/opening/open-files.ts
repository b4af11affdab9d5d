import { checkStrings, invalidOption } from '../../common/options.ts';
import type { Warning } from '../../common/warnings.ts';
import type { Content } from '../io/content.ts';
import { findFiles } from '../io/find-files.ts';
import type { FileSource } from '../partitions/file-source.ts';
import type { LoadOptions } from './input-types.ts';
import { type InternalOptions, readOptionsOf } from './load-options.ts';
import { openContent } from './open-content.ts';
import { openInOrder } from './open-in-order.ts';
import { openSource } from './open-source.ts';
import type { PostFile } from './post-file.ts';
import { withSharedTypes } from './shared-types.ts';

/** Warns about plain text among other formats, since a glob may match a README beside the data. */
function strayTextWarnings(files: readonly PostFile[]): Warning[] {
  const plain = files.filter((file) => file.isPlainText && file.warnings.length === 0);
  if (plain.length === 0 || files.every((file) => file.isPlainText || file.fields.length === 0)) return [];
  return plain.map(({ name }) => ({
    code: 'GUESSED_FORMAT',
    message: `${name} has no columns, unlike other files, so each line was read as a post. If it holds none, leave it out.`,
    file: name,
  }));
}

export async function openFiles(
  given: string | readonly string[],
  options: LoadOptions,
  internal?: InternalOptions,
): Promise<FileSource> {
  const readOptions = readOptionsOf(options, internal);
  const patterns = checkStrings('The path', given);
  if (patterns.length === 0) throw invalidOption('The list of paths', 'one or more files', 'empty');
  return openSource(readOptions, async (opening) => {
    const found = await findFiles(patterns, opening);
    const files = await openInOrder(found, opening, async (one, own) =>
      'content' in one
        ? openContent(one.content, own)
        : (await import('./rarer-inputs.ts')).openMembers(one.folder, one.members, own, openContent),
    );
    opening.warnings.push(...strayTextWarnings(files.flat()));
    const contents = found.flatMap((one): readonly { content: Content }[] => ('content' in one ? [one] : one.members));
    return { files: withSharedTypes(files.flat()), paths: contents.map(({ content }) => content.name) };
  });
}
