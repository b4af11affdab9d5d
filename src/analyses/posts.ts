// Brings the posts themselves to the client.

import { type Post, postsOf } from '../batch/post.ts';
import { decodeBatch, type StoredBatch } from '../batch/stored-batch.ts';
import { mapStage } from '../engine/build/compose.ts';
import { streamPartitions } from '../engine/build/scans.ts';
import type { TableStage } from '../engine/build/tables.ts';
import { streamedTable } from '../engine/build/tables.ts';
import { compute } from '../engine/client/compute.ts';
import type { RunContext } from '../engine/client/run-context.ts';
import { fieldsOf, inPartitionsOf } from '../engine/plan/dataset-plan.ts';
import type { Bookmark } from '../engine/plan/partition-result.ts';
import type { DatasetPlan, Stage } from '../engine/plan/stages.ts';
import { nameOfField } from '../operators/encoding/saved-columns.ts';
import type { CollectSpec } from '../operators/sinks/posts.ts';

/** A few partitions' posts wait in memory at a time, so they are kept small. */
export const STREAMED_PARTITION_BYTES = 8e6;

type BatchStream = AsyncGenerator<StoredBatch>;

/** What a worker emitted, and for which partition. */
export interface PostSegment {
  readonly bytes: Uint8Array;
  readonly partition: number;
}

/** Gives a function that reads the segments of the collected posts in order, from a bookmark if wanted. */
export function postSegments(
  dataset: DatasetPlan,
  spec: Omit<CollectSpec, 'kind'>,
): Stage<(from?: Bookmark) => AsyncGenerator<PostSegment>> {
  const partitions = streamPartitions({
    name: 'posts',
    dataset: inPartitionsOf(dataset, STREAMED_PARTITION_BYTES),
    sink: { kind: 'collect', ...spec },
    reads: [],
    readsIfPresent: spec.fields.map(nameOfField),
  });
  return mapStage(
    partitions,
    (read, run) =>
      async function* (from) {
        for await (const { outputs, start } of read(from)) {
          for await (const bytes of run.fetch(outputs[0]!)) yield { bytes, partition: start.partition };
          run.release(outputs);
        }
      },
  );
}

/** Gives a function that reads the posts' batches in order, from a bookmark if wanted. */
export function postBatches(dataset: DatasetPlan, fields: readonly string[]): Stage<(from?: Bookmark) => BatchStream> {
  return mapStage(
    postSegments(dataset, { fields }),
    (read) =>
      async function* (from) {
        for await (const { bytes } of read(from)) yield decodeBatch(bytes);
      },
  );
}

export async function* streamBatches(run: RunContext, dataset: DatasetPlan, fields: readonly string[]): BatchStream {
  yield* (await compute(run, postBatches(dataset, fields)))();
}

/** The first `k` posts, or all for 0, in order. The rows come while the files are still being read. */
export function postsTable(
  dataset: DatasetPlan,
  columns: readonly string[] = fieldsOf(dataset),
  k = 0,
): TableStage<Post> {
  const rows = mapStage(postBatches(dataset, columns), async function* (read) {
    let wanted = k || Number.POSITIVE_INFINITY;
    for await (const batch of read()) {
      yield postsOf(batch, columns, 0, Math.min(batch.size, wanted));
      wanted -= batch.size;
      if (wanted <= 0) return;
    }
  });
  return { ...streamedTable(columns, rows), listedPosts: k === 0 ? dataset : undefined };
}
