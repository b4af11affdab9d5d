import type { SchemaElement, SchemaTree } from 'hyparquet';
import type { Batch } from '../../../batch/batch.ts';
import { INVALID_UTF8, type ProblemKind } from '../../../batch/problems.ts';
import { messageOf, RecordError, WhistlerError } from '../../../common/errors.ts';
import { type Kernel, SPAN_BYTES } from '../../../wasm/kernel.ts';
import { batchesOf } from '../../mapping/batches.ts';
import type { Cells, Mapping } from '../../mapping/mapping.ts';
import { objectCells } from '../json/objects.ts';
import type { Reading } from '../piece-reading.ts';
import { BATCH_POSTS } from '../scan-windows.ts';
import { type ChunkBytes, chunksInFile, chunksInMemory } from './chunk-bytes.ts';
import { cellWriter } from './leaf-cells.ts';
import type { LeafReader } from './leaf-reader.ts';
import { parquetSchema } from './library.ts';
import { type ChunkSpec, GroupReader } from './row-group.ts';
import { type Selection, selectionOf } from './schema.ts';

/** Describes some columns of one row group. The piece's extents are their chunks. */
export interface ParquetSpec {
  readonly format: 'parquet';
  /** The schema, with only the top-level columns that are read. */
  readonly schema: SchemaElement[];
  /** The columns and dotted paths to read, unless a layout expands whole rows. */
  readonly paths?: readonly string[];
  readonly layout?: string;
  readonly rows: number;
  /** One for each leaf that the paths select. */
  readonly chunks: readonly ChunkSpec[];
  readonly mapping: Mapping;
}

/** A batch of about this size stays in the cache. */
const BATCH_BYTES = 2 ** 20;
/** A dictionary can give many rows the same long text, so the rows of one read may need several batches. */
const MAX_COLUMN_BYTES = 4 * 2 ** 20;

/** Parquet's texts are UTF-8 by definition. Many invalid ones do not mean that the file was misread, as they do in CSV. */
const INVALID_TEXT: ProblemKind = {
  ...INVALID_UTF8,
  remedy: 'Write the Parquet file again with its texts in UTF-8, or leave out --strict to read such bytes as U+FFFD.',
  isTolerated: true,
};

function rowsPerBatch({ rows, chunks }: ParquetSpec): number {
  const bytes = chunks.reduce((total, { unpackedBytes, count }) => total + unpackedBytes + count * SPAN_BYTES, 0);
  return bytes > 0 ? Math.min(Math.ceil((rows * BATCH_BYTES) / bytes), BATCH_POSTS) : BATCH_POSTS;
}

/** How many of `count` rows fit in one batch. The first always does. */
function rowsThatFit({ kernel, spans, leaf }: LeafReader, first: number, count: number): number {
  if (!leaf.node.element.type!.endsWith('BYTE_ARRAY')) return count;
  const bounds = kernel.u32s(spans + first * SPAN_BYTES, count * 2);
  let bytes = 0;
  for (let row = 0; row < count; row++) {
    bytes += bounds[row * 2 + 1]! - bounds[row * 2]!;
    if (bytes > MAX_COLUMN_BYTES) return Math.max(row, 1);
  }
  return count;
}

function asDamage(error: unknown): WhistlerError {
  if (error instanceof WhistlerError) return error;
  const message = `the Parquet row group that starts here is damaged, or of a kind that cannot be read (${messageOf(error)}).`;
  return new RecordError('FILE_UNREADABLE', message, 0);
}

async function chunkBytesOf({ chunks }: ParquetSpec, { piece, segments, context }: Reading): Promise<ChunkBytes[]> {
  if (chunks.length === 0) return [];
  if (piece.stored) return chunksInFile(piece.stored.file, piece.stored.extents, context);
  const [bytes = new Uint8Array()] = segments;
  return chunksInMemory(
    bytes,
    chunks.map(({ storedBytes }) => storedBytes),
  );
}

/** Reads a row group in steps, and gives what `gather` makes of each. Only errors of the reading count as damage. */
async function* readGroup<Item>(
  spec: ParquetSpec,
  reading: Reading,
  gather: (group: GroupReader, selection: Selection, firstRow: number, count: number) => Iterable<Item>,
): AsyncGenerator<Item> {
  const { rows, chunks } = spec;
  const { kernel, meter } = reading.context;
  let group: GroupReader | undefined;
  try {
    const root: SchemaTree = parquetSchema(spec);
    const selection = selectionOf(root, spec.paths);
    const bytes = await chunkBytesOf(spec, reading);
    group = await GroupReader.open({ root, selection, rows, chunks, bytes }, kernel, meter);
    const maxRows = rowsPerBatch(spec);
    while (group.rowsLeft > 0) yield* gather(group, selection, rows - group.rowsLeft, await group.read(maxRows));
  } catch (error) {
    throw asDamage(error);
  } finally {
    group?.release();
  }
}

function* cellsOf(
  kernel: Kernel,
  group: GroupReader,
  selection: Selection,
  firstRow: number,
  count: number,
): Generator<Cells> {
  const readers = [...selection.direct].map(([path, leaf]) => [path, group.readerOf(leaf)] as const);
  const rows = selection.assembled.length > 0 ? group.assemble(count) : undefined;
  for (let next = 0; next < count; ) {
    const first = next;
    const size = readers.reduce((fitting, [, reader]) => rowsThatFit(reader, first, fitting), count - first);
    next += size;
    const lineOf = (row: number): number => firstRow + first + row;
    const direct = new Map(readers.map(([path, reader]) => [path, cellWriter(reader)(first, size)]));
    const others = rows && objectCells(kernel, rows.slice(first, next), lineOf);
    yield {
      size,
      isUtf8: [...direct.values()].every(({ isUtf8 }) => isUtf8),
      spans(path, from, length) {
        const cells = direct.get(path);
        if (cells) return cells.spans + from * SPAN_BYTES;
        return others?.spans(path, from, length) ?? kernel.scratchCopy(new Uint32Array(length * 2));
      },
      lineOf,
    };
  }
}

async function* expandedBatches(spec: ParquetSpec, reading: Reading): AsyncGenerator<Batch> {
  const { PostGatherer } = await import('../json/post-gatherer.ts');
  const steps = readGroup(spec, reading, (group, _, firstRow, count) => [{ firstRow, rows: group.assemble(count) }]);
  for await (const { firstRow, rows } of steps) {
    const gathered = new PostGatherer(spec.layout, spec.mapping, reading);
    for (const [index, row] of rows.entries()) gathered.add(row, firstRow + index);
    yield* gathered.batches();
  }
}

export async function* readParquet(spec: ParquetSpec, reading: Reading): AsyncGenerator<Batch> {
  reading.report.lines = spec.rows;
  if (spec.layout) return yield* expandedBatches(spec, reading);
  for await (const cells of readGroup(spec, reading, (...step) => cellsOf(reading.context.kernel, ...step))) {
    yield* batchesOf(cells, spec.mapping, reading, INVALID_TEXT);
  }
}
