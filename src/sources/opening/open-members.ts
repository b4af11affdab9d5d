// Picks the files with posts from a folder or an archive, which hold other things too.
import { WhistlerError } from '../../common/errors.ts';
import { counted } from '../../common/wording.ts';
import { firstFew } from '../io/list-files.ts';
import type { Member } from '../io/zip.ts';
import { ownersOf, withoutExportExtras } from './account-exports.ts';
import { withoutMetaExtras } from './meta-download.ts';
import { openInOrder } from './open-in-order.ts';
import type { Opening } from './opening.ts';
import type { PostFile } from './post-file.ts';

type Open = (content: Member['content'], opening: Opening) => Promise<PostFile[]>;

/** Files that operating systems and programs leave beside the data. */
const CLUTTER =
  /(?:^|\/)(?:\.|__MACOSX\/|~\$|_(?:temporary|metadata)\/|(?:_SUCCESS|_(?:started|committed)(?:_(?:vacuum)?\d+)?|_(?:common_)?metadata|Thumbs\.db|desktop\.ini)$)/;
const NOT_DATA =
  /(?:^|\/)(?:readme|licen[cs]e|leeme)[^/]*$|\.(?:md|html?|css|py|r|rmd|ipynb|sh|log|ya?ml|svg|jpe?g|png|gif|webp|mp[34]|mov|m4a|opus|vcf|pdf)$/i;

export async function openMembers(
  name: string,
  all: readonly Member[],
  opening: Opening,
  open: Open,
): Promise<PostFile[]> {
  const [members, warnings] = withoutMetaExtras(
    name,
    withoutExportExtras(all.filter(({ path }) => !CLUTTER.test(path))),
  );
  opening.warnings.push(...warnings);
  const ownerOf = ownersOf(all, opening.options.signal);
  const opened: [path: string, file: PostFile][] = [];
  const skipped: string[] = [];
  let refusal: WhistlerError | undefined;
  const outcomes = await openInOrder(members, opening, async (member, own) => {
    try {
      const author = await ownerOf(member);
      return NOT_DATA.test(member.path)
        ? []
        : await open(member.content, { ...own, options: { ...own.options, author } });
    } catch (error) {
      if (error instanceof WhistlerError && ['UNKNOWN_FORMAT', 'UNKNOWN_COLUMN'].includes(error.code)) return error;
      throw error;
    }
  });
  for (const [index, { path }] of members.entries()) {
    const outcome = outcomes[index]!;
    if (outcome instanceof WhistlerError) refusal ??= outcome;
    else for (const file of outcome) opened.push([path, file]);
    if (outcome instanceof WhistlerError || outcome.length === 0) skipped.push(path);
  }
  // If some files certainly hold posts, a file that only might is probably a note or another table, and is skipped.
  const isSure = ({ isPlainText, isTextGuessed }: PostFile): boolean => !isPlainText && !isTextGuessed;
  const hasSure = opened.some(([, file]) => isSure(file) && file.fields.length > 0);
  const files = opened.filter(([, file]) => !hasSure || isSure(file)).map(([, file]) => file);
  if (hasSure) skipped.push(...opened.filter(([, file]) => !isSure(file)).map(([path]) => path));
  if (files.length === 0) throw refusal ?? new WhistlerError('FILE_NOT_FOUND', `${name} holds no file of posts.`);
  if (skipped.length > 0) {
    const message = `${name}: ${counted(skipped.length, 'file')} did not look like posts, and went unread (${firstFew(skipped)}). Give such a file by itself to read it, or to see why.`;
    opening.warnings.push({ code: 'SKIPPED_FILES', message, file: name, count: skipped.length });
  }
  return files;
}
