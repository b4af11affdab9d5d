import type { Kernel } from '../../wasm/kernel.ts';
import type { RowLayout } from './layout.ts';
import { endOfRow, firstOfEachKey, RowCursor } from './row-cursor.ts';
import { packRows, SEGMENT_BYTES } from './segment-packer.ts';

const VECTOR_BYTES = 16;

/** Sorted rows in the kernel's memory. They can be read, as segments, any number of times until `release`. */
export class SortedRows implements Iterable<Uint8Array> {
  readonly #kernel: Kernel;
  readonly #rows: number;
  readonly #count: number;
  readonly #addresses: number;
  /** Room for one segment, for what a vector copy writes past its end, and for its length. */
  readonly #segment: number;

  /** Empties `segments`, so that they can be collected. */
  constructor(kernel: Kernel, segments: Uint8Array[]) {
    const length = segments.reduce((sum, segment) => sum + segment.length, 0);
    this.#kernel = kernel;
    this.#rows = kernel.allocate(length);
    this.#count = 0;
    let out = this.#rows;
    for (const segment of segments.splice(0)) {
      kernel.bytes.set(segment, out);
      this.#count += kernel.exports.countRows(out, segment.length);
      out += segment.length;
    }
    this.#addresses = kernel.exports.sortRows(this.#rows, this.#count) >>> 0;
    this.#segment = kernel.allocate(SEGMENT_BYTES + VECTOR_BYTES + 4);
  }

  *[Symbol.iterator](): Iterator<Uint8Array> {
    for (const view of this.views()) yield new Uint8Array(view);
  }

  /** The same segments, in the kernel's memory. Each is overwritten by the next. */
  *views(): Generator<Uint8Array> {
    const kernel = this.#kernel;
    const lengthOut = this.#segment + SEGMENT_BYTES + VECTOR_BYTES;
    for (let index = 0; index < this.#count; ) {
      const addresses = this.#addresses + index * 4;
      const taken = kernel.exports.gatherRows(addresses, this.#count - index, this.#segment, SEGMENT_BYTES, lengthOut);
      // If no row fits, the next one is a segment by itself.
      const start = taken === 0 ? kernel.words[addresses >>> 2]! : this.#segment;
      const end = taken === 0 ? endOfRow(kernel.bytes, start) : start + kernel.words[lengthOut >>> 2]!;
      index += taken || 1;
      yield kernel.bytes.subarray(start, end);
    }
  }

  release(): void {
    for (const block of [this.#segment, this.#addresses, this.#rows]) this.#kernel.exports.release(block);
  }
}

/** Keeps the first `limit` of each key's sorted rows, or all of them if `limit` is 0. */
export function limitRows(sorted: Iterable<Uint8Array>, layout: RowLayout, limit: number): Iterable<Uint8Array> {
  if (limit === 0) return sorted;
  const cursor = new RowCursor(sorted);
  const isKept = firstOfEachKey(layout, limit);
  return packRows(() => {
    while (cursor.next()) if (isKept(cursor)) return cursor;
    return undefined;
  });
}
