import { expect, test } from 'vitest';
import { countHalfEdges } from '../../src/operators/keyed/coordination-edges.ts';
import { handleKeysInKernel } from '../../src/operators/keyed/kernel-operator.ts';
import { listNeighbours } from '../../src/operators/keyed/matches.ts';
import { RowEncoder, rowWriter } from '../../src/operators/rows/row-encoder.ts';
import { Kernel } from '../../src/wasm/kernel.ts';

/** Takes all but about a megabyte of the kernel's addresses. The pages are never touched, so they cost no memory. */
function nearlyFullKernel() {
  const kernel = new Kernel();
  const room = kernel.allocate(2 ** 20);
  for (let size = 2 ** 29; size >= 2 ** 16; size /= 2) {
    expect(() => {
      while (true) kernel.allocate(size);
    }).toThrow();
  }
  kernel.exports.release(room);
  return kernel;
}

test.each([
  ['object', listNeighbours, (n) => ({ object: '#água', account: `a${n}` }), /^"#água" is shared.*--max-shares/],
  ['account', countHalfEdges, (n) => ({ object: `#t${n}`, account: 'ana' }), /account "ana".*--without-author/],
])('an %s that outgrows the memory of the kernel is named, with a remedy', (_, operator, share, message) => {
  const segments = [];
  const input = new RowEncoder((rows) => segments.push(rows.slice()), 8192);
  const write = rowWriter(operator.input, input);
  for (let post = 0; post < 100_000; post++) write({ ...share(post), time: post * 1000, post, id: '', text: '' });
  input.flush();

  const kernel = nearlyFullKernel();
  operator.startKernel(kernel.exports, { milliseconds: 0, maxShares: 1e9, minWeight: 1 });
  expect(() => [...handleKeysInKernel(kernel, segments, operator, new RowEncoder(() => {}, 8192))]).toThrow(
    expect.objectContaining({ code: 'LIMIT_EXCEEDED', message: expect.stringMatching(message) }),
  );
});
