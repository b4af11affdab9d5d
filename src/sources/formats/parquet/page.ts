import type { PageHeader } from 'hyparquet/src/types.js';
import type { Meter } from '../../../common/meter.ts';
import type { Kernel } from '../../../wasm/kernel.ts';
import { Blocks } from './blocks.ts';
import type { ChunkBytes } from './chunk-bytes.ts';
import { type Codec, PIECE_BYTES, type Unpacker, uncompressed } from './codecs.ts';
import { parquetHeader } from './library.ts';

/** A header is usually some dozen bytes, but its statistics may quote long values. */
const HEADER_BYTES = { usual: 64, maximum: 32 * 2 ** 20 };

export interface PageSource {
  readonly kernel: Kernel;
  readonly bytes: ChunkBytes;
  readonly codec: Codec;
  readonly meter?: Meter;
}

export function checkedCount(count: unknown, maximum: number): number {
  if (typeof count !== 'number' || !Number.isInteger(count) || count < 0 || count > maximum) {
    throw new Error('a page has an impossible size or count');
  }
  return count;
}

/** A header's length is known only once it is parsed, so a failure may just mean that more bytes are needed. */
async function readHeader(bytes: ChunkBytes): Promise<PageHeader> {
  if (bytes.left === 0) throw new Error('rows are missing');
  for (let wanted = HEADER_BYTES.usual; ; wanted = bytes.held.length * 4) {
    await bytes.hold(wanted);
    const { buffer, byteOffset, length } = bytes.held;
    const reader = { view: new DataView(buffer, byteOffset, length), offset: 0 };
    try {
      const header = parquetHeader(reader);
      bytes.take(reader.offset);
      return header;
    } catch (cause) {
      if (length >= Math.min(bytes.left, HEADER_BYTES.maximum))
        throw new Error('a page has no valid header', { cause });
    }
  }
}

/** A page in the kernel's memory. It is unpacked only as far as it has been asked for. */
export class Page {
  readonly header: PageHeader;
  /** Memory that lasts as long as the page. */
  readonly blocks: Blocks;
  readonly start: number;
  readonly end: number;
  /** The end of what is unpacked so far. */
  filled: number;
  readonly #source: PageSource;
  #unpacker: Unpacker;
  #storedLeft: number;
  /** In a page of version 2, the levels come first and are never compressed. */
  #levelsLeft: number;
  #onPiece: ((piece: Uint8Array) => void) | undefined;

  static async next(source: PageSource): Promise<Page> {
    return new Page(source, await readHeader(source.bytes));
  }

  private constructor(source: PageSource, header: PageHeader) {
    const second = header.type === 'DATA_PAGE_V2' ? header.data_page_header_v2 : undefined;
    const size = checkedCount(header.uncompressed_page_size, Infinity);
    this.#storedLeft = checkedCount(header.compressed_page_size, source.bytes.left);
    const levelBytes = second ? second.repetition_levels_byte_length + second.definition_levels_byte_length : 0;
    this.#levelsLeft = checkedCount(levelBytes, Math.min(size, this.#storedLeft));
    this.#source = source;
    this.header = header;
    this.blocks = new Blocks(source.kernel);
    this.start = this.filled = this.blocks.allocate(size);
    this.end = this.start + size;
    const codec = second?.is_compressed === false ? uncompressed : source.codec;
    const storedBytes = this.#storedLeft - levelBytes;
    this.#unpacker = codec({ blocks: this.blocks, start: this.start + levelBytes, end: this.end, storedBytes });
  }

  /** If the page has a checksum, this reads all of it, so that no value is used before it is checked. */
  async verify(): Promise<void> {
    if (this.header.crc === undefined) return;
    const { crc32 } = await import('node:zlib');
    // Node has `crc32` from version 20.15. Older versions skip the check.
    if (!crc32) return;
    let checksum = 0;
    this.#onPiece = (piece) => {
      checksum = crc32(piece, checksum);
    };
    await this.fillAll();
    if (checksum !== this.header.crc >>> 0) throw new Error('a page has the wrong checksum');
  }

  async fillTo(pointer: number): Promise<void> {
    if (pointer > this.end) throw new Error('a page ends before its last value');
    while (this.filled < pointer) await this.#unpackPiece();
  }

  /** Also reads what follows the last value, such as the end of a frame. */
  async fillAll(): Promise<void> {
    while (this.#storedLeft > 0 || this.filled < this.end) await this.#unpackPiece();
  }

  release(): void {
    this.#unpacker.close?.();
    this.blocks.release();
  }

  async #unpackPiece(): Promise<void> {
    if (this.#storedLeft === 0) throw new Error('a page is shorter than its header says');
    const { kernel, bytes, meter } = this.#source;
    await bytes.hold(1);
    const piece = bytes.take(Math.min(this.#levelsLeft || this.#storedLeft, PIECE_BYTES));
    this.#storedLeft -= piece.length;
    this.#onPiece?.(piece);
    if (this.#levelsLeft > 0) {
      kernel.bytes.set(piece, this.filled);
      this.filled += piece.length;
      this.#levelsLeft -= piece.length;
    } else {
      const unpack = (): number => this.#unpacker.push(piece, this.#storedLeft === 0);
      this.filled = meter ? meter.during('decompress', unpack) : unpack();
    }
  }
}
