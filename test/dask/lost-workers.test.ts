import { appendFileSync, readdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { EXECUTING, onScheduler, ownCluster, ownContext } from '../support/dask.ts';
import { afterPosts, childrenOf, isRunning, SOON, taggedPosts, withoutSharedStorage } from '../support/dask-runs.ts';
import { scratchFolder } from '../support/files.ts';

const files = scratchFolder();
const { csv, count, histogram } = taggedPosts(4);
const path = files.write(csv);

async function clusterOf(size) {
  const cluster = await ownCluster();
  const workers = await cluster.addWorkers(size);
  return { cluster, workers, ctx: ownContext({ scheduler: cluster.address }) };
}

test('the result is exact when a Node process, and then a whole worker, is killed in the middle of a run', async () => {
  const { cluster, workers, ctx } = await clusterOf(2);
  const posts = await ctx.load(path, { partitions: 40 });
  const nodes = () => workers.flatMap(({ child }) => childrenOf(child.pid));
  await posts.tweetCount();

  // Stopped first, so that they are certain to die with a task in hand.
  const first = nodes();
  expect(first).toHaveLength(2);
  for (const pid of first) process.kill(pid, 'SIGSTOP');
  const interrupted = posts.hashtagHistogram({ k: 0 }).run();
  await vi.waitUntil(async () => (await onScheduler(cluster.address, EXECUTING)) === 2, SOON);
  for (const pid of first) process.kill(pid, 'SIGKILL');
  expect(await interrupted).toEqual(histogram);

  const [orphan] = childrenOf(workers[0].child.pid);
  const onProgress = afterPosts(count / 2, () => workers[0].kill());
  expect(await posts.hashtagHistogram({ k: 0 }).run({ onProgress })).toEqual(histogram);
  expect(onProgress.hasActed).toBe(true);
  await vi.waitUntil(() => !isRunning(orphan), SOON);
});

test('a worker that joins late replaces the one that held persisted posts, unless their file has changed', async () => {
  const { cluster, workers, ctx } = await clusterOf(1);
  const changing = files.write(csv);
  const kept = await (await ctx.load(path, { partitions: 3 })).persist();
  const doomed = await (await ctx.load(changing, { partitions: 3 })).persist();
  appendFileSync(changing, '0,#late\n');

  await workers[0].kill();
  const waiting = kept.hashtagHistogram({ k: 0 }).run();
  await cluster.addWorker();
  expect(await waiting).toEqual(histogram);
  const message = expect.stringMatching(/is not the file that was loaded.* the worker tcp:/);
  await expect(doomed.tweetCount()).rejects.toMatchObject({ code: 'FILE_CHANGED', message });
});

test('what the client sent outlasts a worker, and waits on its disk only while it may be needed', async () => {
  const large = taggedPosts(40);
  const temporary = dirname(files.write('', 'temporary/.keep'));
  const chunks = () => readdirSync(temporary, { recursive: true }).filter((name) => /chunks.*[/\\]\d+$/.test(name));
  const { cluster, workers, ctx } = await clusterOf(1);
  vi.stubEnv('TMPDIR', temporary);
  onTestFinished(() => vi.unstubAllEnvs());
  const source = files.write(large.csv);
  const posts = withoutSharedStorage(await ctx.load(source));

  expect(await posts.hashtagHistogram({ k: 0 })).toEqual(large.histogram);
  await vi.waitUntil(() => chunks().length === 0, SOON);

  const kept = await posts.persist();
  rmSync(source);
  expect(chunks()).toHaveLength(3);
  await Promise.all([workers[0].kill(), cluster.addWorker()]);
  expect(await kept.hashtagHistogram({ k: 0 })).toEqual(large.histogram);
  kept.unpersist();
  await vi.waitUntil(() => chunks().length === 0, SOON);
});

test('with little room on its disk the client keeps no copy, and only a lost worker is an error', async () => {
  const fullDisk = 'import shutil, types\nshutil.disk_usage = lambda path: types.SimpleNamespace(free=1)\n';
  const { cluster, workers, ctx } = await clusterOf(1);
  vi.stubEnv('PYTHONPATH', dirname(files.write(fullDisk, 'full/sitecustomize.py')));
  onTestFinished(() => vi.unstubAllEnvs());
  const kept = await withoutSharedStorage(await ctx.load(path)).persist();
  expect(await kept.tweetCount()).toBe(count);
  vi.unstubAllEnvs();
  await Promise.all([workers[0].kill(), cluster.addWorker()]);
  await expect(kept.tweetCount()).rejects.toMatchObject({
    code: 'WORKER_CRASHED',
    message: expect.stringContaining('TMPDIR'),
  });
});

test('a killed scheduler is a clear error, and the context connects again once it is back', async () => {
  const { cluster, ctx } = await clusterOf(1);
  const posts = await ctx.load(path, { partitions: 40 });
  const kept = await posts.repartition(1).persist();
  const onProgress = afterPosts(count / 4, () => cluster.scheduler.kill());
  const message = expect.stringContaining(`scheduler at ${cluster.address} was lost`);
  await expect(posts.tweetCount().run({ onProgress })).rejects.toMatchObject({ code: 'CLUSTER_UNAVAILABLE', message });

  await cluster.start({ port: new URL(cluster.address).port });
  await cluster.addWorker();
  expect(await posts.repartition(2).tweetCount()).toBe(count);
  await expect(kept.tweetCount()).rejects.toThrow('persist again');
});
