import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Context } from '../../src/index.ts';
import { program } from '../support/cli.ts';
import { onEveryExecutor } from '../support/executors.ts';
import { scratchFolder } from '../support/files.ts';
import { distinctWordsCsv } from '../support/large.ts';

const files = scratchFolder();
const large = files.write(distinctWordsCsv(60_000, 50));
const small = files.write('text\n#a\n');

/** Calls `action` once, when a run is under way. */
function whenRunning(action) {
  let isDone = false;
  return ({ posts }) => {
    if (isDone || posts === 0) return;
    isDone = true;
    action();
  };
}

onEveryExecutor((env) => {
  test('a signal stops a run, and the context goes on working', async () => {
    const controller = new AbortController();
    const stages = new Set();
    const abort = whenRunning(() => controller.abort());
    const onProgress = (progress) => [stages.add(progress.stage), abort(progress)];
    const posts = await env.ctx.load(large, { partitions: 2 });
    const run = posts.ngramHistogram({ n: 5, unit: 'char' }).run({ signal: controller.signal, onProgress });
    await expect(run).rejects.toMatchObject({ code: 'ABORTED' });
    expect([...stages]).toEqual(['reading']);
    expect(await posts.tweetCount()).toBe(60_000);
  });

  test('a signal that has already fired starts nothing', async () => {
    const run = (await env.ctx.load(small)).tweetCount().run({ signal: AbortSignal.abort() });
    await expect(run).rejects.toMatchObject({ code: 'ABORTED' });
  });

  test('closing stops what is running and refuses what follows', async () => {
    const ctx = new Context(env.options);
    const posts = await ctx.load(large);
    const run = posts.ngramHistogram({ n: 5, unit: 'char' }).run({ onProgress: whenRunning(() => ctx.close()) });
    await expect(run).rejects.toMatchObject({ code: 'CLOSED' });
    await ctx.close();
    await expect(posts.tweetCount()).rejects.toMatchObject({ code: 'CLOSED' });
  });

  test('a program that never closes its context still ends', async () => {
    const { code, stdout } = await program(`
      const posts = await new Context(${JSON.stringify(env.options)}).load(${JSON.stringify(small)});
      console.log(await posts.tweetCount(), await posts.tweetCount());`);
    expect([code, stdout]).toEqual([0, '1 1\n']);
  });
});

describe.skipIf(process.platform === 'win32')('with signals', () => {
  test('a killed worker is an error, and is replaced', async () => {
    const ctx = new Context({ scheduler: 'processes', workers: 1 });
    const posts = await ctx.load(large);
    const killWorker = () => {
      const ownWorker = execFileSync('pgrep', ['-n', '-P', String(process.pid), '-f', 'pool.mjs'], {
        encoding: 'utf8',
      });
      process.kill(Number(ownWorker), 'SIGKILL');
    };
    const run = posts.ngramHistogram({ n: 5, unit: 'char' }).run({ onProgress: whenRunning(killWorker) });
    await expect(run).rejects.toMatchObject({ code: 'WORKER_CRASHED', message: expect.stringContaining('SIGKILL') });
    expect(await posts.tweetCount()).toBe(60_000);
    await ctx.close();
  });

  test('Ctrl-C leaves no spill file, also in a program that does not handle it', async () => {
    const folder = files.write('', 'spills/keep').slice(0, -'/keep'.length);
    const { signal } = await program(
      `import { readdirSync } from 'node:fs';
      const posts = await new Context({ memoryLimit: '200MB', workers: 2 }).load(${JSON.stringify(large)});
      await posts.ngramHistogram({ n: 2 }).run({
        onProgress: () => readdirSync(process.env.TMPDIR).length > 1 && process.kill(process.pid, 'SIGINT'),
      });`,
      { env: { TMPDIR: folder } },
    );
    expect([signal, readdirSync(folder)]).toEqual(['SIGINT', ['keep']]);
  });
});
