// Writes and merges partials, whose layout `kernels/tables/partial.ts` describes.
import { type Kernel, SPAN_BYTES } from '../../wasm/kernel.ts';
import { spanBytes } from '../../wasm/spans.ts';

const SECTIONS = 256;
const BLOCK_HEADER_BYTES = 12;
const BLOCK_PADDING_BYTES = 16;

/** How many bytes of entries are turned into partials at once: few enough for the cache, unless the blocks get tiny. */
export const waitingBytes = (buckets: number): number => Math.min(Math.max(buckets, 4), 16) * 2 ** 18;

export type EmitPartial = (bucket: number, partial: Uint8Array) => void;

/** Empties a list of entries into a partial for each bucket that gets any. */
export function emitPartials(kernel: Kernel, entries: number, buckets: number, salt: number, emit: EmitPartial): void {
  const { exports } = kernel;
  const spans = kernel.allocate(buckets * SPAN_BYTES);
  const partials = exports.encodePartials(entries, buckets, salt, spans);
  for (let bucket = 0; bucket < buckets; bucket++) {
    const partial = spanBytes(kernel, spans, bucket);
    if (partial.length > 0) emit(bucket, partial);
  }
  exports.release(partials);
  exports.release(spans);
}

/** Walks through the blocks of a partial. */
class BlockCursor {
  /** The header of the next block. Past the last, the section is `SECTIONS`. */
  section = SECTIONS;
  recordCount = 0;
  recordBytes = 0;
  readonly #view: DataView;
  #records = 0;

  constructor({ buffer, byteOffset, byteLength }: Uint8Array) {
    this.#view = new DataView(buffer, byteOffset, byteLength);
    this.#moveTo(0);
  }

  /** Copies the block's records, moves to the next block, and returns where the copy ends. */
  copyTo(target: Uint8Array, pointer: number): number {
    const { recordBytes } = this;
    target.set(new Uint8Array(this.#view.buffer, this.#view.byteOffset + this.#records, recordBytes), pointer);
    this.#moveTo(this.#records + recordBytes + BLOCK_PADDING_BYTES);
    return pointer + recordBytes;
  }

  #moveTo(block: number): void {
    this.section = SECTIONS;
    if (block === this.#view.byteLength) return;
    this.section = this.#view.getUint32(block, true);
    this.recordCount = this.#view.getUint32(block + 4, true);
    this.recordBytes = this.#view.getUint32(block + 8, true);
    this.#records = block + BLOCK_HEADER_BYTES;
  }
}

/**
 * Adds up the partials one section at a time, and yields each section's list of entries, which lasts until the next.
 * No tuple is in two of the lists.
 */
export function* sumPartials(kernel: Kernel, partials: readonly Uint8Array[], keepsLeast: boolean): Generator<number> {
  const { exports } = kernel;
  const cursors = partials.map((partial) => new BlockCursor(partial));
  const entries = exports.createEntryList();
  for (let section = 0; section < SECTIONS; section++) {
    const blocks = cursors.filter((cursor) => cursor.section === section);
    if (blocks.length === 0) continue;
    const count = blocks.reduce((sum, { recordCount }) => sum + recordCount, 0);
    const bytes = blocks.reduce((sum, { recordBytes }) => sum + recordBytes, 0);
    let pointer = exports.roomForRecords(entries, bytes) >>> 0;
    const memory = kernel.bytes;
    for (const block of blocks) pointer = block.copyTo(memory, pointer);
    exports.sumRecords(entries, count, keepsLeast);
    yield entries;
  }
  exports.destroyEntryList(entries);
}
