// Brings the posts themselves to the client.
import { type Post, postsOf } from '../batch/post.ts';
import { decodeBatch, type StoredBatch } from '../batch/stored-batch.ts';
import { type DatasetPlan, fieldsOf, inPartitionsOf, type RowStream, type TableComputation } from '../engine/plan.ts';
import type { RunContext } from '../engine/run-context.ts';
import { type Bookmark, scan } from '../engine/scan.ts';

/** A few partitions' posts wait in memory at a time, so they are kept small. */
export const STREAMED_PARTITION_BYTES = 8e6;

export async function* streamBatches(
  run: RunContext,
  dataset: DatasetPlan,
  fields: readonly string[],
  from?: Bookmark,
): AsyncGenerator<StoredBatch> {
  const request = {
    name: 'posts',
    dataset: inPartitionsOf(dataset, STREAMED_PARTITION_BYTES),
    sink: { kind: 'collect', fields },
    reads: [],
    readsIfPresent: fieldsOf(dataset),
    outputs: 1,
  } as const;
  for await (const { outputs } of scan(run, [request], from)) {
    const held = outputs[0]![0]!;
    for await (const segment of run.fetch(held)) yield decodeBatch(segment);
    run.release([held]);
  }
}

async function* streamPosts(run: RunContext, dataset: DatasetPlan, fields: readonly string[]): RowStream<Post> {
  for await (const batch of streamBatches(run, dataset, fields)) yield postsOf(batch, fields);
}

/** Every post, in order. The rows come while the files are still being read. */
export function postsTable(dataset: DatasetPlan): TableComputation<Post> {
  const columns = fieldsOf(dataset);
  return { columns, jobs: [], finish: (_results, run) => streamPosts(run, dataset, columns) };
}
