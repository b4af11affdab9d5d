import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { outcomeOf, reader } from './reading.ts';

const { ctx, files, load } = reader();
const ROWS = [Infinity, -Infinity, 1.5].map((ratio) => ({ text: 'a post', ratio }));
const FROM_PYTHON = ROWS.map(({ ratio }) => `{"text": "a post", "ratio": ${ratio}}`);

async function copyIn(format) {
  await (await ctx.fromRows(ROWS)).write(files.path(`posts.${format}`));
  return ctx.load(files.path(`posts.${format}`));
}

test.each([
  ['rows', () => ctx.fromRows(ROWS)],
  ['Arrow', () => copyIn('arrow')],
  ['Parquet', () => copyIn('parquet')],
  ["Python's JSON Lines", () => load(FROM_PYTHON.join('\n'))],
  ["Python's JSON", () => load(`{"data": [${FROM_PYTHON}]}`)],
])('infinity stays a number in %s', async (_, open) => {
  const posts = await open();
  expect(await outcomeOf(posts)).toMatchObject({ posts: ROWS, codes: [] });
  expect(await posts.where({ columns: { ratio: { '>': 1 } } }).tweetCount()).toBe(2);
});

test.each([
  ['rows', () => ctx.fromRows([{ text: 'a post', ratios: [1, -Infinity, Infinity] }])],
  ['JSON', () => load('{"text": "a post", "ratios": [1.0, -Infinity, 2e400]}')],
])('a list with infinity from %s is valid JSON', async (_, open) => {
  const [{ ratios }] = await (await open()).page();
  expect(JSON.parse(ratios)).toEqual([1, -Infinity, Infinity]);
});

test.each(['json', 'jsonl'])('a copy in %s has null for infinity, with a warning', async (format) => {
  const writing = (await ctx.fromRows(ROWS)).write(files.path(`posts.${format}`));
  await writing;
  expect(readFileSync(files.path(`posts.${format}`), 'utf8').match(/"ratio":null/g)).toHaveLength(2);
  expect(writing.warnings).toMatchObject([{ code: 'LOST_INFINITIES', count: 2, lines: [1, 2] }]);
});

test('an infinite weight counts as a missing one, and does not fail a strict run', async () => {
  const query = (await load(FROM_PYTHON.join('\n'), { strict: true })).ngramHistogram({ n: 2, weight: 'ratio' });
  expect([await query, query.warnings]).toMatchObject([[{ count: 1.5 }], [{ code: 'MISSING_WEIGHTS', count: 2 }]]);
});

test.each([
  ['json', [{ code: 'LOST_INFINITIES', count: 2 }]],
  ['jsonl', [{ code: 'LOST_INFINITIES', count: 2 }]],
  ['csv', []],
])('a sorted list in %s warns if it loses infinity', async (format, warnings) => {
  const writing = (await ctx.fromRows(ROWS)).list({ sort: 'ratio' }).write(files.path(`sorted.${format}`));
  await writing;
  expect(writing.warnings).toMatchObject(warnings);
});
