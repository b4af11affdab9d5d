import { readdirSync, readFileSync } from 'node:fs';
import { tableFromIPC } from '@uwdata/flechette';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sampleCsv } from '../../sample/generate.ts';
import { postTexts, seeded } from '../support/arbitraries.ts';
import { whistler } from '../support/cli.ts';
import { duckdb } from '../support/duckdb.ts';
import { inlineContext, onEveryExecutor } from '../support/executors.ts';
import { all, csvOf, scratchFolder } from '../support/files.ts';

const files = scratchFolder();
const ctx = inlineContext();
const sample = files.write(sampleCsv());

const postsIn = async (path) => all((await ctx.load(path)).rows());

test.each(['parquet', 'jsonl', 'jsonl.gz', 'csv'])('any posts come back unchanged from %s', async (extension) => {
  await fc.assert(
    fc.asyncProperty(postTexts, async (texts) => {
      const rows = texts.map((text, row) => ({
        id: `150000000000000000${row}`,
        date: row % 3 ? '2020-01-02T03:04:05.678Z' : '',
        text,
        note: text && `a${text}z`,
      }));
      const posts = await ctx.load(files.write(csvOf(rows)));
      const path = files.path(`posts.${extension}`);
      await posts.write(path, { raw: true });
      expect(await postsIn(path)).toEqual(await all(posts.rows()));
    }),
    seeded(25),
  );
});

test.each(['parquet', 'jsonl', 'csv'])('whole handles stay whole through %s', async (extension) => {
  const status = {
    id: '1',
    created_at: '2020-01-01T00:00:00Z',
    content: '<p>hi @ana@example.social &amp;lt;</p>',
    account: { acct: 'bo' },
    visibility: 'public',
  };
  const posts = await ctx.load(files.write(JSON.stringify([status]), 'toots.json'));
  await posts.write(files.path(`toots.${extension}`));
  const again = await ctx.load(files.path(`toots.${extension}`));
  expect(await again.mentionHistogram()).toEqual([{ token: '@ana@example.social', count: 1 }]);
  expect((await again.page())[0].text).toBe('hi @ana@example.social &lt;');
});

test('DuckDB reads our Parquet, of many row groups or none', async () => {
  const posts = await ctx.load(files.write(`id,date,text\n${'7,2020-01-02T03:04:05Z,añ😀\n'.repeat(120_000)}`));
  const path = files.path('many.parquet');
  const query = `SELECT id, date, text, count(*) AS count FROM '${path}' GROUP BY ALL`;
  await posts.write(path);
  expect(await duckdb(query)).toEqual([
    { id: '7', date: new Date('2020-01-02T03:04:05Z'), text: 'añ😀', count: 120_000 },
  ]);
  await posts.rangeByDates('2021-01-01').write(path);
  expect(await duckdb(query)).toEqual([]);
});

test('result tables are written as Parquet, Arrow and xlsx', async () => {
  const query = (await ctx.load(sample)).hashtagHistogram({ k: 0 });
  const rows = await query;
  for (const extension of ['parquet', 'arrow', 'xlsx']) await query.write(files.path(`tags.${extension}`));
  expect(await duckdb(`FROM '${files.path('tags.parquet')}'`)).toEqual(rows);
  expect(tableFromIPC(readFileSync(files.path('tags.arrow'))).toArray()).toEqual(rows);
  const sheet = await (await ctx.load(files.path('tags.xlsx'), { columns: { text: 'token' } })).page({ limit: 1000 });
  expect(sheet.map(({ text, count }) => ({ token: text, count: Number(count) }))).toEqual(rows);
});

test('text stays text in a spreadsheet', async () => {
  const rows = [{ author: '=HYPERLINK("x")', text: '</script> _x0041_ \x07 <b>' }];
  await (await ctx.load(files.write(csvOf(rows)))).write(files.path('hostile.xlsx'));
  expect(await postsIn(files.path('hostile.xlsx'))).toEqual(rows);
});

onEveryExecutor((env) => {
  test('a * makes a file of each partition, and files of an earlier write are not mixed in', async () => {
    const posts = await env.ctx.load(sample, { partitions: 3 });
    const pattern = files.path(`${env.name}/part-*.jsonl.gz`);
    const names = ['part-00000.jsonl.gz', 'part-00001.jsonl.gz', 'part-00002.jsonl.gz'];
    await posts.write(pattern);
    await expect(posts.repartition(2).write(pattern)).rejects.toMatchObject({ code: 'WRITE_FAILED' });
    expect(readdirSync(files.path(env.name))).toEqual(names);
    expect(await postsIn(pattern)).toEqual(await all(posts.rows()));
  });

  test('a write that fails late leaves the old file', async () => {
    const path = files.write('old', `failing-${env.name}/posts.csv.gz`);
    const posts = (await env.ctx.load(sample, { partitions: 9 })).filter(
      (post) => post.id !== '6000' || Promise.reject('no'),
    );
    await expect(posts.write(path)).rejects.toMatchObject({ code: 'USER_CODE_FAILED' });
    expect([readFileSync(path, 'utf8'), readdirSync(files.path(`failing-${env.name}`))]).toEqual([
      'old',
      ['posts.csv.gz'],
    ]);
  });
});

test('a JSON key that first appears late is not dropped in silence', async () => {
  const path = files.write(
    `${'{"id":"1","text":"a post"}\n'.repeat(5000)}{"id":"2","text":"b","place":"here"}\n`,
    'late.jsonl',
  );
  const lossy = (await ctx.load(path)).write(files.path('lossy.jsonl'));
  const whole = (await ctx.load(path, { columns: { place: 'place' } })).write(files.path('whole.jsonl'));
  await Promise.all([lossy, whole]);
  expect([lossy.warnings, whole.warnings]).toMatchObject([[{ code: 'LATE_KEYS', lines: [5001] }], []]);
  expect((await postsIn(files.path('whole.jsonl'))).at(-1).place).toBe('here');
});

test('dates that cannot be read are not dropped in silence', async () => {
  const path = files.write('id,created_at,text\n1,ayer,a\n2,,b\n3,hace 2 horas,c\n');
  const run = (await ctx.load(path)).write(files.path('undated.jsonl'));
  await run;
  expect(run.warnings).toMatchObject([{ code: 'LOST_DATES', lines: [2, 4] }]);
  await expect((await ctx.load(path, { strict: true })).write(files.path('undated.jsonl'))).rejects.toMatchObject({
    code: 'BAD_RECORD',
  });
});

test('weighted counts are doubles in Parquet, even where the first are whole', async () => {
  await (await ctx.load(sample)).hashtagHistogram({ weight: 'likes' }).write(files.path('weighted.parquet'));
  expect(await duckdb(`SELECT DISTINCT typeof(count) AS type FROM '${files.path('weighted.parquet')}'`)).toEqual([
    { type: 'DOUBLE' },
  ]);
});

test('an input is refused as an output', async () => {
  const posts = await ctx.load(sample);
  expect(() => posts.write(sample)).toThrow('also an input');
  expect(() => posts.hashtagHistogram().write(sample)).toThrow('also an input');
});

test('whistler convert writes the selected posts to a file or to standard output', async () => {
  const input = files.write('id,text\n1,a &amp; b\n1,a &amp; b\n');
  expect((await whistler(['convert', input, '--distinct', 'id', '--format', 'jsonl'])).stdout).toBe(
    '{"id":"1","text":"a &amp; b"}\n',
  );
  await whistler(['convert', input, '-o', files.path('converted.parquet')]);
  expect(await postsIn(files.path('converted.parquet'))).toEqual(await postsIn(input));
});
