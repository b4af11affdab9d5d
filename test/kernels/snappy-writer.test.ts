import fc from 'fast-check';
import { snappyUncompress } from 'hyparquet';
import { expect, test } from 'vitest';
import { withKernel } from '../../src/wasm/kernel.ts';
import { seeded } from '../support/arbitraries.ts';

function compress(bytes) {
  return withKernel((kernel) => {
    const room = Math.ceil((bytes.length * 7) / 6) + 32;
    const out = kernel.scratch(room);
    const length = kernel.exports.compressSnappy(kernel.scratchCopy(bytes), bytes.length, out);
    expect(length).toBeLessThanOrEqual(room);
    return new Uint8Array(kernel.bytes.subarray(out, out + length));
  });
}

function restored(bytes) {
  const out = Buffer.alloc(bytes.length);
  snappyUncompress(compress(bytes), out);
  return out;
}

/** Lengths and distances at which an element changes its form. */
const edges = fc.oneof(fc.nat(80), fc.constantFrom(255, 256, 257, 2047, 2048, 2049, 65_535, 65_536, 65_537));

/** Each part adds noise, and then repeats earlier bytes. */
function dataOf(parts, seed) {
  let state = seed;
  const bytes = [];
  for (const [noise, distance, length] of parts) {
    for (let count = 0; count < noise; count++) {
      state = Math.imul(state, 1_664_525) + 1_013_904_223;
      bytes.push(state >>> 24);
    }
    for (let count = 0; count < length; count++) bytes.push(bytes.at(-distance - 1) ?? 0);
  }
  return Uint8Array.from(bytes);
}

test('another decoder restores what we compress', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(edges, edges, edges), { maxLength: 8 }), fc.nat(), (parts, seed) => {
      const bytes = dataOf(parts, seed);
      expect(restored(bytes).equals(bytes)).toBe(true);
    }),
    seeded(150),
  );
});

test('repetition is compressed, and noise hardly grows', () => {
  expect(compress(dataOf([[100, 99, 100_000]], 1)).length).toBeLessThan(6000);
  expect(compress(dataOf([[100_000, 0, 0]], 1)).length).toBeLessThan(100_020);
});
