import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MAX_RECORD_BYTES } from '../../src/sources/io/byte-window.ts';
import { normalize } from '../oracles/text.ts';
import { postText, seeded } from '../support/arbitraries.ts';
import { jsonLines, outcomeOf, POSTS, RECORDS, reader } from './reading.ts';

const { ctx, load, read, texts } = reader();

const pretty = (value) => JSON.stringify(value, null, 2);
const asAscii = (json) =>
  json.replace(/[\x7f-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
const columnwise = (wrap) =>
  Object.fromEntries(Object.keys(RECORDS[0]).map((key) => [key, wrap(RECORDS.map((record) => record[key]))]));

test('lines and documents agree with JSON.parse at any partition cuts', async () => {
  const record = fc.record({
    extra: fc.jsonValue({ maxDepth: 3 }),
    text: postText,
    año: fc.record({ 'a"b': postText }),
  });
  const forms = fc.constantFrom(
    jsonLines,
    pretty,
    (records) => asAscii(jsonLines(records)),
    (records) => pretty({ posts: records }),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(record, { minLength: 1 }),
      forms,
      fc.integer({ min: 1, max: 9 }),
      async (records, form, partitions) => {
        const { posts } = await read(form(records), { partitions, strict: true, columns: { inner: 'año.a"b' } });
        expect(posts.map(({ text, inner }) => [text, inner])).toEqual(
          records.map(({ text, año }) => [normalize(text), año['a"b'] || null]),
        );
      },
    ),
    seeded(80),
  );
});

test.each([
  ['lines with CRLF, a mark and no last break', `\ufeff${jsonLines(RECORDS).replaceAll('\n', '\r\n\r\n').trim()}`],
  ['a list', JSON.stringify(RECORDS)],
  ['a list with a record to a line', `[${RECORDS.map((record) => JSON.stringify(record)).join(',\n')}]`],
  ['a list on each line', jsonLines([RECORDS.slice(0, 2), RECORDS.slice(2)])],
  ['objects one after another', RECORDS.map(pretty).join('')],
  ['a wrapper', pretty({ message: 'ok', meta: { count: 3 }, result: { items: RECORDS } })],
  ['pages', jsonLines([{ statuses: RECORDS.slice(0, 1) }, { statuses: RECORDS.slice(1) }])],
  ['lists under several keys', pretty({ 2021: RECORDS.slice(0, 1), 2022: RECORDS.slice(1) })],
  ['records under their ids', pretty(Object.fromEntries(RECORDS.map((record) => [`k${record.id}`, record])))],
  ['a wrapper around each', jsonLines(RECORDS.map((record) => ({ _index: 'a', _source: record })))],
  ['the text in a part', jsonLines(RECORDS.map(({ id, ...payload }) => ({ id, payload })))],
  ["pandas's columns", JSON.stringify(columnwise((values) => ({ ...values })))],
  ['columns as lists', JSON.stringify(columnwise((values) => values))],
  ["pandas's split", JSON.stringify({ columns: Object.keys(RECORDS[0]), data: RECORDS.map(Object.values) })],
  ["MongoDB's types", jsonLines(RECORDS.map((record) => ({ ...record, created_at: { $date: record.created_at } })))],
  ['a comment and a fence', `// exported today\n\`\`\`json\n${pretty(RECORDS)}\n\`\`\`\n`],
  ['bare ids', jsonLines(RECORDS).replace(/"(\d{19})"/g, '$1')],
  ['bare ids in pages', jsonLines([{ data: RECORDS }, { data: [] }]).replace(/"(\d{19})"/g, '$1')],
])('%s', async (_, content) => {
  expect((await read(content, { partitions: 3 })).posts).toMatchObject(POSTS);
});

test('a document larger than any record is streamed, also with posts under later keys', async () => {
  const many = Array(20_000).fill({ text: `#a ${'word '.repeat(180)}` });
  const posts = await load(JSON.stringify({ first: many, second: [{ text: '#b' }] }));
  expect(await posts.hashtagHistogram()).toEqual([
    { token: '#a', count: 20_000 },
    { token: '#b', count: 1 },
  ]);
});

test.each(['[]', '{"statuses": [], "search_metadata": {}}', '', '\n'])('%j has no posts', async (content) => {
  expect(await texts(content)).toEqual([]);
});

test("half a pair, and Python's NaN, are read", async () => {
  expect((await read('{"text":"a\\ud83d","n":NaN}\n{"text":null,"n":-1.5e3}\n')).posts).toEqual([
    { text: 'a\ufffd', n: null },
    { text: '', n: -1500 },
  ]);
});

test("a repeated name in pandas's list of columns gets a number", async () => {
  const frame = '{"columns":["text","place","place"],"index":[0],"data":[["a b","Lima","Peru"]]}';
  expect((await read(frame)).posts).toEqual([{ text: 'a b', place: 'Lima', place_2: 'Peru' }]);
});

describe('dotted paths', () => {
  const nested = [
    { text: 'a', user: { location: 'Lima' }, tags: ['x', 'y'], 'geo.name': 'here' },
    { text: 'b', user: { location: 'Lima' }, tags: [] },
  ];

  test('add fields', async () => {
    const columns = { place: 'user.location', second: 'tags.1', geo: 'geo.name' };
    expect((await read(jsonLines(nested), { columns })).posts).toMatchObject([
      { place: 'Lima', second: 'y', geo: 'here', user: '{"location":"Lima"}' },
      { place: 'Lima', second: null, geo: null },
    ]);
  });

  test('are read on demand, unless they are unknown', async () => {
    const posts = await load(jsonLines(nested));
    expect(await posts.ngramHistogram({ n: 1, by: 'user.location' })).toMatchObject([
      { group: 'Lima' },
      { group: 'Lima' },
    ]);
    await expect(posts.ngramHistogram({ by: 'user.locaton' })).rejects.toMatchObject({ code: 'UNKNOWN_COLUMN' });
  });

  test('may first appear late', async () => {
    const content = jsonLines([...Array(9000).fill({ text: 'early' }), { text: 'late', place: { name: 'Quito' } }]);
    expect((await read(content, { columns: { where: 'place.name' } })).posts.at(-1).where).toBe('Quito');
    await expect(load(content, { columns: { where: 'place.town' } })).rejects.toMatchObject({ code: 'UNKNOWN_COLUMN' });
  });

  test('lead to the posts', async () => {
    const content = pretty({ posts: [{ text: 'a' }], old: [{ text: 'b' }] });
    expect(await read(content)).toMatchObject({ texts: ['a'], codes: ['GUESSED_FORMAT'] });
    expect(await read(content, { records: 'old' })).toMatchObject({ texts: ['b'], codes: [] });
    expect(await texts(content, { records: '*' })).toEqual(['a', 'b']);
  });
});

describe('faults', () => {
  const good = jsonLines(Array(5).fill({ text: 'a' }));

  test('broken lines are skipped, and notices told apart from them', async () => {
    const content = `xt":"cut"}\n${good}{"delete":{"id":1}}\n{"text":"open\n{"text":"a" "b"}\n${good}`;
    const { posts, warnings } = await read(content, { partitions: 4 });
    expect(posts).toHaveLength(10);
    expect(warnings).toMatchObject([
      { code: 'NOT_POSTS', lines: [7] },
      { code: 'SKIPPED_RECORDS', lines: [1, 8, 9] },
    ]);
    await expect(read(`${good}{"delete":{}}\n`, { strict: true })).resolves.toMatchObject({ codes: ['NOT_POSTS'] });
  });

  test.each([
    ['a document that is cut short', pretty(RECORDS).slice(0, -30), 'BAD_RECORD'],
    ['a long one', JSON.stringify(Array(9000).fill(RECORDS[0])).slice(0, -1), 'BAD_RECORD'],
    ['deep lists', '['.repeat(100_000), 'LIMIT_EXCEEDED'],
    [
      'deep objects in a late line',
      `${good.repeat(2000)}{"text":"a","b":${'{"c":'.repeat(100_000)}\n`,
      'LIMIT_EXCEEDED',
    ],
    ['a record past the limit', `${good.repeat(2000)}{"text":"${'a'.repeat(MAX_RECORD_BYTES)}"}\n`, 'LIMIT_EXCEEDED'],
    ["Python's print", "{'id': 1, 'text': 'a'}\n", 'UNKNOWN_FORMAT'],
    ['objects without text', jsonLines([{ id: 1 }, { id: 2 }]), 'UNKNOWN_COLUMN'],
  ])('%s is refused', async (_, content, code) => {
    await expect(read(content)).rejects.toMatchObject({ code });
  });
});

describe('rows from memory', () => {
  test('can be read again, though the iterable cannot', async () => {
    async function* once() {
      yield* POSTS;
    }
    const posts = await ctx.fromRows(once(), { partitions: 2 });
    expect([await posts.tweetCount(), (await outcomeOf(posts)).posts]).toEqual([3, POSTS]);
  });

  test('may be texts, or none', async () => {
    expect((await outcomeOf(await ctx.fromRows(['#a', '', 'b']))).texts).toEqual(['#a', '', 'b']);
    expect(await (await ctx.fromRows([])).tweetCount()).toBe(0);
  });

  test('keep big integers, numbers and fields that appear late', async () => {
    const rows = [...Array(9000).fill({ text: 'a' }), { text: 'b', id: 1500000000000000001n, score: 0.5 }];
    expect((await outcomeOf(await ctx.fromRows(rows))).posts.at(-1)).toEqual({
      text: 'b',
      id: '1500000000000000001',
      score: 0.5,
    });
    expect((await outcomeOf(await ctx.fromRows([{ text: 'a', id: 1.5e18 }]))).codes).toEqual(['ROUNDED_IDS']);
  });

  test.each([['text'], [[1]], [{ text: 'a' }]])('%j is refused', async (rows) => {
    await expect(ctx.fromRows(rows)).rejects.toMatchObject({ code: 'INVALID_OPTION' });
  });
});

test("our own files keep each post's rule for mentions, and their other columns", async () => {
  const date = '2020-01-01T00:00:00.000Z';
  const rows = [false, true, false].map((isWhole) => ({
    date,
    text: '@ana.bsky.social',
    created_at: 'kept',
    ...(isWhole && { wholeHandles: true }),
  }));
  const posts = await load(jsonLines(rows));
  expect((await posts.page())[1]).toEqual({ date: new Date(date), text: '@ana.bsky.social', created_at: 'kept' });
  expect(await posts.mentionHistogram()).toEqual([
    { token: '@ana', count: 2 },
    { token: '@ana.bsky.social', count: 1 },
  ]);
});

test('a number among texts keeps its spelling, whether it is counted or persisted', async () => {
  const dataset = await load('{"text":"#a","size":"big","list":[1.50]}\n{"text":"#a","size":1.50,"list":[2.0]}\n');
  const groups = async (posts) => (await posts.hashtagHistogram({ by: 'size' })).map(({ group }) => group);
  const kept = await dataset.persist();
  expect([await groups(dataset), await groups(kept)]).toEqual(Array(2).fill(['1.50', 'big']));
  expect((await outcomeOf(kept)).posts.map(({ list }) => list)).toEqual(['[1.5]', '[2]']);
});
