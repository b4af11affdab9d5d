// Each table that the server gives must equal that of the command, and of the program, that it shows.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { sampleCsv } from '../../sample/generate.ts';
import { createProgram } from '../../src/cli/program.ts';
import { inlineContext } from '../support/executors.ts';
import { csvOf, quote, scratchFolder } from '../support/files.ts';
import { HOSTILE, inShell, serve } from './served.ts';

const { write, path } = scratchFolder();
const ctx = inlineContext();
const lines = sampleCsv().split('\n');
const sample = write(lines.filter((line, index) => index % 6 === 0 || /voz_libre/.test(line)).join('\n'));
const key = path('secret-name.key');

// The commands run in this process, and each listens for its exit and prints its warnings.
process.setMaxListeners(0);
vi.spyOn(process.stderr, 'write').mockReturnValue(true);

async function runCommand(command, output = ['-o', path('out.json')]) {
  const words = (await inShell(command.replace('KEYFILE', key), 'printf "%s\\0" "$@"')).split('\0').slice(0, -1);
  await createProgram(words[0]).parseAsync([...words, ...output, '--scheduler', 'sync'], { from: 'user' });
  return readFileSync(output[1], 'utf8');
}

async function runProgram(code) {
  const body = code
    .replace(/^import.*\n\n.*\n/, '')
    .replace('KEYFILE', key)
    .replace('console.log(result)', 'return result');
  const result = await new (async () => {}).constructor('ctx', body)(ctx);
  return JSON.parse(JSON.stringify(typeof result === 'number' ? [{ count: result }] : (result.edges ?? result)));
}

/** Returns the command. */
async function expectReproduced(server, selection, panel) {
  const { command, code } = await server.ask('recipe', { selection, panel });
  const { rows, error } = await server.table(selection, panel, { isWhole: true });
  expect(error, command).toBeUndefined();
  expect(rows.length > 0 && rows[0].count !== 0, command).toBe(true);
  expect(JSON.parse(await runCommand(command)), command).toEqual(rows);
  expect(await runProgram(code), code).toEqual(rows);
  return command;
}

function served(args) {
  const server = {};
  beforeAll(async () => void Object.assign(server, await (await serve(args)).ready()));
  afterAll(() => server.stop());
  return server;
}

const word = (...values) => ({ kind: 'word', values });
const hashtag = (...values) => ({ kind: 'hashtag', values });
const not = (condition) => ({ ...condition, not: true });
const SPANISH = { kind: 'column', column: 'lang', values: ['es'] };
const SPRING = { kind: 'dates', from: '2025-03-15', to: '2025-05-20' };
const COUNT = { kind: 'count' };
const TYPICAL = { kind: 'compare', of: 'words', k: 10 };
const LINES = { kind: 'concordance', sort: 'right', page: 2 };
const SAMPLE = { kind: 'sample', seed: 3 };

describe('without flags', () => {
  const server = served([sample]);

  test.each([
    COUNT,
    { kind: 'volume', period: 'week' },
    { kind: 'volume', period: 'month', split: 'author' },
    { kind: 'sentiment', period: 'week', split: 'lang' },
    ...['hashtags', 'mentions', 'authors', 'words', 'phrases', 'domains', 'urls', 'emoji'].map((of) => ({
      kind: 'ranking',
      of,
      k: 5,
    })),
    { kind: 'values', column: 'lang', k: 1 },
    TYPICAL,
    { kind: 'posts', sort: 'likes', reverse: true, page: 2 },
    { kind: 'posts', page: 1 },
    SAMPLE,
    { kind: 'edges', of: 'words' },
    { kind: 'nodes', of: 'author-mention' },
    { kind: 'topics' },
    { kind: 'copies' },
    { kind: 'copy-evidence', group: 2 },
    { kind: 'coordination', same: 'text', within: 60 },
    { kind: 'evidence', same: 'text', within: 60, group: 1 },
  ])('the panel %j', (panel) => expectReproduced(server, [SPRING, not(hashtag('agua'))], panel));

  test.each([
    [
      [word('la', 'the'), SPANISH, SPRING],
      COUNT,
      '--with-word la,the --where lang=es --from 2025-03-15 --to 2025-05-20',
    ],
    [[word('la'), word('de'), not({ kind: 'retweet' })], COUNT, '--with-word la --no-retweets --and with-word=de'],
    [
      [
        { kind: 'pattern', pattern: '\\bel\\b' },
        { kind: 'order', column: 'likes', sign: '>=', bound: '2' },
      ],
      COUNT,
      "--matching '\\bel\\b' --where 'likes>=2'",
    ],
    [
      [SPANISH, { kind: 'topic', topic: 1 }, SPRING],
      COUNT,
      '--where lang=es --and with-topic=1 --and from=2025-03-15 --and to=2025-05-20',
    ],
    [[not({ kind: 'topic', topic: 2 })], { kind: 'posts', page: 1 }, '--and without-topic=2 -k 20'],
    [[{ kind: 'retweet' }], { kind: 'copies' }, '--and only-retweets -k 20 --include-retweets'],
    [[word('la'), word('de')], SAMPLE, '--with-word la --and with-word=de --and seed=3 --and sample=30'],
    [[word('la')], LINES, '--with-word la --sort right -k 40'],
    [[word('la'), hashtag('agua')], LINES, '--and with-word=la --and with-hashtag=agua --sort right -k 40'],
    [
      [hashtag('agua'), SPRING],
      TYPICAL,
      '--with-hashtag agua --from 2025-03-15 --to 2025-05-20 --of words -k 10 --language en,es',
    ],
    [
      [hashtag('agua')],
      { ...TYPICAL, against: [hashtag('cultura'), SPANISH] },
      '--with-hashtag agua --against-hashtag cultura --against-where lang=es --of words -k 10 --language en,es',
    ],
    [
      [SPANISH],
      { ...TYPICAL, against: [not(SPANISH), not(word('the'))] },
      "--and where=lang=es --against-and 'where=lang!=es' --against-and without-word=the --of words -k 10 --language en,es",
    ],
  ])('the selection %j', async (selection, panel, flags) => {
    expect((await expectReproduced(server, selection, panel)).split(`${sample} `)[1]).toBe(flags);
  });

  test('what sets a selection apart is measured against all the other posts', async () => {
    const selection = [SPANISH, not(hashtag('agua')), SPRING];
    const countsOf = async (among) => (await server.table(among, { kind: 'ranking', of: 'hashtags', k: 100 })).rows;
    const all = new Map((await countsOf([])).map(({ token, count }) => [token, count]));
    const { rows } = await server.table(selection, { ...TYPICAL, of: 'hashtags' });
    expect(rows.map(({ count, otherCount }) => count + otherCount)).toEqual(rows.map(({ token }) => all.get(token)));
    expect(rows).toHaveLength(10);
  });

  test('the selected posts are downloaded as the command writes them', async () => {
    const question = { selection: [hashtag('agua'), SPRING], panel: { kind: 'convert', format: 'csv' } };
    const { command } = await server.ask('recipe', question);
    const written = await runCommand(command.replace(' --output selection.csv', ''), ['-o', path('out.csv')]);
    expect(await (await server.send('file', question)).text()).toBe(written);
    expect(written.split('\n').length).toBeGreaterThan(20);
  });
});

describe('with flags that select, join and merge', () => {
  const authors = [...new Set(lines.slice(1, -1).map((line) => line.split(',')[2]))];
  const table = write(
    csvOf(authors.map((handle, index) => ({ handle, year: ['old', 'new'][index % 2] }))),
    "the 'parties'.csv",
  );
  const flags =
    '--with-word la,the,de --from 2025-03-10 --no-retweets --fold-accents --stem es --seed 5 --tz Asia/Kathmandu';
  const server = served([sample, ...flags.split(' '), '--join', table, '--on', 'author=handle']);

  test.each([
    [[word('inundacion', 'aguas'), SPRING], { kind: 'ranking', of: 'words', k: 5 }],
    [[hashtag('futbol')], { kind: 'ranking', of: 'hashtags', k: 5 }],
    [[{ kind: 'column', column: 'year', values: ['old'] }], { kind: 'volume', period: 'year', split: 'year' }],
    [
      [{ kind: 'dates', from: '2025-03-20T14:00+05:45', to: '2025-03-21T09:59:59.999+05:45' }],
      { kind: 'volume', period: 'hour' },
    ],
    [[SPANISH], TYPICAL],
    [[hashtag('agua')], LINES],
    [[], SAMPLE],
    [[], { kind: 'nodes', of: 'hashtags' }],
    [[{ kind: 'topic', topic: 2 }], COUNT],
  ])('%j and %j', (selection, panel) => expectReproduced(server, selection, panel));
});

describe('with a sample and pseudonyms', () => {
  const server = served([sample, '--sample', '600', '--pseudonymise', key]);

  test('the page selects within the sample, by the pseudonyms', async () => {
    const [{ token, count }] = (await server.table([], { kind: 'ranking', of: 'authors', k: 1 })).rows;
    const selection = [{ kind: 'author', values: [token] }];
    expect(token).toMatch(/^u\w{14}$/);
    expect((await server.table(selection, COUNT)).rows).toEqual([{ count }]);
    for (const panel of [COUNT, TYPICAL, SAMPLE]) await expectReproduced(server, selection, panel);
  });
});

test('no recipe or report shows the key, its file, or the names that were selected by', async () => {
  const names = [
    '--without-author',
    'voz_libre_vc1',
    '--where',
    'author!=voz_libre_vc2',
    '--not-matching',
    'voz_libre',
    '--without-word',
    '@voz_libre_vc3',
  ];
  const server = await (await serve([sample, '--sample', '50', ...names, '--pseudonymise', key])).ready();
  const question = { selection: [], panel: { kind: 'report' } };
  const { command, code } = await server.ask('recipe', question);
  const shown = [command, code, await (await server.send('file', question)).text()];
  await server.stop();
  for (const text of shown) {
    expect(text).toMatch(/WITHHELD.*KEYFILE/s);
    for (const secret of ['voz_libre', 'secret-name', readFileSync(key, 'utf8').trim()])
      expect(text).not.toContain(secret);
  }
});

describe('hostile values', () => {
  const column = "it's <b>, a=b";
  const server = served([
    write(
      csvOf(HOSTILE.map((value) => ({ author: value, [quote(column)]: value, text: `file none ${value}` }))),
      '$(x) y.csv',
    ),
  ]);

  test.each(HOSTILE)('%j stays one value', async (value) => {
    const pattern = value.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
    const selection = [
      { kind: 'author', values: [value] },
      { kind: 'column', column, values: [value] },
      { kind: 'pattern', pattern },
      word('file:none'),
    ];
    const command = await expectReproduced(server, selection, { kind: 'values', column, k: 5 });
    expect(command).not.toMatch(/[\p{Cc}\u202e]/u);
  });

  test('a value that looks like a remote list is not downloaded by its command', async () => {
    const asked = [];
    const other = createServer(({ url }, response) => response.end(String(asked.push(url)))).listen(0, '127.0.0.1');
    onTestFinished(() => other.close());
    await once(other, 'listening');
    const value = `a,file:http://127.0.0.1:${other.address().port}/list,b`;
    const pattern = not({ kind: 'pattern', pattern: value });
    const selection = [not({ kind: 'author', values: ['"', value] }), pattern, pattern];
    await expectReproduced(server, selection, COUNT);
    expect(asked).toEqual([]);
  });
});

test.each([
  ['count --and hashtag=agua', /start with one of from, to, with-word/],
  ['count --and with-word', /with-word needs = and a value/],
  ['count --and no-retweets=1', /takes no value/],
  ['count --and with-topic=x', /whole number/],
  ['compare --and with-word=la --against-word de', /only --against-and can choose the other side/],
])('whistler %s is refused', async (line, message) => {
  await expect(runCommand(`whistler ${line} ${sample}`)).rejects.toThrow(message);
});

test('compare refuses a dataset that the posts were not selected from', async () => {
  const posts = await ctx.load(sample);
  const water = posts.where({ hashtag: 'agua' });
  for (const [first, among] of [
    [water, posts.where({ word: 'la' })],
    [water, await ctx.load(sample)],
    [water.map(() => ({ text: '' })), posts],
  ])
    expect(() => first.compare({ among })).toThrow(/among must be a dataset that these posts were selected from/);
  expect(() => water.compare({ among: posts, by: 'month' })).toThrow(/takes no against, by or splitAt/);
});
