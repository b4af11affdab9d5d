import type { Kernel } from '../../../wasm/kernel.ts';

/** The kernel's allocator gives no block of 1 GiB. */
const MAX_BLOCK_BYTES = 1000 * 2 ** 20;

/** Blocks of the kernel's memory that are released together. */
export class Blocks {
  readonly kernel: Kernel;
  readonly #pointers: number[] = [];

  constructor(kernel: Kernel) {
    this.kernel = kernel;
  }

  allocate(size: number): number {
    if (!(size >= 0)) throw new Error('a page has a negative size');
    if (size > MAX_BLOCK_BYTES) throw new Error(`a page needs more than ${MAX_BLOCK_BYTES / 2 ** 20} MiB, the limit`);
    return this.adopt(this.kernel.allocate(size));
  }

  adopt(pointer: number): number {
    this.#pointers.push(pointer);
    return pointer >>> 0;
  }

  copy(bytes: Uint8Array): number {
    const pointer = this.allocate(bytes.length);
    this.kernel.bytes.set(bytes, pointer);
    return pointer;
  }

  release(): void {
    for (const pointer of this.#pointers.splice(0)) this.kernel.exports.release(pointer);
  }
}
