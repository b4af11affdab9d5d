// Saved posts carry a mark that says we wrote them and names their platforms, so that a reader has nothing to guess.
import { PLATFORM } from '../../batch/batch.ts';
import { POST_PLATFORMS } from '../../batch/platform.ts';
import { type Post, postsOf } from '../../batch/post.ts';
import { decodeBatch, type StoredBatch } from '../../batch/stored-batch.ts';
import { PLATFORM_MARK } from '../../sources/mapping/fields.ts';
import { ownMetadata } from '../../sources/opening/own-metadata.ts';
import type { Trial } from '../../sources/opening/trial-reading.ts';
import type { PostTable } from '../../writers/post-table.ts';
import type { PostSegment } from '../posts.ts';
import { peek } from './peek.ts';

/** Even the shortest posts of this number fill the sample from which a reader judges a file. */
export const TRIAL_POSTS = 6000;
/** The trial writes this many posts at a time, and stops when the reader has enough. */
const TRIAL_STRETCH = 100;

export function* inStretches<Row>(rows: readonly Row[]): Generator<Row[]> {
  for (let start = 0; start < rows.length; start += TRIAL_STRETCH) yield rows.slice(start, start + TRIAL_STRETCH);
}

/** Whether a file that starts so would be misread without the column `PLATFORM_MARK`. */
export async function needsMark(trial: Trial, signal: AbortSignal): Promise<boolean> {
  if (trial.posts.length === 0) return false;
  const { readsBack } = await import('../../sources/opening/trial-reading.ts');
  return !(await readsBack(trial, signal));
}

/** Each post's value in the column `PLATFORM_MARK`. */
export function marksOf(batch: StoredBatch): (string | null)[] {
  const markOf = (platform: string): string | null => (platform === 'unknown' ? null : platform);
  const column = batch.column(PLATFORM);
  if (column?.type !== 'number') return new Array(batch.size).fill(markOf(batch.platform));
  return Array.from(column.values, (index) => markOf(POST_PLATFORMS[index]!));
}

/** The metadata of a file that has no column `PLATFORM_MARK`. It is known once `note` has seen every batch. */
export function metadataMark(fields: readonly string[]): {
  note(batch: StoredBatch): void;
  entries(): ReadonlyMap<string, string>;
} {
  let areFromX = true;
  return {
    note(batch) {
      areFromX &&= marksOf(batch).every((mark) => mark === 'x');
    },
    entries: () => ownMetadata(fields, areFromX ? 'x' : 'unknown'),
  };
}

/**
 * The stored batches as rows. Each post's platform becomes a column if `marksPlatform` is set. Otherwise all posts
 * follow X's rules, and the column is avoided where possible, since programs rely on the columns of such copies.
 */
export function markedPosts(
  fields: readonly string[],
  segments: AsyncIterable<PostSegment>,
  marksPlatform: boolean | undefined,
  signal: AbortSignal,
): PostTable {
  const metadata = metadataMark(fields);
  async function* withMarks(): AsyncGenerator<Post[]> {
    for await (const { bytes } of segments) {
      const batch = decodeBatch(bytes);
      const posts = postsOf(batch, fields);
      for (const [row, mark] of marksOf(batch).entries()) posts[row]![PLATFORM_MARK] = mark;
      metadata.note(batch);
      yield posts;
    }
  }
  const stretches = withMarks();
  const marked = [...fields, PLATFORM_MARK];
  if (marksPlatform) return { columns: marked, stretches };
  return {
    columns: fields,
    stretches,
    metadata: metadata.entries,
    async markedIfNeeded(encode, style) {
      const [first, all] = await peek(stretches, TRIAL_POSTS, ({ length }) => length);
      const posts = first.flat().slice(0, TRIAL_POSTS);
      const text = (): AsyncIterable<string> => encode({ columns: fields, stretches: inStretches(posts) });
      const isMarked = await needsMark({ columns: fields, posts, ...style, text }, signal);
      return { columns: isMarked ? marked : fields, stretches: all };
    },
  };
}
