// The two accumulators that look at posts whole.
import type { Batch } from '../../batch/batch.ts';
import { LOST_INFINITY } from '../../batch/problems.ts';
import { encodeBatch } from '../../batch/stored-batch.ts';
import { quoted } from '../../common/wording.ts';
import { emitEncoded, type WorkerEncoding } from '../encoding/encode-posts.ts';
import type { Accumulator, AccumulatorContext } from './accumulator.ts';

export interface CountSpec {
  readonly kind: 'count';
}

export interface CollectSpec {
  readonly kind: 'collect';
  readonly fields: readonly string[];
  /** Set if the posts are to be written in this format. */
  readonly encoding?: WorkerEncoding;
}

/** Its summary is the number of posts. */
export function countPosts(_spec?: CountSpec): Accumulator<number> {
  let posts = 0;
  return {
    add(batch) {
      posts += batch.size;
    },
    finish: () => posts,
  };
}

function noteInfinities(batch: Batch, fields: readonly string[]): void {
  for (const field of fields) {
    const column = batch.column(field);
    if (column?.type !== 'number') continue;
    for (let row = 0; row < batch.size; row++) {
      const isLost = Math.abs(column.values[row]!) === Infinity && !column.others?.has(row);
      if (isLost) batch.note(LOST_INFINITY, row, () => `in ${quoted(field)}`);
    }
  }
}

/** Emits the posts as stored batches, or else in their encoding. Its summary is their number. */
export function collectPosts(
  { fields, encoding }: CollectSpec,
  { emit, meter }: AccumulatorContext,
): Accumulator<number> {
  const counter = countPosts();
  return {
    add(batch) {
      counter.add(batch);
      if (fields.includes('date')) batch.noteLostDates();
      if (encoding?.format === 'json' || encoding?.format === 'jsonl') noteInfinities(batch, fields);
      meter.during('serialise', () =>
        encoding
          ? emitEncoded(batch, fields, encoding, (segment) => emit(0, segment))
          : emit(0, encodeBatch(batch, fields)),
      );
    },
    finish: counter.finish,
  };
}
