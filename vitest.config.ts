import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { noSkipsReporter } from './scripts/no-skips-reporter.ts';

// The tests run in a time zone with an unusual offset, which exposes any code that uses the machine's zone.
const shared = {
  env: { TZ: 'Pacific/Chatham' },
  testTimeout: 120_000,
  hookTimeout: 300_000,
  globalSetup: 'test/support/dask-setup.ts',
};

// Tests that stay on this machine need no extra certificates, which every Node that they start would read.
const local = { ...shared, env: { ...shared.env, NODE_EXTRA_CA_CERTS: '' } };

export default defineConfig({
  test: {
    // Vitest would leave one of two cores idle, and the tests often wait for other processes.
    maxWorkers: Math.max(availableParallelism() - 1, 2),
    reporters: process.env.CI ? ['default', noSkipsReporter] : ['default'],
    projects: [
      {
        test: {
          ...local,
          name: 'main',
          include: ['test/**/*.test.ts'],
          exclude: ['test/{dask,package,real,remote}/**'],
        },
      },
      { test: { ...local, name: 'servers', include: ['test/{dask,remote}/**/*.test.ts'] } },
      { test: { ...shared, name: 'package', include: ['test/package/**/*.test.ts'] } },
      { test: { ...shared, name: 'real', include: ['test/real/**/*.test.ts'] } },
    ],
  },
});
