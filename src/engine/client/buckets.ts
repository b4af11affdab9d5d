import { sortableBytes } from '../../operators/rows/external-sort.ts';
import type { Held } from '../../sources/partitions/source.ts';
import type { RowsNode } from '../plan/stages.ts';
import { firstRowBuckets } from '../plan/task-counts.ts';
import type { LayerRun } from './layer-run.ts';

/** A stage's rows. Each bucket has a part from each task that wrote to it, and all rows of a key are in one bucket. */
export type Buckets = readonly (readonly Held[])[];

/** The value of a stage of rows. */
export interface WrittenRows {
  readonly buckets: Buckets;
  /** The sums of a key operator's counters. */
  readonly counters?: Readonly<Record<string, number>>;
}

/** A task buffers a segment for each bucket, and a cluster tracks each of its outputs. */
const MAX_BUCKETS = 128;
/** Rows usually take somewhat more bytes than the input that they are made of, and buckets are uneven. */
const HEADROOM = 2;

/** A bucket of this size is sorted within the processor's cache. */
const CACHED_BYTES = 8e6;
/** More tasks would cost more than the cache saves. */
const MAX_CACHED_BUCKETS_PER_WORKER = 24;

/** Enough buckets for each to be sorted in memory, which saves splitting them later, and if possible in the cache. */
export function bucketsFor(bytes: number, { memoryBudget, workers }: LayerRun): number {
  const inMemory = (bytes * HEADROOM) / sortableBytes(memoryBudget);
  const inCache = Math.min((bytes * HEADROOM) / CACHED_BYTES, workers * MAX_CACHED_BUCKETS_PER_WORKER);
  return Math.min(Math.ceil(Math.max(inMemory, inCache)), MAX_BUCKETS);
}

/** How many buckets a stage writes, given the size of its own input. */
export function countRowBuckets(node: RowsNode, minimum: number, inputBytes: number, layer: LayerRun): number {
  return firstRowBuckets(node, Math.max(minimum, bucketsFor(inputBytes, layer)));
}

/** Regroups the outputs of tasks by bucket, and frees the empty ones. */
export function byBucket(outputs: readonly (readonly Held[])[], count: number, { run }: LayerRun): Buckets {
  run.release(outputs.flat().filter(({ size }) => size === 0));
  return Array.from({ length: count }, (_, bucket) =>
    outputs.map((ofTask) => ofTask[bucket]!).filter(({ size }) => size > 0),
  );
}
