import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { report } from '../../src/index.ts';
import { whistler } from '../support/cli.ts';
import { inlineContext, onEveryExecutor } from '../support/executors.ts';
import { csvOf, scratchFolder } from '../support/files.ts';
import { testWithR } from '../support/r.ts';

const files = scratchFolder();
const ctx = inlineContext();
const fixture = (name) => fileURLToPath(new URL(`../fixtures/cases/${name}.csv`, import.meta.url));
const countsOf = async (table) => Object.fromEntries((await table).map(({ token, count }) => [token, count]));

onEveryExecutor((env) => {
  test('a Catalan word is found and counted after its article', async () => {
    const posts = await env.ctx.load(fixture('catalan'), { partitions: 2 });
    expect(await posts.where({ word: 'economia' }).tweetCount()).toBe(3);
    expect(await countsOf(posts.ngramHistogram({ language: 'ca' }))).toMatchObject({
      economia: 3,
      col·laborativa: 1,
    });
  });
});

test('a search finds the other spellings of the apostrophe and of l·l', async () => {
  const posts = await ctx.fromRows(['lʼeconomia del coŀlegi', "l'economia del COĿLEGI", 'col·legi', 'мʼяч']);
  const found = (word) => posts.where({ word }).tweetCount();
  const words = ['economia', 'lʼeconomia', 'col·legi', 'coŀlegi', 'мʼяч'];
  expect(await Promise.all(words.map(found))).toEqual([2, 2, 3, 3, 1]);
});

test('a timeline finds a word after its article', async () => {
  const days = await (await ctx.load(fixture('catalan'))).groupByDate({ tokens: ['economia'] });
  expect(days.map(({ count }) => count)).toEqual([1, 1, 1]);
});

test('tod@s is one word, and no mention', async () => {
  const posts = await ctx.load(fixture('inclusive-spanish'));
  const words = await countsOf(posts.ngramHistogram({ k: 0 }));
  expect([words['tod@s'], words.tod, words.s]).toEqual([2, undefined, undefined]);
  expect(await posts.where({ word: 'Tod@s' }).tweetCount()).toBe(2);
  expect(await countsOf(posts.mentionHistogram())).toEqual({ '@ana': 1 });
});

test.each([
  ['ca', 'economia', "Aquest matí hem parlat de l'economia amb els veïns", 'Demà també parlarem d’economia a la plaça'],
  ['fr', 'économie', "Nous avons parlé de l'économie avec les voisins", 'Il n’y a pas beaucoup d’économie chez nous'],
  ['it', 'economia', "Oggi abbiamo parlato dell'economia con gli amici", 'Anche l’economia della città sta crescendo'],
])('the report detects %s and drops its articles', async (language, word, ...texts) => {
  const path = files.path(`${language}.html`);
  await report(await ctx.load(files.write(csvOf(texts))), path);
  const { stopWords, rankings } = JSON.parse(/id="data">(.*?)<\/script>/s.exec(readFileSync(path, 'utf8'))[1]);
  expect([stopWords.languages, rankings.words[0]]).toEqual([[language], { token: word, count: 2 }]);
});

test.each([{}, { language: 'ca' }, { language: 'fr' }, { language: 'ca', stopwords: ["d'economia"] }])(
  'a network of the top words has the weights of the whole network, with %j',
  async (options) => {
    const texts = ["l'economia port", "d'economia port", "dell'economia port", 'economia port', "economia l'port"];
    const posts = await ctx.load(files.write(csvOf([...texts, 'economia port mar'])));
    const { edges } = await posts.network({ of: 'words', ...options });
    const top = await posts.network({ of: 'words', topNodes: 2, ...options });
    expect(top.edges).toEqual(edges.filter(({ source, target }) => source === 'economia' && target === 'port'));
  },
);

test('a dictionary matches a word after its article, unless it counts as syuzhet does', async () => {
  const posts = await ctx.load(fixture('catalan'));
  const lexicon = files.write('economia,economy\n');
  expect(await posts.emotionHistogram({ lexicon })).toEqual([{ emotion: 'economy', count: 3, sum: 3 }]);
  expect(await posts.emotionHistogram({ lexicon, likeSyuzhet: true })).toMatchObject([{ count: 1 }]);
});

test('a published lexicon matches after an article only in a language that has elisions', async () => {
  const posts = await ctx.fromRows(["l'amour"]);
  const options = { method: 'bing', lexicon: files.write('amour,1\n') };
  const sumIn = async (language) => (await posts.emotionHistogram({ ...options, language }))[0].sum;
  expect([await sumIn('french'), await sumIn('en')]).toEqual([1, 0]);
});

test("each list of a lexicon follows its own language's elisions", async () => {
  const posts = await ctx.fromRows([
    { text: "l'amour", lang: 'fr' },
    { text: "l'amour", lang: 'de' },
  ]);
  const lexicon = files.write('lang,word,value\nfrench,amour,1\ngerman,amour,1\n');
  expect((await posts.emotionHistogram({ method: 'bing', lexicon }))[0]).toMatchObject({ count: 1, sum: 1 });
});

testWithR('the R script for n-grams has the same rules', async () => {
  const texts = ["L’economia d'un col·legi, l'11 l'FMI c'mon d'oli lʼaigua coŀlegi", 'Tod@s l@s niñ@s de @s'];
  const args = ['ngrams', files.write(csvOf(texts)), '--language', 'ca,fr'];
  const [native, inR] = await Promise.all([whistler(args), whistler([...args, '--extractor', 'r'])]);
  expect(native.stdout).toContain('col·legi');
  expect(inR.stdout).toBe(native.stdout);
});
