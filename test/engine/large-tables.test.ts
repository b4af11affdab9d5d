import { mkdirSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { Context } from '../../src/index.ts';
import { scratchFolder } from '../support/files.ts';
import { distinctWordsCsv } from '../support/large.ts';

const files = scratchFolder();
afterEach(() => vi.unstubAllEnvs());

test('more distinct bigrams than a Map can hold', async () => {
  // Each line pairs one word with every word of another list, in both orders.
  const others = Array.from({ length: 2920 }, (_, index) => `b${index.toString(36)}`);
  const lines = others.map((_, index) => others.map((other) => `a${index.toString(36)} ${other}`).join(' '));
  const path = files.write(`text\nred fox\n${lines.join('\n')}\nred fox\nred fox\n`);
  expect(2920 * (2 * 2920 - 1)).toBeGreaterThan(17e6);
  await using ctx = new Context();
  expect(await (await ctx.load(path)).ngramHistogram({ n: 2, k: 2 })).toEqual([
    { token: 'red fox', count: 3 },
    { token: 'a0 b0', count: 1 },
  ]);
});

test('where tokens hardly repeat, a task renews its dictionary, and stop words and groups still apply', async () => {
  const lines = distinctWordsCsv(24_000, 40).trim().split('\n').slice(1);
  const rows = lines.map(
    (line, index) => `${index % 2 ? 'ana' : 'bo'},${line}${index % 50 < 2 ? ' red the fox red fox' : ''}`,
  );
  await using ctx = new Context({ scheduler: 'sync' });
  const posts = await ctx.load(files.write(`author,text\n${rows.join('\n')}\n`), { partitions: 1 });
  const counts = await posts.ngramHistogram({ n: 2, k: 2, by: 'author', stopwords: ['the'] });
  expect(counts.map(({ group, token, count }) => `${group} ${token} ${count}`)).toEqual([
    'ana red fox 960',
    'ana fox red 480',
    'bo red fox 960',
    'bo fox red 480',
  ]);
});

test('single words that hardly repeat are counted exactly once their table only lists them', async () => {
  const lines = distinctWordsCsv(12_000, 40).trim().split('\n').slice(1);
  const texts = lines.map((line, index) => (index % 100 === 0 ? `${line} red fox red` : line));
  await using ctx = new Context({ scheduler: 'sync' });
  const posts = await ctx.load(files.write(`text\n${texts.join('\n')}\n`), { partitions: 1 });
  expect((await posts.ngramHistogram({ k: 3 })).map(({ count }) => count)).toEqual([240, 120, 1]);
});

test.each(['sync', 'threads', 'processes'])('past the memory limit, %s spills and stays exact', async (scheduler) => {
  const folder = files.path(`spills-${scheduler}`);
  mkdirSync(folder);
  vi.stubEnv('TMPDIR', folder);
  const repeated = distinctWordsCsv(500, 40).slice('text\n'.length);
  const path = files.write(distinctWordsCsv(30_000, 40) + repeated);
  const queries = (posts) => [
    posts.ngramHistogram({ n: 2, k: 25_000 }),
    posts.ngramHistogram({ k: 5 }),
    posts.tweetCount(),
  ];

  await using roomy = new Context();
  const expected = await roomy.compute(queries(await roomy.load(path)));
  expect(expected[0].filter(({ count }) => count === 2)).toHaveLength(500 * 39);

  const tight = new Context({ scheduler, workers: 1, memoryLimit: '128MB' });
  const spilled = () =>
    readdirSync(folder, { recursive: true }).map((name) => statSync(join(folder, name)).mode & 0o777);
  const modes = new Set();
  const onProgress = ({ stage }) => stage === 'merging' && spilled().map((mode) => modes.add(mode));
  const posts = await (await tight.load(path, { partitions: 3 })).persist();
  expect(await tight.compute(queries(posts)).run({ onProgress })).toEqual(expected);
  expect(modes).toEqual(new Set([0o700, 0o600]));
  posts.unpersist();
  expect(spilled()).toEqual([0o700]);
  await tight.close();
  expect(spilled()).toEqual([]);
});
