import { formatBytes } from '../../../common/wording.ts';
import type { Kernel } from '../../../wasm/kernel.ts';

/** Input that is not damaged, but that cannot be unpacked here. The message completes a sentence about the file. */
export class Unsupported extends Error {}

export const undecodable = (): Error => new Error('the data cannot be decoded');

/** The most that `zstd --long` writes. WebAssembly has addresses for no more than one such window. */
const MAX_WINDOW_BYTES = 2 ** 31;
/** A longer history does not come from the kernel's heap. */
const MAX_HEAP_BYTES = 2 ** 29;
const PAGE_BYTES = 65536;
/** The kernels copy whole vectors, and so write a little past the end of a block. */
const SLACK_BYTES = 128;

const START = 0;
const POSITION = 1;
const OLDER_END = 2;

/** The output that a decoder's matches may refer to. `kernels/codecs/history.ts` draws it. */
export class History {
  readonly pointer: number;
  readonly #kernel: Kernel;
  #buffer = 0;
  #capacity = 0;
  /** A block that would pass this address is written at the start instead. */
  #limit = 0;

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
    const size = window + 2 * blockBytes + SLACK_BYTES;
    if (size > this.#capacity) this.#allocate(size);
    this.#limit = this.#buffer + size;
    this.#kernel.words.set([this.#buffer, this.#buffer, this.#buffer, window], this.pointer >>> 2);
  }

  makeRoom(blockBytes: number): void {
    if (this.position + blockBytes <= this.#limit) return;
    this.#setWord(OLDER_END, this.position);
    this.#setWord(POSITION, this.#word(START));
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

  #allocate(size: number): void {
    const { exports } = this.#kernel;
    this.#releaseBuffer();
    // Memory outside the heap is never given back, so it is taken once, for the longest window.
    const longest = Math.max(size, MAX_WINDOW_BYTES + 2 ** 23);
    this.#capacity = size > MAX_HEAP_BYTES ? longest : size;
    try {
      const pages = Math.ceil(this.#capacity / PAGE_BYTES) + 1;
      this.#buffer = size > MAX_HEAP_BYTES ? exports.reservePages(pages) >>> 0 : this.#kernel.allocate(size);
    } catch {
      this.#buffer = 0;
    }
    if (this.#buffer === 0) throw new Unsupported(`takes ${formatBytes(size)} of memory to unpack, which is not free`);
  }

  #word(index: number): number {
    return this.#kernel.words[(this.pointer >>> 2) + index]!;
  }

  #setWord(index: number, value: number): void {
    this.#kernel.words[(this.pointer >>> 2) + index] = value;
  }
}
