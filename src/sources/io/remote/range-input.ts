import { setImmediate } from 'node:timers/promises';
import type { ByteInput } from '../byte-input.ts';
import type { FileIdentity } from '../file-identity.ts';
import { blocksOf } from './read-object.ts';

/** A range of a remote object, which a task reads from front to back. */
export class RemoteInput implements ByteInput {
  readonly size: number;
  readonly #file: FileIdentity;
  readonly #signal: AbortSignal | undefined;
  readonly #expectedEnd: number;
  readonly #held: Buffer[] = [];
  readonly #spare: Buffer[] = [];
  #blocks: AsyncGenerator<Buffer, void> | undefined;
  #start = 0;
  #end = 0;

  /** It reads ahead as far as `expectedEnd`. A long last record may need more, which is fetched on demand. */
  constructor(file: FileIdentity, expectedEnd: number, signal: AbortSignal | undefined) {
    this.size = file.size;
    this.#file = file;
    this.#signal = signal;
    this.#expectedEnd = Math.min(expectedEnd, file.size);
  }

  async fetch(position: number, length: number): Promise<void> {
    if (!this.#blocks) this.#start = this.#end = position;
    while (this.#held.length > 0 && this.#start + this.#held[0]!.length <= position) {
      this.#start += this.#held[0]!.length;
      this.#spare.push(this.#held.shift()!);
    }
    // The next blocks arrive only while the event loop runs.
    await setImmediate();
    while (this.#end < position + length) {
      const block = (await this.#blocks?.next())?.value;
      if (block) {
        this.#held.push(block);
        this.#end += block.length;
      } else {
        const end = Math.max(this.#expectedEnd, position + length);
        this.#blocks = blocksOf(this.#file, [this.#end, end], this.#signal, { spare: this.#spare });
      }
    }
  }

  read(target: Uint8Array, position: number): void {
    const end = position + target.length;
    if (position < this.#start || end > this.#end) throw new Error('These bytes have not been fetched.');
    let at = this.#start;
    for (const block of this.#held) {
      if (at < end) target.set(block.subarray(Math.max(position - at, 0), end - at), Math.max(at - position, 0));
      at += block.length;
    }
  }

  /** Every answer was checked as it came. */
  verify(): void {}

  close(): void {
    void this.#blocks?.return();
  }
}
