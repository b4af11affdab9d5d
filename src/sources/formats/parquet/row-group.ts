import type { ColumnMetaData, CompressionCodec, RowGroup, SchemaTree } from 'hyparquet';
import type { Meter } from '../../../common/meter.ts';
import type { Kernel } from '../../../wasm/kernel.ts';
import type { Extent } from '../../io/read-file.ts';
import type { ChunkBytes } from './chunk-bytes.ts';
import { codecNamed } from './codecs.ts';
import { LeafReader } from './leaf-reader.ts';
import { assembleRows } from './leaf-values.ts';
import { keyOf, type Leaf, type Selection } from './schema.ts';

/** What a reader must know of a column chunk, as plain data. */
export interface ChunkSpec {
  readonly codec: CompressionCodec;
  /** The number of values and nulls. */
  readonly count: number;
  readonly storedBytes: number;
  readonly unpackedBytes: number;
}

/** The metadata of a row group's chunk of each leaf. */
export function chunksOf(group: RowGroup, leaves: readonly Leaf[]): ColumnMetaData[] {
  const byKey = new Map(group.columns.map((chunk) => [keyOf(chunk.meta_data!.path_in_schema), chunk.meta_data!]));
  return leaves.map(({ node }) => {
    const chunk = byKey.get(keyOf(node.path));
    if (!chunk || chunk.type !== node.element.type) throw new Error('a row group lacks a column of its schema');
    return chunk;
  });
}

export function extentOf(chunk: ColumnMetaData): Extent {
  return [Number(chunk.dictionary_page_offset || chunk.data_page_offset), Number(chunk.total_compressed_size)];
}

export function specOf(chunk: ColumnMetaData): ChunkSpec {
  return {
    codec: chunk.codec,
    count: Number(chunk.num_values),
    storedBytes: Number(chunk.total_compressed_size),
    unpackedBytes: Number(chunk.total_uncompressed_size),
  };
}

export interface GroupParts {
  readonly root: SchemaTree;
  readonly selection: Selection;
  readonly rows: number;
  /** Both lists follow the selection's leaves. */
  readonly chunks: readonly ChunkSpec[];
  readonly bytes: readonly ChunkBytes[];
}

/** Reads the selected leaves of a row group in step, some rows at a time. */
export class GroupReader {
  rowsLeft: number;
  readonly #parts: GroupParts;
  readonly #readers = new Map<string, LeafReader>();

  static async open(parts: GroupParts, kernel: Kernel, meter?: Meter): Promise<GroupReader> {
    const group = new GroupReader(parts);
    for (const [index, leaf] of parts.selection.leaves.entries()) {
      const { codec, count } = parts.chunks[index]!;
      const source = { kernel, meter, bytes: parts.bytes[index]!, codec: await codecNamed(codec) };
      group.#readers.set(
        keyOf(leaf.node.path),
        new LeafReader(leaf, source, leaf.maxRepetition > 0 ? count : parts.rows),
      );
    }
    return group;
  }

  private constructor(parts: GroupParts) {
    this.#parts = parts;
    this.rowsLeft = parts.rows;
  }

  readerOf({ node }: Leaf): LeafReader {
    return this.#readers.get(keyOf(node.path))!;
  }

  /** Reads at least one more row and at most `maxRows`, and returns how many. */
  async read(maxRows: number): Promise<number> {
    const readers = [...this.#readers.values()];
    const count = readers.reduce((rows, reader) => Math.min(rows, reader.maxRows), Math.min(maxRows, this.rowsLeft));
    for (const reader of readers) await reader.read(count);
    this.rowsLeft -= count;
    if (this.rowsLeft === 0 && !readers.every((reader) => reader.isAtEnd))
      throw new Error('a column has rows to spare');
    return count;
  }

  /** The `count` rows that were last read, as objects with the selection's assembled columns. */
  assemble(count: number): object[] {
    return assembleRows(this.#parts.root, this.#parts.selection.assembled, this.#readers, count);
  }

  release(): void {
    for (const reader of this.#readers.values()) reader.release();
  }
}
