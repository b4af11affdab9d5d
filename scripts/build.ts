import { chmodSync, copyFileSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { type BuildOptions, build } from 'esbuild';
import { buildCodeCache, buildScript } from './build-compiled.ts';
import { buildFonts } from './build-fonts.ts';
import { buildKernels, KERNELS_WASM } from './build-kernels.ts';
import { buildPages } from './build-pages.ts';
import { buildStopWords } from './build-stop-words.ts';
import { buildTypes } from './build-types.ts';
import { licenceNotices } from './licence-notices.ts';
import { modernBuffers } from './modern-buffers.ts';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

// Code that is imported on demand lands in chunks of its own, which keeps start-up short.
const common = {
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  metafile: true,
  // Without white space, Node has less text to scan at every start. Names are kept for stack traces.
  minifyWhitespace: true,
  lineLimit: 120,
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
} satisfies BuildOptions;

await buildKernels();
rmSync('dist', { recursive: true, force: true });

const bundles = await Promise.all([
  // Development dependencies are bundled. They include the libraries that every start needs, which Node loads faster
  // from a bundle, and hyparquet-writer, which would otherwise install a second version of hyparquet.
  build({
    ...common,
    entryPoints: {
      index: 'src/index.ts',
      command: 'src/cli/start.ts',
      whistlerlib: 'src/whistlerlib/index.ts',
    },
    outdir: 'dist',
    external: Object.keys(dependencies),
  }),
  // It shares no chunks, so that Node reads one file before the threads start.
  build({ ...common, splitting: false, banner: {}, entryPoints: { cli: 'src/cli/main.ts' }, outdir: 'dist' }),
  // The worker's folder holds its libraries too, so it runs on a machine that has nothing but Node.
  build({
    ...common,
    entryPoints: { pool: 'src/executors/local/worker/pool-worker.ts', dask: 'src/executors/dask/worker/worker.ts' },
    outdir: 'dist/worker',
    plugins: [modernBuffers],
    outExtension: { '.js': '.mjs' },
  }),
  buildPages(),
  buildScript(common),
]);

const fonts = buildFonts();
writeFileSync(
  'dist/THIRD-PARTY-LICENSES.txt',
  licenceNotices([...fonts, ...bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs))]),
);
buildStopWords();
copyFileSync(KERNELS_WASM, 'dist/worker/kernels.wasm');
cpSync('models', 'dist/worker/models', { recursive: true });
cpSync('bridges/r', 'dist/worker/r', { recursive: true });
chmodSync('dist/cli.js', 0o755);
await buildCodeCache();
buildTypes();
