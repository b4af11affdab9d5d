import type { ByteInput } from './byte-input.ts';

/** Presents a stream as an input that is read from start to end. It holds only the bytes of the last `fetch`. */
export class StreamInput implements ByteInput {
  size = Number.POSITIVE_INFINITY;
  readonly #pieces: AsyncIterator<Uint8Array>;
  #buffer: Uint8Array;
  /** The position of the buffer's first byte, and how many bytes it has. */
  #start = 0;
  #filled = 0;

  /** The stream's pieces are copied at once. `previous` is an input that is done with, and whose buffer is taken over. */
  constructor(stream: AsyncIterable<Uint8Array>, previous?: StreamInput) {
    this.#pieces = stream[Symbol.asyncIterator]();
    this.#buffer = previous ? previous.#buffer : new Uint8Array();
  }

  /** It reads past the bytes that are asked for, to find out whether they are the last. */
  async fetch(position: number, length: number): Promise<void> {
    const isHeld = (): boolean => Number.isFinite(this.size) || this.#start + this.#filled > position + length;
    if (isHeld()) return;
    const passed = Math.min(position - this.#start, this.#filled);
    this.#buffer.copyWithin(0, passed, this.#filled);
    this.#start += passed;
    this.#filled -= passed;
    while (!isHeld()) {
      const { value, done } = await this.#pieces.next();
      if (done) this.size = this.#start + this.#filled;
      else this.#append(value, length);
    }
  }

  read(target: Uint8Array, position: number): void {
    target.set(this.#buffer.subarray(position - this.#start, position - this.#start + target.length));
  }

  /** The stream checks its own bytes, and its owner ends it. */
  verify(): void {}
  close(): void {}

  /** Reads on without keeping anything, so that damage within that many bytes is found. */
  async skim(length: number): Promise<void> {
    for (let left = length; left > 0; ) left -= (await this.#pieces.next()).value?.length ?? left;
  }

  async end(): Promise<void> {
    await this.#pieces.return?.();
  }

  #append(piece: Uint8Array, wanted: number): void {
    const needed = this.#filled + piece.length;
    if (needed > this.#buffer.length) {
      const larger = Buffer.allocUnsafeSlow(Math.max(needed, 2 * wanted));
      larger.set(this.#buffer.subarray(0, this.#filled));
      this.#buffer = larger;
    }
    this.#buffer.set(piece, this.#filled);
    this.#filled = needed;
  }
}
