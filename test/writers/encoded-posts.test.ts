// Workers encode all of a list's posts, and the client those of a list with `k`, row by row. The two must agree.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import { describe, expect, test } from 'vitest';
import { csvFormat } from '../../src/writers/csv.ts';
import { postText, seeded } from '../support/arbitraries.ts';
import { duckdb } from '../support/duckdb.ts';
import { inlineContext, onEveryExecutor } from '../support/executors.ts';
import { all, scratchFolder } from '../support/files.ts';

const files = scratchFolder();
const ctx = inlineContext();

const STYLES = [
  { format: 'csv' },
  { format: 'csv', raw: true },
  { format: 'jsonl' },
  { format: 'json' },
  { format: 'parquet' },
];

const numberedPosts = (count) => `id,text\n${Array.from({ length: count }, (_, row) => `${row},post\n`).join('')}`;

/** Posts with the given values in a column. */
async function postsWith(name, values) {
  const posts = await ctx.load(files.write(numberedPosts(values.length)));
  return posts.map((post, { name, values }) => ({ [name]: values[post.id] }), {
    adds: name === 'text' ? [] : [name],
    arg: { name, values },
  });
}

async function parquetIn(path) {
  const file = new Uint8Array(readFileSync(path)).buffer;
  const { schema, row_groups: groups } = parquetMetadata(file);
  const statistics = groups.map(({ columns }) => columns.map(({ meta_data }) => meta_data.statistics));
  return { schema, statistics, rows: await parquetReadObjects({ file }) };
}

async function written(query, style) {
  const path = files.path('written');
  await query.write(path, style);
  return style.format === 'parquet' ? parquetIn(path) : readFileSync(path, 'latin1');
}

async function expectAgreement(posts, columns, styles = STYLES) {
  for (const style of styles) {
    const byRows = await written(posts.list({ columns, k: 1e9 }), style);
    expect(await written(posts.list({ columns }), style)).toEqual(byRows);
  }
}

const STARTS = [
  '',
  '@',
  '@a',
  '@a@b.c',
  "'",
  "''=",
  '-',
  '-1',
  '+.5e3',
  ' ',
  '\r',
  'NA',
  '＝',
  '\u2003',
  '\\',
  '\x01',
  ';',
];
const texts = fc.oneof(
  fc.constantFrom(...STARTS),
  fc.tuple(fc.constantFrom(...STARTS), postText, fc.constantFrom(...STARTS)).map((parts) => parts.join('')),
);
const numbers = fc.oneof(
  fc.double(),
  fc.maxSafeInteger(),
  fc
    .tuple(fc.maxSafeInteger(), fc.nat(16), fc.nat(8))
    .map(([digits, cut, decimals]) => (digits % 10 ** cut) / 10 ** decimals),
);
const dates = fc.oneof(
  fc.date({ noInvalidDate: true }),
  fc.date({ min: new Date('-000001-01-01'), max: new Date('+010001-01-01'), noInvalidDate: true }),
);
const columnOf = (value) => fc.array(fc.option(value), { minLength: 1, maxLength: 60, size: 'max' });

test.each([
  ['texts', 'text', texts],
  ['other texts', 'a "name"', texts],
  ['numbers', 'value', numbers],
  ['counts', 'count', fc.oneof({ weight: 60, arbitrary: fc.maxSafeInteger() }, { weight: 1, arbitrary: numbers })],
  ['dates', 'value', dates],
  ['booleans', 'value', fc.boolean()],
  ['values of mixed types', 'value', fc.oneof(texts, numbers, dates, fc.boolean())],
])('workers write %s as the client does', async (_kind, name, value) => {
  await fc.assert(
    fc.asyncProperty(columnOf(value), fc.boolean(), async (values, isAlone) => {
      await expectAgreement(await postsWith(name, values), isAlone ? [name] : undefined);
    }),
    seeded(6),
  );
});

test('workers guard and quote a cell as the client does, whatever its first character', async () => {
  const codes = [
    [0, 0x100],
    [0x1680, 0x1681],
    [0x2000, 0x2070],
    [0x3000, 0x3002],
    [0xfefe, 0xff30],
  ];
  const first = codes.flatMap(([from, to]) =>
    Array.from({ length: to - from }, (_, at) => String.fromCharCode(from + at)),
  );
  const spaces = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code)).filter((one) =>
    /\s/.test(one),
  );
  expect(first).toEqual(expect.arrayContaining(spaces));
  const values = first.flatMap((character) => [character, `${character}=a`, `a${character}`, `${character}a b`]);
  await expectAgreement(await postsWith('value', values), ['value'], STYLES.slice(0, 3));
});

test('workers write the days around the end of each month as the client does', async () => {
  const years = [0, 1, 4, 100, 1582, 1900, 1969, 1970, 2000, 2023, 2024, 2100, 2400, 9999, 10_000];
  const starts = years.flatMap((year) =>
    Array.from({ length: 12 }, (_, month) => new Date(0).setUTCFullYear(year, month)),
  );
  const posts = await postsWith(
    'value',
    starts.flatMap((time) => [new Date(time - 1), new Date(time)]),
  );
  await expectAgreement(posts, ['value'], STYLES.slice(0, 3));
});

test('a list of no posts is written as the client writes it', async () => {
  await expectAgreement((await postsWith('likes', [1])).filter(() => false));
});

describe('a Parquet file of many posts', () => {
  const ROWS = 60_000;
  const source = files.write(`text\n${'a\n'.repeat(ROWS)}`);
  const path = files.path('many.parquet');

  /** The column `name` has `early` before the post at `turn`, and `late` from there on. */
  async function write(name, early, turn, late) {
    const posts = (await ctx.load(source, { partitions: 7 })).createIndex();
    const arg = { name, early, turn, late };
    await posts
      .map(({ index }, { name, early, turn, late }) => ({ [name]: index < turn ? early : late }), { adds: [name], arg })
      .write(path);
    return duckdb(
      `SELECT typeof(${name}) AS type, ${name} AS value, min(index) AS first FROM '${path}' GROUP BY ALL ORDER BY first`,
    );
  }

  test.each([
    ['value', 1.5, 49_999, 'a', 'VARCHAR', ['1.5', 'a']],
    ['value', null, 50_000, true, 'VARCHAR', [null, 'true']],
    ['value', null, 49_999, true, 'BOOLEAN', [null, true]],
    ['weight', 2, 30_000, 0.5, 'DOUBLE', [2, 0.5]],
  ])(
    'settles the type of %s, which is %j until row %i and then %j, by its first 50,000 rows',
    async (name, early, turn, late, type, [before, after]) => {
      expect(await write(name, early, turn, late)).toEqual([
        { type, value: before, first: 0 },
        { type, value: after, first: turn },
      ]);
    },
  );

  test('is refused if a later value has another type', async () => {
    await expect(write('value', 1.5, 50_000, 'a')).rejects.toMatchObject({
      code: 'WRITE_FAILED',
      message: expect.stringContaining('starts with double values, but later holds "a"'),
    });
  });

  test.each([1, 40])('has full row groups with their dates as statistics, from %i partitions', async (partitions) => {
    const lines = Array.from({ length: ROWS }, (_, row) => `${new Date(1.6e12 + row * 1000).toISOString()},a\n`);
    await (await ctx.load(files.write(`date,text\n${lines.join('')}`), { partitions })).write(path);
    const [first, last, ...more] = await duckdb(
      `SELECT row_group_num_rows AS rows, epoch_ms(stats_min_value::TIMESTAMPTZ) AS least, epoch_ms(stats_max_value::TIMESTAMPTZ) AS greatest
       FROM parquet_metadata('${path}') WHERE path_in_schema = 'date' ORDER BY row_group_id`,
    );
    expect(first.rows).toBeGreaterThanOrEqual(50_000);
    expect([first, last, more]).toEqual([
      { rows: ROWS - last.rows, least: 1.6e12, greatest: 1.6e12 + (first.rows - 1) * 1000 },
      { rows: ROWS - first.rows, least: 1.6e12 + first.rows * 1000, greatest: 1.6e12 + (ROWS - 1) * 1000 },
      [],
    ]);
  });
});

test('a partition that is one large batch is written whole', async () => {
  const posts = (await ctx.load(files.write(numberedPosts(17_000)), { partitions: 1 })).mapPartitions((all) =>
    all.toReversed(),
  );
  await expectAgreement(posts, undefined, [{ format: 'csv' }]);
});

test('a copy that would be misread gets the mark on every line', async () => {
  const texts = Array.from({ length: 9000 }, (_, row) => `"ñ, ${row}\n"`);
  const posts = await ctx.load(files.write(`text\n${texts.join('\n')}\n`), { partitions: 3 });
  const path = files.path('marked.csv');
  await posts.map(() => ({ username: 'ana' }), { adds: ['username'] }).write(path);
  expect(readFileSync(path, 'utf8')).toBe(`text,username,whistlerPlatform\n${texts.join(',ana,\n')},ana,\n`);
});

test('the trial that decides on the mark gets the texts of a CSV line, even one with millions of quotes', () => {
  const quotes = '"'.repeat(4_500_000);
  const [long, ...others] = csvFormat(false).valuesOf(`"${quotes}${quotes}",,'=a,"""",",\n",\n`, []);
  expect([long === quotes, ...others]).toEqual([true, '', '=a', '"', ',\n', '']);
});

test('Parquet pages with long runs, long noise and distant repeats read back', async () => {
  const noise = (length) =>
    createHash('shake128', { outputLength: length / 2 })
      .update(String(length))
      .digest('hex');
  const values = [60, 62, 258, 2046, 2050, 65_530, 65_540].flatMap((length) => [
    noise(length).repeat(2),
    'ñ'.repeat(length),
  ]);
  const { rows } = await written((await postsWith('value', values)).list(), { format: 'parquet' });
  expect(rows.map(({ value }) => value)).toEqual(values);
});

test('posts are encoded only as fast as they are taken', async () => {
  const posts = await ctx.load(files.write(numberedPosts(2000)), { partitions: 40 });
  let tasks = 0;
  const onEvent = ({ type }) => type === 'task-start' && tasks++;
  const parts = posts.list().writable({ onEvent })('csv', {})[Symbol.asyncIterator]();
  await parts.next();
  await new Promise((resolve) => setTimeout(resolve, 100));
  expect(tasks).toBeLessThan(5);
  await all(parts);
  expect(tasks).toBeGreaterThanOrEqual(40);
});

onEveryExecutor((env) => {
  test('posts with added columns are written as the client writes them', async () => {
    const posts = await env.ctx.load(files.write(numberedPosts(300)), { partitions: 2 });
    const added = posts.map(({ id }) => ({ share: id / 7, isOdd: id % 2 === 1 }), { adds: ['share', 'isOdd'] });
    await expectAgreement(added, undefined, [{ format: 'jsonl' }, { format: 'parquet' }]);
  });
});
