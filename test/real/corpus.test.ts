import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { stopWordsFor } from '../../src/text/stop-words.ts';
import * as tables from '../oracles/tables.ts';
import * as text from '../oracles/text.ts';
import { inlineContext, onEveryExecutor } from '../support/executors.ts';
import { scratchFolder } from '../support/files.ts';
import { readTable, realFile, unpackedCorpus } from '../support/real-data.ts';
import { extract } from '../support/tokens.ts';

const corpus = scratchFolder().write(unpackedCorpus());
const ctx = inlineContext();

const expected = (name) =>
  readTable(`corpus/expected-${name}.csv`).map(({ token, count }) => ({ token, count: Number(count) }));
const totals = ({ edges }) => [edges.length, edges.reduce((sum, { weight }) => sum + weight, 0)];

onEveryExecutor((env) => {
  test.each([1, 2, 37])('the corpus gives its known tables in %i partitions', async (partitions) => {
    const posts = await env.ctx.load(corpus, { partitions, strict: true });
    const result = await env.ctx.compute({
      count: posts.tweetCount(),
      hashtags: posts.hashtagHistogram({ k: 0 }),
      mentions: posts.mentionHistogram({ k: 0 }),
      hashtagNetwork: posts.hashtagCoonet(),
      mentionNetwork: posts.mentionCoonet(),
    });
    expect(result.count).toBe(250_000);
    expect(result.hashtags).toEqual(expected('hashtags'));
    expect(result.mentions).toEqual(expected('mentions'));
    expect(totals(result.hashtagNetwork)).toEqual([30_973, 54_047]);
    expect(totals(result.mentionNetwork)).toEqual([47_301, 82_375]);
  });
});

test("real posts' bigrams agree with the plain version", async () => {
  const path = realFile('reference/posts-5k.csv');
  const texts = parse(readFileSync(path), { columns: true }).map((post) => text.normalize(post.text));
  const bigrams = await (await ctx.load(path)).ngramHistogram({ n: 2, k: 0 });
  expect(bigrams).toEqual(tables.histogram(texts.map((post) => tables.windows(text.words(post), 2))));
});

test.each(['english', 'spanish'])("the %s stop words include all of NLTK's", (language) => {
  const current = readFileSync(realFile(`reference/stopwords/${language}`), 'utf8')
    .trim()
    .split('\n');
  expect(stopWordsFor([language], [])).toEqual(expect.arrayContaining(current));
});

const conformance = parseYaml(readFileSync(realFile('conformance/twitter-text-extract.yml'), 'utf8')).tests;

test.each([
  ['hashtags', 'hashtags', '#'],
  ['hashtags_from_astral', 'hashtags', '#'],
  ['hashtags_with_indices', 'hashtags', '#'],
  ['mentions', 'mentions', '@'],
  ['mentions_with_indices', 'mentions', '@'],
])("twitter-text's %s cases pass", (section, kind, sign) => {
  const cases = conformance[section];
  const token = (item) => `${sign}${item.hashtag ?? item.screen_name ?? item}`.normalize('NFC').toLowerCase();
  expect(cases.length).toBeGreaterThan(0);
  expect(
    extract(
      { kind },
      cases.map((each) => each.text),
    ),
  ).toEqual(cases.map((each) => each.expected.map(token)));
});
