// A record may list the comments on its post. They have other keys than the post, so they are not read with it.
import type { Warning } from '../../../common/warnings.ts';
import { counted, quoted } from '../../../common/wording.ts';
import type { Layout } from '../../layouts/layout.ts';
import { wordCount } from '../../mapping/sample.ts';
import { isObject, keysIn } from './objects.ts';
import { expanded } from './post-gatherer.ts';

const COMMENT_LIST = /^(?:top_?|all_?|reply_?)?(?:comments?|replies)(?:_?(?:list|data))?$/i;

const hasWords = (value: unknown): boolean => typeof value === 'string' && wordCount(value) > 1;
const isComment = (item: unknown): boolean => (isObject(item) ? Object.values(item).some(hasWords) : hasWords(item));

/** `keys` lead to the records. */
export function innerPostsWarnings(
  file: string,
  records: readonly Record<string, unknown>[],
  keys: readonly string[],
  layout: Layout | undefined,
): Warning[] {
  for (const key of keysIn(records)) {
    if (!COMMENT_LIST.test(key)) continue;
    const holders = records.filter((record) => Array.isArray(record[key]) && record[key].some(isComment));
    if (holders.length === 0 || holders.some((record) => expanded(record, layout)?.length !== 1)) continue;
    const comments = holders.flatMap((record) => record[key]);
    const instead = comments.some(isObject)
      ? `To read those instead, give --records ${[...keys, key].join('.')}. `
      : '';
    const message = `${file}: its first posts list ${counted(comments.length, 'comment')} under ${quoted(key)}, and such comments are not counted. ${instead}To end this warning, give --records ${keys.join('.') || '.'}`;
    return [{ code: 'UNREAD_COMMENTS', message, file }];
  }
  return [];
}
