import { formatBytes } from '../../../common/wording.ts';
import type { Kernel } from '../../../wasm/kernel.ts';

/** Input that is not damaged, but that cannot be unpacked here. The message completes a sentence about the file. */
export class Unsupported extends Error {}

export const undecodable = (): Error => new Error('the data cannot be decoded');

/** The most that `zstd --long` writes. WebAssembly has addresses for no more than one such window. */
const MAX_WINDOW_BYTES = 2 ** 31;
/** Many files name a long window but are short, or are only sampled. */
const FIRST_BYTES = 2 ** 24;
/** A longer history does not come from the kernel's heap. */
const MAX_HEAP_BYTES = 2 ** 29;
const PAGE_BYTES = 65536;
/** The kernels copy whole vectors, and so write a little past the end of a block. */
const SLACK_BYTES = 128;

const POSITION = 1;
const OLDER_END = 2;

/** The output that a decoder's matches may refer to. `kernels/codecs/history.ts` draws it. */
export class History {
  readonly pointer: number;
  readonly #kernel: Kernel;
  #buffer = 0;
  #capacity = 0;
  /** The size that the window needs. The buffer may be smaller until it first fills. */
  #size = 0;

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
    this.pointer = kernel.allocate(16);
  }

  get position(): number {
    return this.#word(POSITION);
  }

  /** Forgets all output. The system provides the memory for a long window only as it fills. */
  reset(window: number, blockBytes: number): void {
    if (window > MAX_WINDOW_BYTES) {
      throw new Unsupported('was compressed with a window of more than 2 GiB, the limit');
    }
    this.#size = window + 2 * blockBytes + SLACK_BYTES;
    const first = Math.min(this.#size, FIRST_BYTES);
    if (first > this.#capacity) this.#moveTo(first, 0);
    this.#kernel.words.set([this.#buffer, this.#buffer, this.#buffer, window], this.pointer >>> 2);
  }

  makeRoom(blockBytes: number): void {
    const used = this.position - this.#buffer;
    if (used + blockBytes <= Math.min(this.#size, this.#capacity)) return;
    if (this.#capacity < this.#size) this.#moveTo(this.#size, used);
    if (used + blockBytes <= this.#size) return;
    this.#setWord(OLDER_END, this.position);
    this.#setWord(POSITION, this.#buffer);
  }

  /** Passes the bytes that were written at the position, and returns a view of them. */
  advance(length: number): Uint8Array {
    const start = this.position;
    this.#setWord(POSITION, start + length);
    return this.#kernel.bytes.subarray(start, start + length);
  }

  release(): void {
    this.#releaseBuffer();
    this.#kernel.exports.release(this.pointer);
  }

  #releaseBuffer(): void {
    if (this.#capacity <= MAX_HEAP_BYTES) this.#kernel.exports.release(this.#buffer);
  }

  /** Takes a larger buffer, and keeps the first bytes of the old one. */
  #moveTo(size: number, kept: number): void {
    const kernel = this.#kernel;
    const isInHeap = size <= MAX_HEAP_BYTES;
    // Memory outside the heap is never given back, so it is taken once, for the longest window.
    const capacity = isInHeap ? size : MAX_WINDOW_BYTES + FIRST_BYTES;
    let buffer = 0;
    try {
      buffer = isInHeap ? kernel.allocate(size) : kernel.exports.reservePages(capacity / PAGE_BYTES) >>> 0;
    } catch {
      // The heap traps when it cannot grow.
    }
    if (buffer === 0) throw new Unsupported(`takes ${formatBytes(size)} of memory to unpack, which is not free`);
    kernel.bytes.copyWithin(buffer, this.#buffer, this.#buffer + kept);
    this.#releaseBuffer();
    [this.#buffer, this.#capacity] = [buffer, capacity];
    kernel.words.set([buffer, buffer + kept, buffer], this.pointer >>> 2);
  }

  #word(index: number): number {
    return this.#kernel.words[(this.pointer >>> 2) + index]!;
  }

  #setWord(index: number, value: number): void {
    this.#kernel.words[(this.pointer >>> 2) + index] = value;
  }
}
