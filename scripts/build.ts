import { execSync } from 'node:child_process';
import { chmodSync, copyFileSync, rmSync } from 'node:fs';
import { type BuildOptions, build } from 'esbuild';
import { buildKernels, KERNELS_WASM } from './build-kernels.ts';

// Code that is imported on demand lands in chunks of its own, which keeps start-up short.
const common: BuildOptions = { bundle: true, splitting: true, format: 'esm', platform: 'node', target: 'node20' };

await buildKernels();
rmSync('dist', { recursive: true, force: true });

await Promise.all([
  build({
    ...common,
    entryPoints: { index: 'src/index.ts', cli: 'src/cli/main.ts' },
    outdir: 'dist',
    packages: 'external',
  }),
  // The worker's folder holds its libraries too, so it runs on a machine that has nothing but Node.
  build({
    ...common,
    entryPoints: { pool: 'src/executors/pool-worker.ts' },
    outdir: 'dist/worker',
    // Only the local pool's entry uses it, and it must be the pool's own copy.
    external: ['tinypool'],
    outExtension: { '.js': '.mjs' },
    banner: {
      js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
    },
  }),
]);

copyFileSync(KERNELS_WASM, 'dist/worker/kernels.wasm');
chmodSync('dist/cli.js', 0o755);
execSync('tsc -p tsconfig.build.json', { stdio: 'inherit' });
