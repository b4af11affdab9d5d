import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { packageFile } from '../../src/common/assets.ts';
import { node, program } from '../support/cli.ts';
import { EXECUTING, onScheduler, ownCluster, ownContext, pythonReady } from '../support/dask.ts';
import { DaskCluster } from '../support/dask-cluster.ts';
import { childrenOf, isRunning, SOON, taggedPosts } from '../support/dask-runs.ts';
import { all, csvOf, scratchFolder } from '../support/files.ts';

const files = scratchFolder();
const { csv, count, histogram } = taggedPosts(1);
const path = files.write(csv);
const cluster = new DaskCluster();
let worker: Awaited<ReturnType<DaskCluster['addWorker']>>;

beforeAll(async () => {
  await pythonReady();
  await cluster.start();
  worker = await cluster.addWorker({ threads: 2, args: ['--name', 'only'] });
});
afterAll(() => cluster.stop());

const ask = (expression) => onScheduler(cluster.address, expression);
const connect = () => ownContext({ scheduler: cluster.address });
const nodes = () => childrenOf(worker.child.pid);
const LEFTOVERS = `[len(s.tasks), [name for name in [*s.worker_plugins, *s.plugins] if "session" in name],
  sum(len(events) for topic, events in s.get_events().items() if "session" in topic)]`;
const nothingIsLeft = () =>
  vi.waitFor(async () => expect([await ask(LEFTOVERS), nodes()]).toEqual([[0, [], 0], []]), SOON);

test('there is a Node process for each thread, persisted posts stay until released, and closing leaves nothing', async () => {
  const ctx = connect();
  const kept = await (await ctx.load(path, { partitions: 12 })).persist();
  expect(await kept.hashtagHistogram({ k: 0 })).toEqual(histogram);
  expect(nodes()).toHaveLength(2);
  expect((await fetch(new URL('/health', ctx.dashboardUrl))).ok).toBe(true);
  expect(await ask('[task.prefix.name for task in s.tasks.values()]')).toEqual(Array(12).fill('scan-persist'));
  expect(await ask('list(s.task_prefixes)')).toEqual(expect.arrayContaining(['scan-hashtags', 'merge-hashtags']));
  kept.unpersist();
  await vi.waitUntil(async () => (await ask('len(s.tasks)')) === 0, SOON);
  await ctx.close();
  expect(nodes()).toEqual([]);
  await nothingIsLeft();
});

test('cancelling ends the tasks on the cluster, even those that do not answer', async () => {
  const posts = await connect().load(path, { partitions: 12 });
  await posts.tweetCount();
  const stuck = nodes();
  for (const pid of stuck) process.kill(pid, 'SIGSTOP');
  const controller = new AbortController();
  const run = posts.hashtagHistogram().run({ signal: controller.signal });
  await vi.waitUntil(async () => (await ask(EXECUTING)) === 2, SOON);
  controller.abort();
  await expect(run).rejects.toMatchObject({ code: 'ABORTED' });
  await vi.waitUntil(() => !stuck.some(isRunning), SOON);
  expect(await ask('len(s.tasks)')).toBe(0);
  expect(await posts.tweetCount()).toBe(count);
});

test('a client that ends without closing, or is killed, leaves no bridge, no file and no data', async () => {
  const temporary = dirname(files.write('', 'temporary/.keep'));
  const source = `
    const posts = await new Context({ scheduler: '${cluster.address}' }).load(${JSON.stringify(path)});
    posts.session.executor.canRead = async () => false;
    console.log(await (await posts.persist()).tweetCount());`;
  const options = { env: { TMPDIR: temporary } };
  expect(await program(source, options)).toMatchObject({ code: 0, stdout: `${count}\n`, stderr: '' });

  const { child } = program(`${source} setInterval(() => {}, 1000);`, options);
  await once(child.stdout, 'data');
  const [bridge] = childrenOf(child.pid);
  expect([isRunning(bridge), readdirSync(temporary).length]).toEqual([true, 2]);
  child.kill('SIGKILL');
  await vi.waitUntil(() => !isRunning(bridge), SOON);
  expect(readdirSync(temporary)).toEqual(['.keep']);
  await nothingIsLeft();
});

test('clients of different versions share a cluster, and what they print does no harm', async () => {
  for (const part of ['dist', 'bridges', 'package.json']) {
    cpSync(packageFile(part), files.path(`other/${part}`), { recursive: true });
  }
  symlinkSync(packageFile('node_modules'), files.path('other/node_modules'));
  const entry = files.path('other/dist/worker/dask.mjs');
  files.write(`console.log('the other version');\n${readFileSync(entry, 'utf8')}`, 'other/dist/worker/dask.mjs');

  const posts = await connect().load(path);
  const other = await node([files.path('other/dist/cli.js'), 'count', path, '--scheduler', cluster.address]);
  expect(other.stdout).toBe(`count\n${count}\n`);
  expect(await posts.tweetCount()).toBe(count);
  expect(worker.log.match(/the other version/g)).toHaveLength(1);
  expect(await ask('len([name for name in s.worker_plugins if "bundle" in name])')).toBe(2);
});

test("spans, activities and users' metrics can be read back from Dask's scheduler", async () => {
  const ctx = connect();
  const loaded = await ctx.load(path, { partitions: 1 });
  const posts = loaded.filter((_post, _args, { metric }) => {
    metric('lookups', 2);
    return true;
  });
  const run = await ctx.span('study', async () => {
    await posts.hashtagHistogram();
    return ctx.span('tags', async () => {
      const inner = posts.hashtagHistogram().run({ profile: true });
      await inner;
      return { profile: inner.profile };
    });
  });
  await ctx.span('other', async () => await posts.hashtagHistogram());
  const [scan] = run.profile.tasks;
  expect(scan.worker).toBe('worker only, thread 1');

  const spans = `{"/".join(span.name): {" ".join(key[2:]): value
    for key, value in span.cumulative_worker_metrics.items() if key[:2] == ("execute", "scan-hashtags")}
    for span in s.extensions["spans"].spans.values()}`;
  await vi.waitFor(async () => {
    expect(await ask(spans)).toMatchObject({
      'study/tags': { 'parse posts': count, 'extract seconds': scan.seconds.extract, 'lookups custom': 2 * count },
      study: { 'parse posts': 2 * count },
      other: { 'parse posts': count, 'read bytes': scan.bytes },
    });
  }, SOON);
});

test('names and numbers that Dask cannot encode do not break a run', async () => {
  const ctx = connect();
  const odd = (await ctx.load(path)).filter((_post, _args, { metric }) => {
    metric('\ud83d', 1e16);
    return true;
  });
  expect(await ctx.span('\ud83d', async () => await odd.tweetCount())).toBe(count);
  // A worker whose heartbeat failed would have left by the time that it reports the metric.
  await vi.waitUntil(() => ask('any("?" in key[2:] for key in s.cumulative_worker_metrics)'), SOON);
  expect(await odd.tweetCount()).toBe(count);
});

test('a result too large to bring at once comes whole and in order', async () => {
  const tags = Array.from({ length: 200_000 }, (_, index) => `#${'x'.repeat(90)}${100_000 + index}`);
  const posts = await connect().load(files.write(csvOf(tags)), { partitions: 1 });
  const rows = await all(posts.hashtagHistogram({ k: 0 }).rows());
  expect(rows.map(({ token }) => token).join() === tags.join()).toBe(true);
  expect(await ask('list(s.task_prefixes)')).toContain('fetch-result');
});

test('a small worker still gives the exact result', async () => {
  const small = await ownCluster();
  await small.addWorker({ memory: '300MB' });
  const texts = Array.from({ length: 150_000 }, (_, post) =>
    Array.from({ length: 10 }, (_, word) => `w${post}x${word}`),
  );
  const file = files.write(csvOf([...texts.map((words) => words.join(' ')), 'red fox', 'red fox']));
  const posts = await ownContext({ scheduler: small.address }).load(file);
  expect(await posts.ngramHistogram({ n: 2, k: 2 })).toEqual([
    { token: 'red fox', count: 2 },
    { token: 'w0x0 w0x1', count: 1 },
  ]);
});
