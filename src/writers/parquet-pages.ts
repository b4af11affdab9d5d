// Makes a Parquet file of pages that are already encoded. The library writes their headers and the footer.
import type { ColumnChunk, OffsetIndex } from 'hyparquet';
import type { Statistics } from 'hyparquet/src/types.js';
import { ByteWriter, type ParquetWriter } from 'hyparquet-writer';
import { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import { drain, ELEMENTS, startParquet } from './parquet.ts';
import { type ColumnType, GROUP_ROWS, type TypedColumn } from './typed-columns.ts';

export interface PageDescription {
  readonly rows: number;
  readonly nulls: number;
  /** The length of the definition levels, which start the page and are not compressed. */
  readonly levelBytes: number;
  /** The length of the values before compression. */
  readonly plainBytes: number;
  /** The least and the greatest value, if there is any: a number as text, or a text's bytes as Latin-1. */
  readonly extremes?: readonly [string, string];
}

export interface Page extends PageDescription {
  readonly bytes: Uint8Array;
}

type Column = Omit<TypedColumn, 'values'>;

/** A row group waits in memory, so one of long posts ends early. */
const MAX_GROUP_BYTES = 32e6;

/** Smaller pages are copied together, which costs less than a write for each. */
const MIN_LONE_BYTES = 1 << 18;

const sum = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0);

function extremesOf(type: ColumnType, pages: readonly Page[]): Statistics {
  const all = pages.flatMap(({ extremes = [] }) => extremes);
  if (all.length === 0) return {};
  if (type === 'string') {
    all.sort();
    // A small buffer is a part of a pool, all of which would stay in memory until the footer is written.
    const bytesOf = (text: string): Uint8Array => new Uint8Array(Buffer.from(text, 'latin1'));
    return { min_value: bytesOf(all[0]!), max_value: bytesOf(all.at(-1)!) };
  }
  const numbers = Float64Array.from(all, Number).sort();
  const [least, greatest] = [numbers[0]!, numbers.at(-1)!];
  if (type === 'boolean') return { min_value: least !== 0, max_value: greatest !== 0 };
  // Parquet wants bounds that take in both zeros.
  if (type === 'double') return { min_value: least || -0, max_value: greatest || 0 };
  return { min_value: BigInt(Math.trunc(least)), max_value: BigInt(Math.trunc(greatest)) };
}

export class PagedParquet {
  readonly #columns: readonly Column[];
  readonly #writer = new ByteWriter();
  readonly #parquet: ParquetWriter;
  /** The next row group, as lists of one page for each column. */
  #waiting: (readonly Page[])[] = [];
  #waitingRows = 0;
  #waitingBytes = 0;

  constructor(columns: readonly Column[]) {
    this.#columns = columns;
    this.#parquet = startParquet(this.#writer, columns);
  }

  /** Takes a page for each column, all of the same rows, and yields the file's next bytes if a row group is full. */
  *add(pages: readonly Page[]): Generator<Uint8Array> {
    this.#waiting.push(pages);
    this.#waitingRows += pages[0]!.rows;
    this.#waitingBytes += sum(pages.map(({ bytes }) => bytes.length));
    if (this.#waitingRows >= GROUP_ROWS || this.#waitingBytes >= MAX_GROUP_BYTES) yield* this.#writeGroup();
  }

  *finish(metadata?: ReadonlyMap<string, string>): Generator<Uint8Array> {
    if (this.#waitingRows > 0) yield* this.#writeGroup();
    this.#parquet.kvMetadata = metadata && [...metadata].map(([key, value]) => ({ key, value }));
    this.#parquet.finish();
    yield drain(this.#writer);
  }

  *#writeGroup(): Generator<Uint8Array> {
    const start = this.#writer.offset;
    const rows = BigInt(this.#waitingRows);
    const columns: ColumnChunk[] = [];
    for (const [index, column] of this.#columns.entries()) {
      columns.push(
        yield* this.#writeChunk(
          column,
          this.#waiting.map((pages) => pages[index]!),
        ),
      );
    }
    yield drain(this.#writer);
    this.#parquet.num_rows += rows;
    this.#parquet.row_groups.push({
      columns,
      num_rows: rows,
      total_byte_size: columns.reduce((total, { meta_data }) => total + meta_data!.total_uncompressed_size, 0n),
      total_compressed_size: BigInt(this.#writer.offset - start),
    });
    [this.#waiting, this.#waitingRows, this.#waitingBytes] = [[], 0, 0];
  }

  *#writeChunk({ name, type }: Column, pages: readonly Page[]): Generator<Uint8Array, ColumnChunk> {
    const start = this.#writer.offset;
    const offsetIndex: OffsetIndex = { page_locations: [] };
    let rows = 0;
    for (const page of pages) {
      const offset = this.#writer.offset;
      yield* this.#writePage(page);
      const size = this.#writer.offset - offset;
      offsetIndex.page_locations.push({
        offset: BigInt(offset),
        compressed_page_size: size,
        first_row_index: BigInt(rows),
      });
      rows += page.rows;
    }
    const storedBytes = this.#writer.offset - start;
    const savedBytes = sum(pages.map(({ levelBytes, plainBytes, bytes }) => levelBytes + plainBytes - bytes.length));
    const chunk: ColumnChunk = {
      file_offset: BigInt(start),
      meta_data: {
        type: ELEMENTS[type].type!,
        encodings: ['PLAIN'],
        path_in_schema: [name],
        codec: 'SNAPPY',
        num_values: BigInt(rows),
        total_compressed_size: BigInt(storedBytes),
        total_uncompressed_size: BigInt(storedBytes + savedBytes),
        data_page_offset: BigInt(start),
        statistics: {
          ...extremesOf(type, pages),
          null_count: BigInt(sum(pages.map(({ nulls }) => nulls))),
          ...(type === 'double' && { nan_count: 0n }),
        },
        encoding_stats: [{ page_type: 'DATA_PAGE_V2', encoding: 'PLAIN', count: pages.length }],
      },
    };
    if (pages.length > 1) this.#parquet.pendingIndexes.push({ chunk, offsetIndex });
    return chunk;
  }

  *#writePage({ rows, nulls, levelBytes, plainBytes, bytes }: Page): Generator<Uint8Array> {
    writePageHeader(this.#writer, {
      type: 'DATA_PAGE_V2',
      uncompressed_page_size: levelBytes + plainBytes,
      compressed_page_size: bytes.length,
      data_page_header_v2: {
        num_values: rows,
        num_nulls: nulls,
        num_rows: rows,
        encoding: 'PLAIN',
        definition_levels_byte_length: levelBytes,
        repetition_levels_byte_length: 0,
        is_compressed: true,
      },
    });
    if (bytes.length < MIN_LONE_BYTES) return this.#writer.appendBytes(bytes);
    yield* [drain(this.#writer), bytes];
    this.#writer.offset += bytes.length;
  }
}
