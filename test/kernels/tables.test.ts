import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Meter } from '../../src/common/meter.ts';
import { runMerge } from '../../src/engine/worker/merge-task.ts';
import { TupleTable } from '../../src/operators/tables/tuple-table.ts';
import { decodeTupleList } from '../../src/operators/tables/tuples.ts';
import { Dictionary } from '../../src/text/tokens.ts';
import { Kernel, withKernel } from '../../src/wasm/kernel.ts';
import { selected, sumsOfWindows } from '../oracles/tables.ts';
import { seeded } from '../support/arbitraries.ts';

/** Runs `work` in a new kernel, and returns the segments of each output. */
async function outputsOf(buckets, work, memoryBudget = 1e9) {
  const outputs = Array.from({ length: buckets }, () => []);
  const emit = (bucket, segment) => outputs[bucket].push(Buffer.from(segment));
  const kernel = new Kernel();
  await work({ kernel, meter: new Meter('merge'), buckets, emit, memoryBudget, checkpoint() {} });
  kernel.close();
  return outputs;
}

function partialsOf(batches, { width, tally, buckets }) {
  return outputsOf(buckets, async (context) => {
    const { kernel } = context;
    const dictionary = new Dictionary(kernel);
    const table = new TupleTable(context, dictionary, width, tally);
    const accumulator = table.filledBy((posts) => {
      const { ids, ends } = dictionary.tokensOf(posts.map(({ tokens }) => tokens));
      const weights = tally === 'count' ? 0 : kernel.scratchCopy(Float64Array.from(posts, ({ weight }) => weight));
      kernel.exports.addWindows(table.pointer, ids, ends, posts.length, width, 0, weights, false);
    });
    for (const posts of batches) await accumulator.add(posts);
    accumulator.finish();
  });
}

const merged = (partials, task, budget) =>
  outputsOf(task.outputs, (context) => runMerge(task, [partials], context), budget);

async function tuplesOf(partials, result, keepsLeast) {
  const [lists] = await merged(partials, { outputs: 1, salt: 0, result, keepsLeast });
  return lists.flatMap((list) => [...decodeTupleList(list, 100)].flat());
}

/** The lengths lie on both sides of where a token leaves its slot, and of where a length takes more than a byte. */
const token = fc
  .tuple(fc.constantFrom(0, 0, 0, 7, 10, 11, 126, 253, 254), fc.constantFrom('a', 'b', '\0', 'é', 'ab', '😀'))
  .map(([length, end]) => 'a'.repeat(length) + end);
const post = fc.record({
  tokens: fc.array(token, { maxLength: 30, size: 'max' }),
  weight: fc.constantFrom(0, 1, 127, 254, 255, 256, -1, 0.5, 2 ** 32),
});
const selection = fc.record({
  leading: fc.constantFrom(0, 1),
  limit: fc.constantFrom(0, 1, 3),
  minSum: fc.constantFrom(undefined, 2),
});

test('tables, merges, splits and selections agree with the plain version', async () => {
  const how = fc.record({
    width: fc.integer({ min: 1, max: 4 }),
    tally: fc.constantFrom('count', 'sum', 'least'),
    buckets: fc.integer({ min: 1, max: 3 }),
  });
  const partitions = fc.array(fc.array(post, { maxLength: 40, size: 'max' }), { maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(partitions, how, selection, async (partitions, how, result) => {
      const keepsLeast = how.tally === 'least';
      const outputs = [];
      for (const posts of partitions) outputs.push(await partialsOf([posts], how));
      const tuples = [];
      for (let bucket = 0; bucket < how.buckets; bucket++) {
        const partials = outputs.flatMap((ofPartition) => ofPartition[bucket]);
        for (const part of await merged(partials, { outputs: 2, salt: 1, keepsLeast }, 2000)) {
          const ofPart = await tuplesOf(part, result, keepsLeast);
          expect(ofPart).toEqual(selected(ofPart, result));
          tuples.push(...ofPart);
        }
      }
      expect(selected(tuples, result)).toEqual(selected(sumsOfWindows(partitions.flat(), how), result));
    }),
    seeded(40),
  );
});

test.each([
  [2, 'count'],
  [3, 'sum'],
])('tuples of %i tokens that hardly repeat are emitted early, and their %s stays exact', async (width, tally) => {
  const words = Array.from({ length: 600 }, (_, index) => `w${index}`);
  const crossed = words.slice(0, 450).map((_, index) => ({
    tokens: words.flatMap((word) => [`x${index}`, word]),
    weight: 1,
  }));
  const again = [crossed[0], crossed.at(-1)];
  const how = { width, tally, buckets: 1 };
  const [early] = await partialsOf([crossed, again, again], how);
  const [ofAgain] = await partialsOf([again], how);
  const [ofCrossed] = await partialsOf([crossed], how);
  expect(early).toHaveLength(ofCrossed.length + 2 * ofAgain.length);
  const result = { leading: 1, limit: 3, minSum: 2 };
  expect(await tuplesOf(early, result)).toEqual(selected(sumsOfWindows([...again, ...again, ...again], how), result));
});

test('a dictionary gives each token one id, in the order of first sight, however it grows', () => {
  const tokens = Array.from({ length: 30_000 }, (_, index) => `${'x'.repeat(index % 15)}${(index * 7919) % 1009}`);
  const ids = new Map([...new Set(tokens)].map((token, index) => [token, index + 1]));
  withKernel((kernel) => {
    const dictionary = new Dictionary(kernel);
    const found = dictionary.internStrings(tokens);
    expect([...kernel.u32s(found, tokens.length)]).toEqual(tokens.map((token) => ids.get(token)));
    expect(dictionary.spell(found, tokens.length)).toEqual(tokens);
  });
});
