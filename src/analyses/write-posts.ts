import { mkdirSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { RAW_TEXT } from '../batch/batch.ts';
import { WhistlerError, writeError } from '../common/errors.ts';
import { invalidOption } from '../common/options.ts';
import { compute } from '../engine/client/compute.ts';
import type { RunContext } from '../engine/client/run-context.ts';
import { fieldsOf, inPartitionsOf } from '../engine/plan/dataset-plan.ts';
import type { DatasetPlan } from '../engine/plan/stages.ts';
import type { FormatName } from '../writers/formats.ts';
import { type PostEncoding, postEncoding } from '../writers/post-encoding.ts';
import type { WriteStyle } from '../writers/table.ts';
import type { Content } from '../writers/write-file.ts';
import {
  compressedFor,
  type Destination,
  refuseInputAsOutput,
  rowsOf,
  type Writable,
  writeToFile,
} from '../writers/write-table.ts';
import { encodedFile } from './encoded-posts/encoded-file.ts';
import { markedPosts } from './parts/marked-posts.ts';
import { type PostSegment, postSegments, STREAMED_PARTITION_BYTES } from './posts.ts';

/** Each of the dataset's partitions is read as a whole number of smaller ones, so that few posts wait in memory. */
function tasksPerPartition(dataset: DatasetPlan): number {
  const tasks = (dataset.source.isStreamed ? dataset : inPartitionsOf(dataset, STREAMED_PARTITION_BYTES)).partitions;
  return Math.ceil(tasks / dataset.partitions);
}

/** The text is written as it was read, so that reading it back decodes its entities once, not twice. */
export function batchesToWrite(dataset: DatasetPlan, encoding?: PostEncoding): ReturnType<typeof postSegments> {
  const finer = { ...dataset, partitions: dataset.partitions * tasksPerPartition(dataset), hasFixedPartitions: true };
  const fields = fieldsOf(dataset).map((field) => (field === 'text' ? RAW_TEXT : field));
  const marksPlatform = dataset.source.marksPlatform;
  return postSegments(finer, { fields, encoding: encoding && { ...encoding, isCopy: true, marksPlatform } });
}

async function* segmentsToWrite(
  run: RunContext,
  dataset: DatasetPlan,
  encoding: PostEncoding | undefined,
): AsyncGenerator<PostSegment> {
  yield* (await compute(run, batchesToWrite(dataset, encoding)))();
}

/** One file of posts, which reads back unchanged. */
async function* copyOf(
  { signal }: RunContext,
  dataset: DatasetPlan,
  segments: AsyncIterable<PostSegment>,
  format: FormatName,
  style: WriteStyle,
): AsyncGenerator<string | Uint8Array> {
  const fields = fieldsOf(dataset);
  const { marksPlatform } = dataset.source;
  const encoding = postEncoding(format, style.raw);
  if (encoding) yield* encodedFile(segments, fields, { ...encoding, isCopy: true, marksPlatform }, signal);
  else yield* rowsOf(markedPosts(fields, segments, marksPlatform, signal))(format, style);
}

/** The posts, to be written so that they read back unchanged. */
export function storablePosts(run: RunContext, dataset: DatasetPlan): Writable {
  return (format, style) =>
    copyOf(run, dataset, segmentsToWrite(run, dataset, postEncoding(format, style.raw)), format, style);
}

/** Refuses files left by an earlier write with more parts, since they would be read together with the new ones. */
function refuseLeftovers(folder: string, [before = '', after = '']: string[], written: readonly string[]): void {
  const leftover = readdirSync(folder).find(
    (name) => name.startsWith(before) && name.endsWith(after) && !name.startsWith('.') && !written.includes(name),
  );
  if (leftover === undefined) return;
  const message = `${join(folder, leftover)} matches the pattern and would not be replaced, so it would be read with the new files. Remove it, or write to another folder.`;
  throw new WhistlerError('WRITE_FAILED', message);
}

async function* partFiles(
  run: RunContext,
  dataset: DatasetPlan,
  destination: Destination,
): AsyncGenerator<[string, Content]> {
  const folder = dirname(destination.path);
  const pattern = basename(destination.path).split('*');
  if (pattern.length !== 2) throw invalidOption('The path', 'a name with one * in its last part', destination.path);
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw writeError(folder, error);
  }

  const { path, format, raw } = destination;
  const stream = segmentsToWrite(run, dataset, postEncoding(format, raw));
  const tasks = tasksPerPartition(dataset);
  let next = await stream.next();
  async function* onePartition(): AsyncGenerator<PostSegment> {
    const partition = Math.floor(next.value?.partition / tasks);
    for (; !next.done && Math.floor(next.value.partition / tasks) === partition; next = await stream.next()) {
      yield next.value;
    }
  }
  const names: string[] = [];
  do {
    const name = pattern.join(String(names.length).padStart(5, '0'));
    names.push(name);
    refuseInputAsOutput(join(folder, name), destination.inputs);
    yield [join(folder, name), compressedFor(path, copyOf(run, dataset, onePartition(), format, { raw }))];
  } while (!next.done);
  refuseLeftovers(folder, pattern, names);
}

export async function writePosts(run: RunContext, dataset: DatasetPlan, destination: Destination): Promise<void> {
  if (!destination.path.includes('*')) return writeToFile(destination, storablePosts(run, dataset));
  await (await import('../writers/write-file.ts')).writeFilesWhole(partFiles(run, dataset, destination));
}
