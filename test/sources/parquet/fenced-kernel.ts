import { Kernel } from '../../../src/wasm/kernel.ts';

/** `kernels/core/memory.ts` lets a loop reach this far past a block. */
const PADDING = 80;
const FENCE = 64;
const MAX_BYTES = 2 ** 22;

/**
 * A kernel whose new blocks are full of one byte, and are followed by a fence of it. A write past a block breaks its
 * fence. A read past the data shows as a result that depends on the byte.
 */
export function fencedKernel(byte) {
  const kernel = new Kernel();
  const { allocate, release } = kernel.exports;
  const fences = new Map();
  const state = { kernel, brokenFences: 0 };
  kernel.exports = {
    ...kernel.exports,
    allocate(size) {
      if (size > MAX_BYTES) throw new Error('too large for this test');
      const pointer = allocate(size + PADDING + FENCE);
      kernel.bytes.fill(byte, pointer, pointer + size + PADDING + FENCE);
      fences.set(pointer, pointer + size + PADDING);
      return pointer;
    },
    release(pointer) {
      const fence = fences.get(pointer);
      if (fence && kernel.bytes.subarray(fence, fence + FENCE).some((found) => found !== byte)) state.brokenFences++;
      fences.delete(pointer);
      release(pointer);
    },
  };
  return state;
}
