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
  readonly #view: DataView;
  #position = 0;

  constructor({ buffer, byteOffset, byteLength }: Uint8Array) {
    this.#view = new DataView(buffer, byteOffset, byteLength);
  }

  isAt(section: number): boolean {
    return this.#position < this.#view.byteLength && this.#word(0) === section;
  }

  get recordCount(): number {
    return this.#word(1);
  }

  get recordBytes(): number {
    return this.#word(2);
  }

  /** Returns the block's records, and moves to the next block. */
  take(): Uint8Array {
    const start = this.#position + BLOCK_HEADER_BYTES;
    const records = new Uint8Array(this.#view.buffer, this.#view.byteOffset + start, this.recordBytes);
    this.#position = start + records.length + BLOCK_PADDING_BYTES;
    return records;
  }

  #word(index: number): number {
    return this.#view.getUint32(this.#position + index * 4, true);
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
    const blocks = cursors.filter((cursor) => cursor.isAt(section));
    if (blocks.length === 0) continue;
    const count = blocks.reduce((sum, { recordCount }) => sum + recordCount, 0);
    const bytes = blocks.reduce((sum, { recordBytes }) => sum + recordBytes, 0);
    let pointer = exports.roomForRecords(entries, bytes) >>> 0;
    for (const block of blocks) {
      const records = block.take();
      kernel.bytes.set(records, pointer);
      pointer += records.length;
    }
    exports.sumRecords(entries, count, keepsLeast);
    yield entries;
  }
  exports.destroyEntryList(entries);
}
