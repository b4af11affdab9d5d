import { createRequire } from 'node:module';
import { describe, expect, test } from 'vitest';
import { sampleCsv } from '../../sample/generate.ts';
import { duckdb } from '../support/duckdb.ts';
import { inlineContext, onEveryExecutor } from '../support/executors.ts';
import { all, csvOf, scratchFolder } from '../support/files.ts';

const { write } = scratchFolder();
const ctx = inlineContext();
const load = (posts) => ctx.load(write(csvOf(posts)));
const spelt = ({ edges }) => edges.map(({ source, target, weight }) => `${source} ${target} ${weight}`);

const extra = ['@Ana hola @ana @Luis #a #A', '@luis @luis yes', 'RT @Ana: hola', 'no one'].flatMap((text) =>
  ['Luis', '@ana', ''].map((author) => `0,2025-03-01,${author},es,0,${text}\n`),
);
const sample = write(sampleCsv() + extra.join(''));

const TARGETS = {
  'author-mention': String.raw`regexp_extract_all(lower(text), '@\w+')`,
  'author-retweet': String.raw`list_transform(regexp_extract_all(text, '^RT (@\w+)', 1), name -> lower(name))`,
  'author-reply': String.raw`regexp_extract_all(lower(text), '^@\w+')`,
  'author-hashtag': String.raw`regexp_extract_all(lower(text), '#[\pL\d]+')`,
};
const edgesSql = (of) => `
  SELECT source, target, count(*) AS weight FROM (
    SELECT '@' || ltrim(lower(author), '@') AS source, unnest(list_distinct(${TARGETS[of]})) AS target
    FROM read_csv('${sample}') WHERE author IS NOT NULL)
  GROUP BY ALL ORDER BY source, target`;

onEveryExecutor((env) => {
  test.each(Object.keys(TARGETS))('%s agrees with DuckDB', async (of) => {
    const expected = await duckdb(edgesSql(of));
    expect(expected.length).toBeGreaterThan(3);
    const posts = await env.ctx.load(sample, { partitions: 5 });
    expect(await all(posts.network({ of }).rows())).toEqual(expected);
  });

  test('pruned networks and their nodes do not depend on partitions', async () => {
    const nodesOf = (context, posts) =>
      context.compute(
        ['words', 'author-mention', 'author-hashtag'].map((of) =>
          posts.network({ of, topNodes: 60, minWeight: 2, largestComponent: true }).nodes({ seed: 3 }),
        ),
      );
    const expected = await nodesOf(ctx, await ctx.load(sample));
    for (const nodes of expected) expect(nodes.length).toBeGreaterThan(20);
    expect(await nodesOf(env.ctx, await env.ctx.load(sample, { partitions: 7 }))).toEqual(expected);
  });
});

describe('pruning', () => {
  const texts = ['#a #b', '#a #b', '#a #b #c', '#c #d', '#x #y', '#y #z', '#z #w', '#w #v', '#solo', '#solo', '#solo'];
  test.each([
    [{ minWeight: 2 }, ['#a #b 3']],
    [{ topNodes: 4 }, ['#a #b 3', '#a #c 1', '#b #c 1']],
    [{ largestComponent: true }, ['#v #w 1', '#w #z 1', '#x #y 1', '#y #z 1']],
    [{ largestComponent: true, topNodes: 7 }, ['#a #b 3', '#a #c 1', '#b #c 1']],
    [{ largestComponent: true, minWeight: 9 }, []],
  ])('%j', async (options, expected) => {
    expect(spelt(await (await load(texts)).hashtagCoonet(options))).toEqual(expected);
  });

  test('the top words have the edges that they have in the whole network', async () => {
    const posts = await ctx.load(sample);
    const words = await posts.ngramHistogram({ k: 30, countPosts: true, language: 'es' });
    const top = new Set(words.map(({ token }) => token));
    const { edges } = await posts.network({ of: 'words', language: 'es' });
    expect((await posts.network({ of: 'words', language: 'es', topNodes: 30 })).edges).toEqual(
      edges.filter(({ source, target }) => top.has(source) && top.has(target)),
    );
  });

  test('an account ranks by what it wrote and by what names it, together', async () => {
    const rows = ['a @b', 'a @c', 'a @b', 'b @c', 'b @a', 'd @c', 'd x', 'd x'].map((post) => post.split(' '));
    const posts = await load(rows.map(([author, text]) => ({ author, text })));
    expect(spelt(await posts.network({ of: 'author-mention', topNodes: 2 }))).toEqual(['@a @b 2', '@b @a 1']);
  });
});

test('the nodes of a worked example', async () => {
  const rows = ['a @b', 'a @c', 'b @c', 'c @a'].map((post) => post.split(' '));
  const network = (await load(rows.map(([author, text]) => ({ author, text })))).network({ of: 'author-mention' });
  // a = 0.05 + 0.85 c, b = 0.05 + 0.85 a / 2 and c = 0.05 + 0.85 (a / 2 + b).
  expect(await network.nodes()).toMatchObject([
    { node: '@a', frequency: 3, degree: 3, inDegree: 1, outDegree: 2, pagerank: expect.closeTo(686 / 1769, 5) },
    { node: '@c', frequency: 3, degree: 3, inDegree: 2, outDegree: 1, pagerank: expect.closeTo(703 / 1769, 5) },
    { node: '@b', frequency: 2, degree: 2, inDegree: 1, outDegree: 1, pagerank: expect.closeTo(380 / 1769, 5) },
  ]);
  expect((await network).graph.type).toBe('directed');
});

test('communities are numbered by size', async () => {
  const nodes = await (await load(['#a #b #c', '#a #b #c', '#w #x #y #z', '#c #w'])).hashtagCoonet().nodes();
  const communities = Object.fromEntries(nodes.map(({ node, community }) => [node[1], community]));
  expect(communities).toEqual({ a: 1, b: 1, c: 1, w: 0, x: 0, y: 0, z: 0 });
});

test('a network without edges has no nodes', async () => {
  expect(await (await load(['#a'])).hashtagCoonet().nodes()).toEqual([]);
});

test("words named like an object's members are nodes like any other", async () => {
  const network = (await load(['el buen constructor vino', 'constructor malo'])).network({
    of: 'words',
    language: 'es',
  });
  const { graph } = await network;
  expect(graph.neighbors('constructor')).toEqual(['buen', 'malo', 'vino']);
  const ranks = createRequire(import.meta.url)('graphology-metrics/centrality/pagerank')(graph);
  const [first] = await network.nodes();
  expect(first).toMatchObject({ node: 'constructor', degree: 3, pagerank: expect.closeTo(ranks.constructor, 4) });
});

test('wrong options and missing columns are named', async () => {
  const posts = await load(['#a #b']);
  expect(() => posts.network({ of: 'people' })).toThrow(/of must be one of hashtags, mentions, words/);
  expect(() => posts.network({ language: 'es' })).toThrow(/With stop words, of must be one of words/);
  expect(() => posts.hashtagCoonet({ of: 'words' })).toThrow(/has no option "of"/);
  expect(() => posts.network({ topNodes: 0 })).toThrow(/topNodes/);
  await expect(posts.network({ of: 'author-reply' })).rejects.toThrow(/no author column/);
});
