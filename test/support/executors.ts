import { afterAll, beforeAll, describe } from 'vitest';
import { Context } from '../../src/index.ts';
import { sharedCluster } from './dask.ts';

/** Each gives the options of a context. */
const EXECUTORS = {
  sync: async () => ({ scheduler: 'sync' }),
  threads: async () => ({ scheduler: 'threads', workers: 2 }),
  processes: async () => ({ scheduler: 'processes', workers: 2 }),
  dask: async () => ({ scheduler: await sharedCluster() }),
};

/** Declares a suite once for each executor. `env.ctx` and `env.options` are set by the time a test runs. */
export function onEveryExecutor(suite) {
  describe.each(Object.keys(EXECUTORS))('on %s', (name) => {
    const env = { name, ctx: undefined, options: undefined };
    beforeAll(async () => {
      env.options = await EXECUTORS[name]();
      env.ctx = new Context(env.options);
    });
    afterAll(() => env.ctx?.close());
    suite(env);
  });
}

/** A context on the test's own thread, for tests that do not concern executors. Call it at the top level. */
export function inlineContext(options = {}) {
  const ctx = new Context({ scheduler: 'sync', ...options });
  afterAll(() => ctx.close());
  return ctx;
}
