import { expect, test } from 'vitest';
import { languageCode } from '../../src/text/scoring/language-codes.ts';
import { polarityOf } from '../../src/text/scoring/model-scorer.ts';
import { inlineContext, onEveryExecutor } from '../support/executors.ts';
import { all, csvOf, scratchFolder } from '../support/files.ts';

const files = scratchFolder();
const ctx = inlineContext();
const load = (posts) => ctx.load(files.write(csvOf(posts)));
const scoresOf = async (posts, options) =>
  (await all((await load(posts)).sentimentRange(options).rows())).map(({ score }) => score);

const TEXTS = [
  'Qué día tan maravilloso, gracias a todos #fiesta',
  'Odio este tráfico, es una vergüenza #atasco',
  'El tren sale de Madrid a las ocho',
  'I am so scared of the storm #weather',
  'What a lovely surprise, thank you',
  'Je ne sais pas ce que nous allons faire demain',
  'The report has twelve pages',
];
const POSTS = Array.from({ length: 300 }, (_, id) => ({
  id,
  date: `2020-03-0${[1, 2, 4][id % 3]}T12:00Z`,
  text: `${TEXTS[id % TEXTS.length]} ${['😊', '😭', '!', '', '😡'][id % 5]}`,
}));
const mixed = files.write(csvOf(POSTS));
const FRENCH_POSTS = POSTS.filter(({ text }) => text.startsWith('Je')).length;

const everything = (context, posts) =>
  context.compute({
    days: posts.sentimentByDate(),
    emotions: posts.emotionHistogram(),
    afinn: posts.emotionHistogram({ method: 'afinn' }),
    angriest: posts.sentimentRange({ max: 0.2 }).hashtagHistogram(),
    scored: posts.sentimentRange().withEmotions().page({ limit: 300 }),
  });

onEveryExecutor((env) => {
  test.each([1, 7])('results and warnings are the same in %i partitions', async (partitions) => {
    const query = everything(env.ctx, await env.ctx.load(mixed, { partitions }));
    expect(await query).toEqual(await everything(ctx, await ctx.load(mixed)));
    expect(query.warnings).toMatchObject([
      { code: 'UNSCORED_LANGUAGE', count: FRENCH_POSTS, lines: [7, 14, 21, 28, 35] },
    ]);
  });
});

test('periods and the histogram sum up the scores of the posts', async () => {
  const { days, emotions, angriest, scored } = await everything(ctx, await ctx.load(mixed));
  expect(scored).toHaveLength(POSTS.length - FRENCH_POSTS);
  expect(angriest.map(({ token }) => token).sort()).toEqual(['#atasco', '#weather']);
  expect(days.map(({ date }) => date)).toEqual(['2020-03-01', '2020-03-02', '2020-03-03', '2020-03-04']);
  for (const day of days) {
    const scores = scored.filter(({ date }) => date.toISOString().startsWith(day.date)).map(({ score }) => score);
    expect(day).toMatchObject({
      date: day.date,
      mean: scores.length === 0 ? null : expect.closeTo(scores.reduce((sum, score) => sum + score) / scores.length, 10),
      negative: scores.filter((score) => score < 0.4).length,
      neutral: scores.filter((score) => score >= 0.4 && score <= 0.6).length,
      positive: scores.filter((score) => score > 0.6).length,
    });
  }
  expect(emotions).toHaveLength(10);
  expect(emotions).toEqual(emotions.toSorted((left, right) => right.count - left.count));
});

test("the histogram counts an emotion's likeliest posts, and adds up their probabilities", async () => {
  const posts = await ctx.load(mixed);
  const scored = await all(posts.withEmotions({ language: 'es' }).rows());
  const rows = await posts.emotionHistogram({ language: 'es' });
  for (const { emotion, count, sum } of rows) {
    const likeliest = scored.map((post) => post[emotion]).sort((left, right) => right - left);
    expect(likeliest.slice(0, count).reduce((total, value) => total + value, 0)).toBeCloseTo(sum, 8);
  }
  expect(rows[0].count).toBeGreaterThan(0);
  expect(rows[0].count).toBeLessThan(scored.length);
});

test.each([
  ['es', 'La comida es buena', 'La comida no es buena', 'El informe tiene doce páginas', 'hoy es jueves'],
  ['en', 'The food is good', "The food isn't good", 'The report has twelve pages', 'today is Thursday'],
])('in %s, negation and emoji count, and a plain statement is neutral', async (language, good, denied, plain, day) => {
  const scores = await scoresOf([good, denied, plain, `${day} 😍`, `${day} 😡`, 'https://example.org/sad'], {
    language,
  });
  expect(scores.map((score) => (score < 0.4 ? '-' : score > 0.6 ? '+' : '0')).join('')).toBe('+-0+-0');
  expect(scores.at(-1)).toBe(0.5);
});

test.each([
  ['Tengo pánico de volar, me aterra', 'fear'],
  ['Estoy muy triste, no paro de llorar', 'sadness'],
  ['That smell is revolting and gross', 'disgust'],
  ['I am furious with these idiots', 'anger'],
])('%s shows %s most', async (text, emotion) => {
  const [{ id, text: _, negative, positive, ...chances }] = await (await load([text])).withEmotions().page();
  expect(chances[emotion]).toBe(Math.max(...Object.values(chances)));
});

test('the interval includes both ends', async () => {
  const [score] = await scoresOf(TEXTS);
  expect(await scoresOf(TEXTS, { min: score, max: score })).toEqual([score]);
});

test('a given language beats the column, which beats detection', async () => {
  const text = 'Odio este tráfico';
  const [[spanish], [english]] = await Promise.all(['spanish', 'en'].map((language) => scoresOf([text], { language })));
  expect(spanish).not.toBe(english);
  const posts = ['en', 'ES-mx', '', 'und', 'fr'].map((lang) => ({ lang, text }));
  expect(await scoresOf(posts)).toEqual([english, spanish, spanish, spanish]);
  expect(await scoresOf(posts, { language: 'es' })).toEqual(Array(5).fill(spanish));
});

test('posts in other languages get no emotions, and posts without words do', async () => {
  const others = [
    'Eu não gosto muito desse filme',
    'Non so che cosa faremo domani',
    'Das ist ein schöner Tag',
    'Это хороший день',
    '今日はいい天気',
  ];
  const query = (await load([...others, '😭'])).withEmotions().page();
  expect((await query).map(({ sadness }) => sadness !== null)).toEqual([...others.map(() => false), true]);
  expect(query.warnings).toMatchObject([{ code: 'UNSCORED_LANGUAGE', count: others.length }]);
});

test.each([
  ['pt', 'A comida é muito boa', 'A comida não é boa', 'Que filme horrível, odiei'],
  ['de', 'Das Essen ist sehr gut', 'Das Essen ist nicht gut', 'Was für ein schrecklicher Film'],
  ['ar', 'الطعام جميل ورائع', 'هذا الطعام ليس جيد', 'فيلم سيء وفاشل'],
])('%s has polarity, whether the file names it or it is detected', async (lang, ...texts) => {
  const scores = await scoresOf(texts.map((text) => ({ lang, text })));
  expect(scores.map(polarityOf)).toEqual(['positive', 'negative', 'negative']);
  expect(await scoresOf(texts)).toEqual(scores);
  expect(await scoresOf(texts, { language: lang })).toEqual(scores);
});

test('a German word is not scored as another that it resembles', async () => {
  const texts = [
    'Die Flüchtlinge',
    'Die Qualität',
    'Die Verantwortung',
    'Die Bedeutung',
    'Klaus und Barbara',
    'Sie fordern',
  ];
  for (const score of await scoresOf(texts, { language: 'de' })) expect(Math.abs(score - 0.5)).toBeLessThan(0.15);
  const alike = ['Das ist schön', 'Das ist schon', 'Das ist schon schön', 'Die Hoffnungslosigkeit'];
  const polarities = (await scoresOf(alike, { language: 'de' })).map(polarityOf);
  expect(polarities).toEqual(['positive', 'neutral', 'positive', 'negative']);
});

test('a post with polarity but no emotions is reported, and is in no total of emotions', async () => {
  const posts = await load([
    { lang: 'pt', kind: 'a', text: 'Estou muito triste' },
    { lang: 'es', kind: 'a', text: 'Estoy muy triste, no paro de llorar' },
  ]);
  const query = ctx.compute({
    scored: posts.sentimentRange().withEmotions().page(),
    totals: posts.emotionHistogram({ by: 'kind' }),
  });
  const { scored, totals } = await query;
  expect(scored[0].score).toBeLessThan(0.4);
  expect(scored[0]).toMatchObject({ sadness: null, negative: null });
  expect(totals.find(({ emotion }) => emotion === 'sadness')).toMatchObject({ count: 1, share: 1 });
  expect(query.warnings).toMatchObject([
    { code: 'UNSCORED_LANGUAGE', count: 1, message: expect.stringContaining('has polarity but no emotions') },
  ]);
});

test('a language is known by its codes and names', () => {
  const written = ['es', 'ES', 'es_AR', 'spa', 'Spanish', 'español', '["es","en"]'];
  expect(new Set(written.map(languageCode))).toEqual(new Set(['es']));
  expect(['in', 'Portuguese', 'qme', 'NA', ''].map(languageCode)).toEqual([
    'id',
    'pt',
    undefined,
    undefined,
    undefined,
  ]);
});

test("a file's own score is kept under another name, with a warning", async () => {
  const query = (await load([{ text: 'I love it', score: 41, score_2: 'taken' }])).sentimentRange().page();
  const [post] = await query;
  expect(post).toMatchObject({ score_2: 'taken', score_3: '41' });
  expect(post.score).toBeGreaterThan(0.6);
  expect(query.warnings).toMatchObject([{ code: 'RENAMED_COLUMN', message: expect.stringContaining('"score_3"') }]);
});

test('no posts give no periods, and every emotion with a count of 0', async () => {
  const none = (await ctx.load(mixed)).rangeByDates('2021-01-01');
  expect(await none.sentimentByDate()).toEqual([]);
  expect((await none.emotionHistogram()).map(({ count, sum }) => count + sum)).toEqual(Array(10).fill(0));
});

test.each([
  ['sentimentRange', { min: 0.8, max: 0.2 }, /min \(0.8\) is above max \(0.2\)/],
  ['sentimentRange', { max: 20 }, /max must be a number from 0/],
  ['sentimentRange', { min: '0.5' }, /min must be a number/],
  ['sentimentRange', { language: 'fr' }, /language must be one of en .*ar \(arabic\)/],
  ['sentimentRange', { language: 'es,en' }, /language must be one of/],
  ['withEmotions', { language: 'pt' }, /one of en \(english\), es \(spanish\), or be left out/],
  ['sentimentByDate', { by: ['month', 'year'] }, /by must be a period/],
  ['emotionHistogram', { method: 'vader' }, /method must be one of model, afinn/],
  ['emotionHistogram', { method: 'afinn', language: 'fr' }, /one that the lexicon has \(en, es\)/],
  ['emotionHistogram', { method: 'model', lexicon: 'words.csv' }, /uses no lexicon/],
  ['emotionHistogram', { method: 'nrc' }, /saifmohammad.*get_sentiment_dictionary\("nrc"\)/],
  ['withEmotions', { method: 'bing' }, /get_sentiment_dictionary\("bing"\)/],
])('%s refuses %j', async (method, options, message) => {
  const posts = await ctx.load(mixed);
  expect(() => posts[method](options)).toThrow(
    expect.objectContaining({ code: 'INVALID_OPTION', message: expect.stringMatching(message) }),
  );
});
