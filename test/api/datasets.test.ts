import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { onEveryExecutor } from '../support/executors.ts';
import { all, csvOf, scratchFolder } from '../support/files.ts';

const files = scratchFolder();

const POSTS = Array.from({ length: 100 }, (_, index) => ({
  id: String(index),
  date: new Date(Date.UTC(2020, 0, 1 + (index % 10))).toISOString(),
  text: `post &amp;lt; #t${index % 3}\nline`,
}));
const ids = (posts) => posts.map(({ id }) => Number(id));

onEveryExecutor((env) => {
  const load = (options) => env.ctx.load(files.write(csvOf(POSTS)), { partitions: 7, ...options });

  test('rows come in the order of the file, with the text decoded once', async () => {
    const expected = POSTS.map((post) => ({
      ...post,
      date: new Date(post.date),
      text: post.text.replace('&amp;', '&'),
    }));
    const posts = await load();
    expect(await all(posts.rows())).toEqual(expected);
    expect(await all((await posts.persist()).repartition(11).rows())).toEqual(expected);
  });

  test('a dataset is not changed by what is made from it', async () => {
    const posts = await load();
    const part = posts.rangeByDates('2020-01-01', '2020-01-02').repartition(2);
    expect([part.numPartitions, posts.numPartitions]).toEqual([2, 7]);
    expect(await env.ctx.compute([part.tweetCount(), posts.tweetCount()])).toEqual([20, 100]);
  });

  test('a persisted dataset reads no file, until it is unpersisted', async () => {
    const path = files.write(`${csvOf(POSTS)}broken\n`);
    const kept = await (await env.ctx.load(path, { partitions: 3 })).rangeByDates('2020-01-06').persist();
    rmSync(path);
    for (const partitions of [1, 4, 70]) expect(await kept.repartition(partitions).tweetCount()).toBe(50);
    const query = kept.rangeByDates(null, '2020-01-06').hashtagHistogram({ k: 1 });
    expect(await query).toEqual([{ token: '#t2', count: 4 }]);
    expect(query.warnings).toMatchObject([{ code: 'SKIPPED_RECORDS' }]);
    kept.unpersist();
    await expect(kept.tweetCount()).rejects.toMatchObject({ code: 'CLOSED' });
  });

  test("an index does not hide a file's own", async () => {
    const query = (await env.ctx.load(files.write('index,text\n100,a\n'))).createIndex().page();
    expect(await query).toEqual([{ index: 0, index_2: '100', text: 'a' }]);
    expect(query.warnings).toMatchObject([{ code: 'RENAMED_COLUMN' }]);
  });

  test('unpersisting during a run never gives a part of the count', async () => {
    const kept = await (await load()).persist();
    const run = kept.tweetCount().run({ onEvent: ({ type }) => type === 'task-start' && kept.unpersist() });
    expect([100, 'CLOSED']).toContain(await run.catch(({ code }) => code));
  });

  test('pages are the same with and without an index', async () => {
    const posts = (await load()).rangeByDates('2020-01-03');
    const everyId = ids(await all(posts.rows()));
    const indexed = posts.createIndex();
    for (const [offset, limit] of [
      [0, 5],
      [13, 30],
      [75, 20],
      [80, 1],
    ]) {
      const page = await indexed.page({ offset, limit });
      expect(ids(page)).toEqual(everyId.slice(offset, offset + limit));
      expect(page.map(({ index }) => index)).toEqual(page.map((_, row) => offset + row));
      expect(ids(await posts.page({ offset, limit }))).toEqual(ids(page));
    }
  });

  test('an index outlasts filters, other partitions and persisting', async () => {
    const lastDay = (await load()).createIndex().rangeByDates('2020-01-10').repartition(3);
    for (const posts of [lastDay, await lastDay.persist()]) {
      expect((await posts.page({ limit: 3 })).map(({ index }) => index)).toEqual([9, 19, 29]);
    }
  });

  test('several queries read the file once, and a query runs once however often it is awaited', async () => {
    const posts = await load({ partitions: 1 });
    const stages = [];
    const query = env.ctx.compute({
      all: posts.tweetCount(),
      tags: posts.rangeByDates('2020-01-10').hashtagHistogram(),
    });
    const result = await query.run({ onProgress: ({ stage }) => stage !== stages.at(-1) && stages.push(stage) });
    expect(stages).toEqual(['reading', 'merging']);
    expect(await query).toBe(result);
  });
});
