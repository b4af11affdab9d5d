import { existsSync, readFileSync } from 'node:fs';
import { parseHTML } from 'linkedom';
import { SaxesParser } from 'saxes';
import stringWidth from 'string-width';
import { beforeAll, expect, test } from 'vitest';
import { sampleCsv } from '../../sample/generate.ts';
import { Query } from '../../src/api/query.ts';
import { chooseFigure } from '../../src/charts/figures/choose.ts';
import { terminalPlot } from '../../src/charts/figures/terminal.ts';
import type { TweetDataset } from '../../src/index.ts';
import { whistler } from '../support/cli.ts';
import { inlineContext } from '../support/executors.ts';
import { csvOf, scratchFolder } from '../support/files.ts';

const { write, path } = scratchFolder();
const ctx = inlineContext();
const sample = write(sampleCsv());
let posts: TweetDataset;
let few: TweetDataset;
beforeAll(async () => {
  posts = await ctx.load(sample);
  few = await posts.sample({ size: 400 }).persist();
});

async function drawn(query) {
  const run = query.write(path('figure.svg'));
  await run;
  const source = readFileSync(path('figure.svg'), 'utf8');
  expect(source).not.toMatch(/var\(|NaN|undefined|Infinity|currentColor/);
  const { document } = parseHTML(source);
  const all = (selector) => [...document.querySelectorAll(selector)];
  const numbers = (selector, name) => all(selector).map((element) => Number(element.getAttribute(name)));
  return { all, numbers, texts: all('text').map((text) => text.textContent), warnings: run.warnings };
}

async function pngOf(query) {
  const run = query.write(path('figure.png'));
  await run;
  return { bytes: readFileSync(path('figure.png')), codes: run.warnings.map(({ code }) => code) };
}

/** Expects lengths on the page to be the values, all scaled alike. */
function expectInProportion(lengths, values) {
  const scale = Math.max(...lengths) / Math.max(...values);
  expect(lengths).toEqual(values.map((value) => expect.closeTo(value * scale, 1)));
}

const heightsAlong = (line) => [...line.getAttribute('d').matchAll(/,([\d.]+)/g)].map(([, y]) => Number(y));
const figureOf = (subject, rows) => chooseFigure({ columns: Object.keys(rows[0]), subject })(rows);
const plotOf = async (query, width) => terminalPlot(await new Query(query.session, query.figure({})), width);

test.each(['hour', 'day', 'week', 'month', 'quarter', 'year'])(
  'a timeline by %s has a bar for each count',
  async (by) => {
    const last = { hour: '2025-01-02', day: '2025-02-01', week: '2025-04-01' }[by] ?? '2028-01-01';
    const dates = ['2025-01-01', '2025-01-01', '2025-01-01', last];
    const query = (await ctx.load(write(csvOf(dates.map((date) => ({ date, text: 'a' })))))).groupByDate({ by });
    const { texts, numbers } = await drawn(query);
    expect(texts[0]).toBe(`Posts per ${by}`);
    expectInProportion(
      numbers('g > rect', 'height'),
      (await query).map(({ count }) => count),
    );
  },
);

test('the panels of a grouped histogram have its rows, on one scale', async () => {
  const query = posts.hashtagHistogram({ by: 'lang', k: 4 });
  const rows = await query;
  const { texts, all, numbers } = await drawn(query);
  expect(texts).toEqual(expect.arrayContaining(['Hashtags by count', 'en', 'es']));
  expect(all('title').map((title) => title.textContent)).toEqual(rows.map(({ token, count }) => `${token}: ${count}`));
  expectInProportion(
    numbers('g > rect', 'width'),
    rows.map(({ count }) => count),
  );
});

test("each group's mean sentiment is a line inside its interval, in the colour of its legend", async () => {
  const query = posts.sentimentByDate({ by: 'month,lang' });
  const rows = await query;
  const { all } = await drawn(query);
  const ticks = all('text').filter((text) => /^0\.\d\d$/.test(text.textContent));
  const [[value1, y1], [value2, y2]] = ticks.map((tick) => [
    Number(tick.textContent),
    Number(/,([\d.]+)/.exec(tick.getAttribute('transform'))[1]),
  ]);
  const valueAt = (y) => value1 + ((y - y1) * (value2 - value1)) / (y2 - y1);
  for (const lang of ['en', 'es']) {
    const colour = all('text')
      .find((text) => text.textContent === lang)
      .previousElementSibling.getAttribute('fill');
    const own = rows.filter(({ group }) => group === lang);
    const close = (column) => own.map((row) => expect.closeTo(row[column], 3));
    expect(heightsAlong(all(`g[stroke="${colour}"] > path`)[0]).map(valueAt)).toEqual(close('mean'));
    expect(heightsAlong(all(`g[fill="${colour}"] > path`)[0]).map(valueAt)).toEqual([
      ...close('high'),
      ...close('low').reverse(),
    ]);
  }
});

test.each([
  ['Posts', () => few.groupByDate({ by: 'lang', tokens: ['#agua', '#debate'] })],
  ['Posts', () => few.groupByDate({ by: 'year' })],
  ['Share of posts per week', () => few.groupByDate({ by: 'week,lang', tokens: '#agua', shares: true })],
  ['Posts per day', () => few.distinct().groupByDate({ tokens: ['#agua', '#debate'] })],
  ['Mentions by count', () => few.mentionHistogram({ by: 'month,lang' })],
  ['Hashtags by sum of weights', () => few.hashtagHistogram({ weight: 'likes' })],
  ['Hashtags by count', () => few.where({ hashtag: 'nothing' }).hashtagHistogram()],
  ['What sets the posts apart', () => few.where({ hashtag: 'agua' }).compare()],
  ['Collocations', () => few.collocations()],
  ['Mean sentiment', () => few.sentimentByDate({ by: 'author' })],
  ['Mean sentiment per day', () => few.sentimentByDate()],
  ['Accounts and their likes', () => posts.accounts({ sort: 'likes', k: 1 })],
  ['Posts from 2025-04 on, against earlier ones', () => few.compare({ splitAt: '2025-04' })],
  ['Posts in each category', () => few.emotionHistogram()],
  ['Share of scored posts in each category per month', () => few.emotionHistogram({ by: 'month,lang' })],
  ['Network of 7 accounts and 21 edges', () => posts.coordination({ same: 'text', significant: true })],
  ['Network of 0 nodes and 0 edges', () => few.hashtagCoonet({ minWeight: 9999 })],
])('a figure is titled "%s", and its plot fits a narrow terminal', async (title, queryOf) => {
  expect((await drawn(queryOf())).texts[0]).toBe(title);
  const plot = await plotOf(queryOf(), 50);
  expect(plot).not.toMatch(/NaN|undefined|Infinity/);
  expect(plot.split('\n').filter((line) => stringWidth(line) > 50)).toEqual([]);
});

test('a network has a circle for each node, and an arrow for each directed edge', async () => {
  const rows = [
    ['ana', '@bo'],
    ['bo', '@cy'],
    ['cy', '@bo'],
  ].map(([author, text]) => ({ author, text }));
  const { all, texts } = await drawn((await ctx.fromRows(rows)).network({ of: 'author-mention' }));
  expect([all('g > circle').length, all('line').length, all('polygon').length]).toEqual([3, 3, 3]);
  expect(texts).toEqual(expect.arrayContaining(['@ana', '@bo', '@cy']));
});

test('a mutual tie is drawn with both its arrows, or with none', async () => {
  const mentions = (author, name, times) => Array(times).fill({ author, text: `@${name}` });
  // Both accounts have four heavier edges than the one from bo to ana.
  const others = ['c', 'd', 'e', 'f'].flatMap((name) => [...mentions('ana', name, 3), ...mentions('bo', name, 3)]);
  const arrows = async (weight) => {
    const rows = [...others, ...mentions('ana', 'bo', weight), ...mentions('bo', 'ana', 1)];
    return (await drawn((await ctx.fromRows(rows)).network({ of: 'author-mention' }))).all('polygon').length;
  };
  expect([await arrows(5), await arrows(2)]).toEqual([10, 8]);
});

test.each([
  [/Only the first 50 of \d+ rows/, () => posts.authorHistogram({ k: 0 })],
  [/Only the first 24 of 92 groups/, () => posts.hashtagHistogram({ by: 'day', k: 1 })],
  [/Of \d+ groups, only the 12 with the most posts/, () => few.groupByDate({ by: 'month,author' })],
  [/Only 1\d\d of the most frequent nodes/, () => posts.network({ of: 'author-mention', topNodes: 170 })],
])('what a figure leaves out is said in it and in a warning: %s', async (said, queryOf) => {
  const { texts, warnings } = await drawn(queryOf());
  expect(texts.join(' ')).toMatch(said);
  expect(warnings).toEqual([{ code: 'PARTIAL_FIGURE', message: expect.stringMatching(said) }]);
});

test('hostile labels stay text, in SVG and in the terminal', async () => {
  const authors = ['</text><script>alert(1)</script>', 'var(--ink)', 'a\x1b[31mred', '\uffff', 'w'.repeat(5000)];
  const query = (await ctx.fromRows(authors.map((author) => ({ author, text: 'a' })))).authorHistogram();
  await query.write(path('hostile.svg'));
  const texts = [];
  const parser = new SaxesParser();
  parser.on('text', (text) => texts.push(text));
  parser.write(readFileSync(path('hostile.svg'), 'utf8')).close();
  expect(texts).toEqual(expect.arrayContaining([authors[0], authors[1], expect.stringMatching(/u001b\[31mred$/)]));
  expect(await plotOf(query)).not.toContain('\x1b');
});

test('a PNG draws every label, and warns of those that its fonts lack', async () => {
  const labelled = async (author) => pngOf((await ctx.fromRows([{ author, text: 'a' }])).authorHistogram());
  const pairs = [
    ['ana', 'eva'],
    ['кот', 'нет'],
    ['نعم', 'بحر'],
    ['😀', '🎉'],
    ['天気', '明日'],
  ];
  for (const [one, other] of pairs) {
    const [first, second] = [await labelled(one), await labelled(other)];
    // Blank labels, or boxes in their place, would give the same picture twice.
    expect(first.bytes.equals(second.bytes)).toBe(false);
    expect(first.codes).toEqual(one === '天気' ? ['MISSING_GLYPHS'] : []);
    expect([first.bytes.toString('latin1', 1, 4), first.bytes.readUInt32BE(16)]).toEqual(['PNG', 1500]);
  }
  expect(globalThis.document).toBeUndefined();
});

test('a table without a figure is refused before anything runs', () => {
  const file = path('none.svg');
  expect(() => posts.copies().write(file)).toThrow(/columns group, posts.* has no figure/);
  expect(() => posts.hashtagCoonet().nodes().write(file)).toThrow(/has no figure/);
  expect(() => posts.network({ by: 'lang' }).write(file)).toThrow(/shows one network/);
  expect(() => posts.write(file)).toThrow(/posts have no figure/);
  expect(() => posts.groupByDate().write(`${file}.gz`)).toThrow(/not compressed/);
  expect(() => posts.groupByDate().write(sample, { format: 'svg' })).toThrow(/also an input/);
  expect(existsSync(file)).toBe(false);
});

test('a plot has bars in proportion, and says when it merges or skips periods', () => {
  const counts = [32, 16, 1].map((count, place) => ({ token: ['#a', '#天', '#c'][place], count }));
  expect(terminalPlot(figureOf('hashtags', counts), 40).split('\n').slice(2, 5)).toEqual([
    `#a  32 ${'█'.repeat(33)}`,
    `#天 16 ${'█'.repeat(16)}▌`,
    '#c   1 █',
  ]);
  const dateOf = (day) => new Date(Date.UTC(2025, 0, day + 1)).toISOString().slice(0, 10);
  const days = Array.from({ length: 100 }, (_, day) => ({ date: dateOf(day), count: day === 31 ? 9 : 0 }));
  const plot = terminalPlot(figureOf('timeline', days), 40);
  expect(plot).toContain(`9 ┤${' '.repeat(10)}█\n`);
  expect(plot).toMatch(/the highest of 3 days\.\n$/);
  expect(terminalPlot(figureOf('timeline', days.toSpliced(5, 9)))).toContain('skips some empty periods');
});

test('accounts are drawn by the measure that they are sorted by', async () => {
  const query = posts.accounts({ sort: 'likes', k: 12 });
  const { texts, numbers } = await drawn(query);
  expect(texts[0]).toBe('Accounts and their likes');
  expectInProportion(
    numbers('g > rect', 'width'),
    (await query).map(({ likes }) => likes),
  );
});

test('the command writes the same figures as the library, plots, and refuses posts', async () => {
  const run = (...args) => whistler([...args, sample, '--scheduler', 'sync']);
  const [svg, png, plot, refused] = await Promise.all([
    run('network', '--top-nodes', '20', '--format', 'svg'),
    run('timeline', '-o', path('command.png')),
    run('hashtags', '-k', '1', '--plot'),
    run('sentiment', '--plot'),
  ]);
  await posts.network({ topNodes: 20 }).write(path('library.svg'));
  expect(svg.stdout).toBe(readFileSync(path('library.svg'), 'utf8'));
  expect([png.code, readFileSync(path('command.png')).equals((await pngOf(posts.groupByDate())).bytes)]).toEqual([
    0,
    true,
  ]);
  expect(plot.stdout).toMatch(/^Hashtags by count\n\n#valclaro \d+ █+\n$/);
  expect(refused).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('with --by') });
});
