/*
 * Encodes posts on a worker, so that the client has only to append the bytes. A batch gives these segments:
 *
 *   lines:    | a stored batch of no fields | where each line ends: u32s | the lines |
 *   Parquet:  | a stored batch of the columns of numbers | the pages' descriptions: JSON | a page for each column | ...
 *
 * The stored batch has the posts' platforms. `analyses/encoded-posts/` reads the segments.
 */
import type { Batch, Column } from '../../batch/batch.ts';
import { encodeBatch } from '../../batch/stored-batch.ts';
import { PLATFORM_MARK } from '../../sources/mapping/fields.ts';
import { lineFormatOf, type PostEncoding } from '../../writers/post-encoding.ts';
import { encodeLines } from './lines.ts';
import { encodePage } from './pages.ts';
import { type NamedColumn, nameOfField, platformMarks } from './saved-columns.ts';

export interface WorkerEncoding extends PostEncoding {
  /** Set if the file must read back as the same posts, and so may need a mark. */
  readonly isCopy?: boolean;
  /** Adds the column `PLATFORM_MARK`. */
  readonly marksPlatform?: boolean;
}

/** A larger batch, such as a whole partition, is encoded in parts. */
const MAX_ROWS = 8192;

export function columnNames(fields: readonly string[], { marksPlatform }: WorkerEncoding): string[] {
  return [...fields.map(nameOfField), ...(marksPlatform ? [PLATFORM_MARK] : [])];
}

function columnsOf(batch: Batch, fields: readonly string[], encoding: WorkerEncoding): NamedColumn[] {
  const columnOf = (field: string): Column => {
    if (encoding.isCopy && field === PLATFORM_MARK) return platformMarks(batch);
    return batch.column(field) ?? { type: 'text', spans: batch.spans(field) };
  };
  return columnNames(fields, encoding).map((name, index) => ({ name, column: columnOf(fields[index] ?? name) }));
}

function segmentsOf(batch: Batch, fields: readonly string[], encoding: WorkerEncoding): Uint8Array[] {
  const { kernel, size } = batch;
  const columns = columnsOf(batch, fields, encoding);
  const format = lineFormatOf(encoding);
  // Memory may grow until the last call into the kernel, so the views are taken after it.
  const view = ([start, length]: readonly [number, number]): Uint8Array => kernel.bytes.subarray(start, start + length);
  if (format) return [encodeBatch(batch, []), ...encodeLines(kernel, format, columns, size).map(view)];
  const numbers = columns.filter(({ column }) => column.type === 'number').map(({ name }) => name);
  const stored = encodeBatch(batch, numbers);
  const pages = columns.map((column) => encodePage(kernel, column, size));
  const descriptions = Buffer.from(JSON.stringify(pages.map(({ description }) => description)));
  return [stored, descriptions, ...pages.map(({ place }) => view(place))];
}

export function emitEncoded(
  batch: Batch,
  fields: readonly string[],
  encoding: WorkerEncoding,
  emit: (segment: Uint8Array) => void,
): void {
  for (let start = 0; start < batch.size; start += MAX_ROWS) {
    const part = batch.size <= MAX_ROWS ? batch : batch.slice(start, start + MAX_ROWS);
    for (const segment of segmentsOf(part, fields, encoding)) emit(segment);
  }
}
