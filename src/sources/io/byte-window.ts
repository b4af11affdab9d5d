import { RecordError } from '../../common/errors.ts';
import type { Meter } from '../../common/meter.ts';
import type { Kernel } from '../../wasm/kernel.ts';
import type { ByteInput } from './byte-input.ts';

/** Large enough that the JavaScript around each batch costs little, and small enough to stay in the cache. */
export const WINDOW_BYTES = 1024 * 1024;
export const MAX_RECORD_BYTES = 16 * 1024 * 1024;

export function recordTooLarge(line: number | undefined): RecordError {
  const limit = `${MAX_RECORD_BYTES / 2 ** 20} MiB`;
  return new RecordError(
    'LIMIT_EXCEEDED',
    `the record is larger than ${limit}, the limit. Check the file's format.`,
    line,
  );
}

/** A sliding window of the input in the kernel's memory. It grows when one record does not fit. */
export class ByteWindow {
  /** Pointers to the bytes held. */
  start: number;
  end: number;
  readonly #kernel: Kernel;
  readonly #input: ByteInput;
  readonly #meter: Meter | undefined;
  #capacity = WINDOW_BYTES;
  #position = 0;

  constructor(kernel: Kernel, input: ByteInput, meter?: Meter) {
    this.#kernel = kernel;
    this.#input = input;
    this.#meter = meter;
    this.start = this.end = kernel.allocate(this.#capacity);
  }

  /** Whether the window reaches the end of the input. */
  get isLast(): boolean {
    return this.positionOf(this.end) === this.#input.size;
  }

  positionOf(pointer: number): number {
    return this.#position + pointer - this.start;
  }

  /** The pointer to a position of the input, or `end` if the position is beyond the window. */
  pointerTo(position: number): number {
    return Math.min(this.start + position - this.#position, this.end);
  }

  /** Waits for the bytes of a remote input that `moveTo` will need. */
  async fetch(position: number): Promise<void> {
    if (!this.#input.fetch) return;
    const previous = this.#meter?.switchTo('read');
    await this.#input.fetch(position, Math.min(this.#capacity, this.#input.size - position));
    this.#meter?.switchTo(previous!);
  }

  /** Holds the input from `position` on. Reading the last partial record again costs less than moving it. */
  moveTo(position: number): void {
    this.#position = position;
    this.end = this.start + Math.min(this.#capacity, this.#input.size - position);
    const read = (): void => this.#input.read(this.#kernel.bytes.subarray(this.start, this.end), position);
    if (this.#meter) this.#meter.during('read', read);
    else read();
  }

  /** Makes room for a longer record, unless that would pass the limit. Call `moveTo` next. */
  grow(): boolean {
    if (this.#capacity >= MAX_RECORD_BYTES) return false;
    this.release();
    this.#capacity *= 4;
    this.start = this.end = this.#kernel.allocate(this.#capacity);
    return true;
  }

  release(): void {
    this.#kernel.exports.release(this.start);
  }
}
