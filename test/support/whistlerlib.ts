import { afterAll, beforeAll } from 'vitest';
import { Context } from '../../src/whistlerlib/index.ts';

export const META = { column_mapping: { date_column: 'date', text_column: 'text' } };

/** Call it in a suite of `onEveryExecutor`. By the time a test runs, `ctx` is a compatible context on that executor. */
export function compatibleContext(env, options = {}) {
  const compatible = { ctx: undefined };
  beforeAll(() => {
    const { scheduler, workers } = env.options;
    const { hostname, port } = env.name === 'dask' ? new URL(scheduler) : {};
    compatible.ctx = new Context(hostname ? 'processes' : scheduler, hostname, port, { workers, ...options });
  });
  afterAll(() => compatible.ctx?.close());
  return compatible;
}
