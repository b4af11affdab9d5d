import { expect, test } from 'vitest';
import { duckdb } from '../support/duckdb.ts';
import { inlineContext, onEveryExecutor } from '../support/executors.ts';
import { all, csvOf, scratchFolder } from '../support/files.ts';
import { studyCsv, withPosts } from '../support/study.ts';

const files = scratchFolder();
const path = files.write(studyCsv(900));
const ctx = inlineContext();

onEveryExecutor((env) => {
  test.each([
    [{ sort: 'likes' }, 'likes desc'],
    [{ sort: 'likes', k: 25 }, 'likes desc'],
    [{ sort: 'date', reverse: true, k: 4 }, 'utc'],
    [{ sort: 'party', reverse: true, k: 300 }, "nullif(party, '') desc"],
    [{ k: 7 }, 'id'],
  ])('%j gives whole posts in the order of SQL', async (options, order) => {
    const posts = await env.ctx.load(path, { partitions: 3 });
    const whole = await all(posts.rows());
    const ids = await duckdb(
      `${withPosts(path)} select id from posts order by ${order} nulls last, id limit ${options.k ?? 900}`,
    );
    expect(await posts.list(options)).toEqual(ids.map(({ id }) => whole[id - 1]));
  });
});

test.each([
  ['numbers in a text column', ['1e3', '100', '9.5', '-2', 'many']],
  ['ids with more digits than a double', ['1289825890206064643', '1289825890206064642', '999999999999999999']],
  ['dates', ['2020-01-01 00:30', '2020-01-01T01:00+01:00', '2019-12-31']],
  ['names', ['Ávila', 'avilés', 'Burgos', 'burgos norte', '北京']],
])('%s sort as a reader expects', async (_, values) => {
  const rows = ['', ...values.toReversed()].map((value) => ({
    id: 1,
    date: '2020-01-01',
    author: 'ana',
    text: 'a',
    value,
  }));
  const posts = await ctx.load(files.write(csvOf(rows)), { columns: { text: 'text' } });
  const sorted = async (reverse) =>
    (await posts.list({ sort: 'value', reverse, columns: ['value'] })).map(({ value }) => value);
  expect(await sorted(false)).toEqual([...values, null]);
  const texts = values.filter((value) => value === 'many');
  expect(await sorted(true)).toEqual([...values.filter((value) => value !== 'many').reverse(), ...texts, null]);
});

test('columns are given in the order asked for, and an unknown one lists those there are', async () => {
  const posts = await ctx.load(path);
  for (const sort of [undefined, 'likes']) {
    expect(Object.keys((await posts.list({ columns: ['party', 'id'], sort, k: 1 }))[0])).toEqual(['party', 'id']);
  }
  expect(() => posts.list({ columns: ['town'] })).toThrow(/no column "town".*"party"/);
  expect(() => posts.list({ sort: 'town' })).toThrow(/no column "town".*"party"/);
  expect(() => posts.list({ reverse: true })).toThrow(/needs a column to sort by/);
  expect(() => posts.list({ columns: [] })).toThrow(/at least one/);
});

test.each([
  ['rising', (row) => row],
  ['falling', (row) => -row],
  ['scattered, with ties', (row) => (row * 7919) % 101],
  ['mostly missing', (row) => (row % 500 === 7 ? row : null)],
])('the first posts by %s values are the start of the whole order', async (_, likesOf) => {
  const rows = Array.from({ length: 3000 }, (_, id) => {
    const likes = likesOf(id);
    return {
      id: `p${id}`,
      text: 'x'.repeat(400),
      likes,
      date: likes === null ? null : new Date(1.6e12 + likes * 1000),
    };
  });
  const posts = await ctx.fromRows(rows, { partitions: 2 });
  for (const sort of ['date', 'likes']) {
    for (const reverse of [false, true]) {
      const options = { sort, reverse, columns: ['id'] };
      expect(await posts.list({ ...options, k: 20 })).toEqual((await posts.list(options)).slice(0, 20));
    }
  }
});
