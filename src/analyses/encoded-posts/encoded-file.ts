import { columnNames, type WorkerEncoding } from '../../operators/encoding/encode-posts.ts';
import { lineFormatOf } from '../../writers/post-encoding.ts';
import type { PostSegment } from '../posts.ts';
import { encodedBatches } from './encoded-batches.ts';
import { linesFile } from './lines-file.ts';

/** One file of the posts that workers have encoded. */
export async function* encodedFile(
  segments: AsyncIterable<PostSegment>,
  fields: readonly string[],
  encoding: WorkerEncoding,
  signal: AbortSignal,
): AsyncGenerator<string | Uint8Array> {
  const columns = columnNames(fields, encoding);
  const format = lineFormatOf(encoding);
  const batches = encodedBatches(segments, format ? 1 : columns.length);
  const lacksMark = Boolean(encoding.isCopy && !encoding.marksPlatform);
  if (format) yield* linesFile(batches, columns, format, lacksMark, signal);
  else yield* (await import('./parquet-file.ts')).parquetFile(batches, columns, lacksMark);
}
