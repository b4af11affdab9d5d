import { expect, test } from 'vitest';
import { countHalfEdges } from '../../src/operators/keyed/coordination-edges.ts';
import { pairSimilarSets } from '../../src/operators/keyed/copy-pairs.ts';
import { handleKeysInKernel } from '../../src/operators/keyed/kernel-operator.ts';
import { listNeighbours } from '../../src/operators/keyed/matches.ts';
import { RowEncoder, rowWriter } from '../../src/operators/rows/row-encoder.ts';
import { Kernel } from '../../src/wasm/kernel.ts';

function run(kernel, operator, rows) {
  const segments = [];
  const input = new RowEncoder((block) => segments.push(block.slice()), 8192);
  rows.forEach(rowWriter(operator.input, input));
  input.flush();
  return [...handleKeysInKernel(kernel, segments, operator, new RowEncoder(() => {}, 8192))];
}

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
  const rows = Array.from({ length: 100_000 }, (_, post) => ({ ...share(post), time: post, post, id: '', text: '' }));
  const kernel = nearlyFullKernel();
  operator.startKernel(kernel.exports, { milliseconds: 0, maxShares: 1e9, minWeight: 1 });
  expect(() => run(kernel, operator, rows)).toThrow(
    expect.objectContaining({ code: 'LIMIT_EXCEEDED', message: expect.stringMatching(message) }),
  );
});

test('a flood of copies is also refused under a word that leaves its pairs to an earlier one', () => {
  const pairFivePosts = (maxPairs) => {
    const kernel = new Kernel();
    kernel.exports.startPairingSets(0.5, true, maxPairs);
    const set = { before: ' a ', word: ' b ', after: ' c  d  e  f ', size: 6 };
    const rows = [1, 2, 3, 4, 5].map((post) => ({ ...set, post, id: `p${post}` }));
    run(kernel, pairSimilarSets, rows);
  };
  expect(() => pairFivePosts(10)).not.toThrow();
  expect(() => pairFivePosts(9)).toThrow('"p5" has so many copies');
});
