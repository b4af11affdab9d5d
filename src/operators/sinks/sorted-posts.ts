// Writes each post as a row that sorts by one of its columns, and then by the order of the files.
import { postsOf } from '../../batch/post.ts';
import { decodeBatch, encodeBatch } from '../../batch/stored-batch.ts';
import { rowLayout } from '../rows/layout.ts';
import type { RowOutputSpec } from '../rows/row-output.ts';
import type { Accumulator, AccumulatorContext } from './accumulator.ts';
import { openRows } from './row-sink.ts';
import { compareKeys, SORT_KEY_COLUMNS, type SortKey, sortKeysOf, withoutBeaten } from './sort-keys.ts';

export interface SortedPostsSpec {
  readonly kind: 'sorted-posts';
  readonly sort: string;
  readonly reverse: boolean;
  /** The field that holds each post's position. */
  readonly position: string;
  readonly fields: readonly string[];
  readonly output: RowOutputSpec;
}

/** `values` is a JSON list of the post's values. */
export const SORTED_POSTS = rowLayout({ ...SORT_KEY_COLUMNS, position: 'number', values: 'text' }, []);

/** JSON has no dates and no infinity, and no value of a post is a list or an object. */
function packed(value: unknown): unknown {
  if (value instanceof Date) return [value.getTime()];
  return typeof value === 'number' && !Number.isFinite(value) ? { sign: Math.sign(value) } : value;
}

export function unpackValues(values: string): unknown[] {
  return (JSON.parse(values) as unknown[]).map((value) => {
    if (typeof value !== 'object' || value === null) return value;
    return Array.isArray(value) ? new Date(value[0]) : (value as { sign: number }).sign * Number.POSITIVE_INFINITY;
  });
}

/** With a larger limit, the keys would take too much memory, and the output alone drops the rows that are not needed. */
const MAX_TRACKED_KEYS = 10_000;
const SPARE_KEYS = 64;

/** Tells which keys may be among the first `limit`, so that few posts are encoded. */
class Contenders {
  /** `limit` earlier keys have beaten or equalled this one. */
  threshold: SortKey | undefined;
  readonly #limit: number;
  readonly #best: SortKey[] = [];

  constructor(limit: number) {
    this.#limit = limit;
  }

  admits(key: SortKey): boolean {
    if (this.threshold && compareKeys(key, this.threshold) >= 0) return false;
    if (this.#best.push(key) === this.#limit * 2 + SPARE_KEYS) {
      this.#best.sort(compareKeys).length = this.#limit;
      this.threshold = this.#best.at(-1);
    }
    return true;
  }
}

export function sortedPosts(
  { sort, reverse, position, fields, output }: SortedPostsSpec,
  context: AccumulatorContext,
): Accumulator {
  const { write, finish } = openRows(SORTED_POSTS, output, context);
  const limit = output.limit ?? 0;
  const contenders = limit === 0 || limit > MAX_TRACKED_KEYS ? undefined : new Contenders(limit);
  return {
    add(batch) {
      if (sort === 'date' || fields.includes('date')) batch.noteLostDates();
      const likely = contenders ? withoutBeaten(batch, sort, reverse, limit, contenders.threshold) : batch;
      if (likely.size === 0) return;
      const keyOf = sortKeysOf(likely, sort, reverse);
      const keys: SortKey[] = [];
      const kept = likely.filter((row) => {
        const key = keyOf(row);
        return (contenders?.admits(key) ?? true) && keys.push(key) > 0;
      });
      if (kept.size === 0) return;
      const positions = kept.numbers(position);
      for (const [row, post] of postsOf(decodeBatch(encodeBatch(kept, fields)), fields).entries()) {
        const { tier, number, text } = keys[row]!;
        const values = JSON.stringify(fields.map((field) => packed(post[field])));
        write({ tier, number, text, position: positions[row]!, values });
      }
    },
    finish,
  };
}
