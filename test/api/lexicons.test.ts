// The lexicons here are made up, in the layouts of the real ones.
import { expect, test } from 'vitest';
import { inlineContext, onEveryExecutor } from '../support/executors.ts';
import { csvOf, scratchFolder } from '../support/files.ts';

const files = scratchFolder();
const ctx = inlineContext();

/** The rows that are not zero, as `emotion count sum`. */
async function tally(posts, content, options = {}) {
  const dataset = await ctx.load(files.write(csvOf(posts)));
  const query = dataset.emotionHistogram({
    lexicon: content === undefined ? content : files.write(content),
    ...options,
  });
  const rows = (await query).filter(({ count, sum }) => count !== 0 || sum !== 0);
  return [...rows.map((row) => Object.values(row).join(' ')), ...query.warnings.map(({ code }) => code)];
}

onEveryExecutor((env) => {
  test.each([1, 5])('a sum that rounding would change is exact in %i partitions', async (partitions) => {
    const lexicon = files.write('big,x,1e17\nsmall,x,0.1\nminus,x,-1e17\n');
    const posts = await env.ctx.load(files.write(csvOf(['big', ...Array(30).fill('small'), 'minus'])), { partitions });
    expect(await posts.emotionHistogram({ lexicon })).toEqual([{ emotion: 'x', count: 31, sum: 3 }]);
  });
});

test('afinn needs no file, and goes by the language of each post', async () => {
  const posts = ['This is good, good but sad', 'It does not work', 'Es un día muy triste'];
  expect(await tally(posts, undefined, { method: 'afinn' })).toEqual(['negative 3 7', 'positive 1 6']);
});

test.each([
  [
    'weights and repeats',
    'word,category,weight\nsol,Luz,2.5\nsol,calor\n',
    ['Sol y sol', 'solo'],
    ['calor 1 2', 'luz 1 5'],
  ],
  ['accents', 'ÁRBOL,a\nnin\u0303o,b\n', ['árbol arbol', 'nino NIÑO', 'a\u0301rbol'], ['a 2 2', 'b 1 1']],
  [
    'prefixes, the closest match first',
    'viol*,a\nviolen*,a,3\nviolin,a,0\nvi*,b\n',
    ['viola violent violin v'],
    ['a 1 4', 'b 1 3'],
  ],
  [
    'phrases',
    'climate chang*,a\nchange,b\nclimate,c\n',
    ['climate-change', 'climate. Change', 'climate'],
    ['c 2 2', 'a 1 1', 'b 1 1'],
  ],
  [
    'hashtags and emoji',
    '#vote,a\nvote,b\n👍,c\n:),c\n',
    ['#Vote vote @vote t.co/vote 👍🏿 :)'],
    ['a 1 1', 'b 1 2', 'c 1 2'],
  ],
  ['other scripts', '天気,a\nДень,b\n', ['今日はいい天気です', 'хороший день'], ['a 1 1', 'b 1 1']],
  ['a spreadsheet', '\ufeffword;category;weight\r\n"yes; sir";a;0,5\r\n\r\n', ['Yes; sir'], ['a 1 0.5']],
  ['repeated rows', 'sun,a,1\nSun,a,3\n', ['sun'], ['a 1 2']],
  ['languages', 'lang,word,category\nfr,pain,food\nen,pain,hurt\n', [{ lang: 'fr', text: 'pain' }], ['food 1 1']],
])('a dictionary with %s', async (_, content, posts, expected) => {
  expect(await tally(posts, content)).toEqual(expected);
});

const WORD_LEVEL = '\nstorm\tanger\t1\nstorm\tfear\t1\nstorm\tjoy\t0\ngift\tjoy\t1\n';
const WIDE = [
  'English Word\tanger\tanticipation\tdisgust\tfear\tjoy\tnegative\tpositive\tsadness\tsurprise\ttrust\tFrench\tSpanish',
  'storm\t1\t0\t0\t1\t0\t0\t0\t0\t0\t0\torage\ttormenta',
  'tempest\t1\t0\t0\t0\t0\t0\t0\t0\t0\t0\t"tempête\ttormenta',
  'glee\t0\t0\t0\t0\t1\t0\t0\t0\t0\t0\tjoie\talegría',
].join('\n');
const FROM_R = `"","lang","word","sentiment","value"
"1","english","storm","anger",1
"2","spanish","tormenta","anger",1
"3","spanish","tormenta","anger",1
"4","spanish","alegría","joy",1
"5","spanish","a","trust",1
"6","spanish","Dios","fear",1
`;
const POSTS = [
  { lang: 'en', text: 'A storm, a storm' },
  { lang: 'es', text: 'Tormenta tormenta de alegría, Dios' },
  { lang: 'fr', text: 'Quel orage' },
];

test.each([
  ['word-level', WORD_LEVEL, {}, ['anger 1 2', 'fear 1 2', 'UNSCORED_LANGUAGE']],
  [
    'word-level, in a language that it lacks',
    WORD_LEVEL,
    { language: 'es' },
    ['anger 1 2', 'fear 1 2', 'LEXICON_LANGUAGE'],
  ],
  ['multi-language', WIDE, {}, ['anger 2 4', 'fear 2 4', 'joy 1 1', 'UNSCORED_LANGUAGE']],
  ['multi-language, in French', WIDE, { language: 'french' }, ['anger 1 1', 'fear 1 1']],
  ['saved from R', FROM_R, { language: 'es' }, ['anger 1 2', 'fear 1 1', 'joy 1 1', 'trust 1 2']],
  // A repeated word counts once, repeated rows add up, "alegría" falls into "alegr" and "a", and "Dios" never matches.
  ['counted like syuzhet', FROM_R, { language: 'spanish', likeSyuzhet: true }, ['trust 2 2', 'anger 1 2']],
  ['counted like syuzhet, in its default language', FROM_R, { likeSyuzhet: true }, ['anger 1 1']],
])('nrc: %s', async (_, content, options, expected) => {
  expect(await tally(POSTS, content, { method: 'nrc', ...options })).toEqual(expected);
});

test('bing and syuzhet split values by their sign', async () => {
  const content = '"","word","value"\n"1","a+",1\n"2","amp",0.25\n"3","wellmade",0.5\n"4","bad",-0.75\n';
  const posts = [{ lang: 'en', text: 'a bad &amp; bad well-made A+' }];
  expect(await tally(posts, content, { method: 'bing' })).toEqual(['negative 1 1.5', 'positive 1 1']);
  expect(await tally(posts, content, { method: 'bing', likeSyuzhet: true })).toEqual([
    'negative 1 0.75',
    'positive 1 0.25',
  ]);
  expect(await tally(posts, content, { method: 'syuzhet', likeSyuzhet: true })).toEqual([
    'negative 1 0.75',
    'positive 1 0.75',
  ]);
});

test.each([
  ['sun,a\n\nmoon\n', {}, /line 3: expected a word, its category/],
  ['sun,a,much\n', {}, /line 1: the weight "much" is not a number/],
  ['sun,a\nmoon,b,1,2\n', {}, /line 2: expected/],
  ['sun,a\n"moon,b\nstar,c\n', {}, /line 2: a quote is not closed/],
  ['sun,a\nmoon,2\n', {}, /line 2: expected a category/],
  ['*ing,a\n', {}, /line 1: .* can only end a word/],
  ['sun,a\n@ana,b\n', {}, /line 2: "@ana" could never match/],
  [Buffer.from('sun,a\nni\xf1o,b\n', 'latin1'), {}, /line 2: the text is not UTF-8/],
  ['\n', {}, /the file is empty/],
  ['word,category\n', {}, /no entries/],
  ['sun,weather\n', { method: 'nrc' }, /line 1: nrc has no category "weather"/],
  ['word,value\nsun,1\n', { method: 'nrc' }, /not NRC/],
  [`${WIDE}\nshort\t1`, { method: 'nrc' }, /line 5: /],
])('the malformed lexicon %j is refused', async (content, options, message) => {
  await expect(tally(['sun'], content, options)).rejects.toMatchObject({
    code: 'BAD_LEXICON',
    message: expect.stringMatching(message),
  });
});

test('a category cannot replace the text of the posts', async () => {
  const posts = await ctx.load(files.write(csvOf(['sun'])));
  expect(() => posts.withEmotions({ lexicon: files.write('sun,text\n') })).toThrow(/would replace/);
});
