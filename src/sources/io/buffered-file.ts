import { asBuffer } from './content.ts';
import type { FileIdentity } from './file-identity.ts';
import { readExtents } from './read-file.ts';

const MIN_BLOCK_BYTES = 64 * 1024;
const MAX_BLOCK_BYTES = 4 * 2 ** 20;
/** A zip archive is read in two places by turns: in its directory, and at its entries. */
const KEPT_BLOCKS = 2;

interface Block {
  readonly start: number;
  readonly bytes: Buffer;
}

/** Serves the many small reads of an archive's headers from few large ones, since each may be a request to a server. */
export class BufferedFile {
  readonly #file: FileIdentity;
  readonly #signal: AbortSignal;
  /** The block that was used last comes first. */
  #blocks: Block[] = [];

  constructor(file: FileIdentity, signal: AbortSignal) {
    this.#file = file;
    this.#signal = signal;
  }

  /** The result must not be changed. */
  async read(start: number, length: number): Promise<Buffer> {
    if (start < 0 || start + length > this.#file.size) throw new Error('it ends too early');
    const holds = (block: Block): boolean => start >= block.start && start + length <= block.start + block.bytes.length;
    const block = this.#blocks.find(holds) ?? (await this.#load(start, length));
    this.#blocks = [block, ...this.#blocks.filter((other) => other !== block)].slice(0, KEPT_BLOCKS);
    return block.bytes.subarray(start - block.start, start - block.start + length);
  }

  /** Blocks grow while the reads stay close together, and are small again after a jump over a large entry. */
  async #load(start: number, length: number): Promise<Block> {
    const before = this.#blocks.find(
      (block) => start >= block.start && start < block.start + block.bytes.length + MIN_BLOCK_BYTES,
    );
    const wanted = before && this.#file.remote ? Math.min(before.bytes.length * 2, MAX_BLOCK_BYTES) : 0;
    const size = Math.min(Math.max(length, wanted, MIN_BLOCK_BYTES), this.#file.size - start);
    this.#blocks = this.#blocks.filter((block) => block !== before);
    return { start, bytes: asBuffer(await readExtents(this.#file, [[start, size]], this.#signal)) };
  }
}
