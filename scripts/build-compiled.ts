// Builds what `src/common/compiled.ts` loads.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { type BuildOptions, build, type Metafile, type Plugin } from 'esbuild';
import { compiledFile, type ScriptName } from '../src/common/compiled.ts';
import { modernBuffers } from './modern-buffers.ts';

interface Bundled {
  readonly metafile: Pick<Metafile, 'inputs'>;
}

/**
 * Node reads ASCII several times faster. esbuild leaves other characters only in regular expressions and their raw
 * sources, where an escape means the same.
 */
function inAscii(code: string): string {
  return code.replace(/(\\*)([^\0-\x7f])/g, (_, slashes: string, unit: string) => {
    if (slashes.length % 2 === 1) throw new Error(`The character ${unit} is escaped, and cannot be written in ASCII.`);
    return `${slashes}\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

const SCRIPTS: Record<ScriptName, string> = {
  command: 'src/cli/start.ts',
  worker: 'src/executors/local/worker/serve.ts',
};

/** Every start pays for the size of a script, so these large libraries get files of their own. */
const LIBRARIES_APART = [
  '@observablehq/plot',
  '@uwdata/flechette',
  'chardet',
  'iconv-lite',
  'linkedom',
  'ml-matrix',
  'snowball-stemmers',
];

const fileNameOf = (library: string): string => library.replace('@', '').replace('/', '-');

/** Leaves out of a script what its loader gives it. */
const givenByLoader: Plugin = {
  name: 'given-by-loader',
  setup(bundler) {
    bundler.onResolve({ filter: new RegExp(`^(${LIBRARIES_APART.join('|')})$`) }, ({ path }) => ({
      path: `./${fileNameOf(path)}.cjs`,
      external: true,
    }));
    bundler.onLoad({ filter: /common.dynamic-code\.ts$/ }, () => ({
      contents: 'export const { importUrl, functionFromText } = givenCode;',
    }));
  },
};

/** Builds the scripts, the libraries beside them, and the entry point of a thread. Returns what they are made of. */
export async function buildScript({ target, minifyWhitespace, lineLimit }: BuildOptions): Promise<Bundled> {
  const common = {
    target,
    minifyWhitespace,
    lineLimit,
    outdir: compiledFile(''),
    outExtension: { '.js': '.cjs' },
    bundle: true,
    format: 'cjs',
    platform: 'node',
    metafile: true,
    define: { 'import.meta.url': 'importMetaUrl' },
  } satisfies BuildOptions;
  const results = await Promise.all([
    build({
      ...common,
      entryPoints: SCRIPTS,
      // These find files beside their own.
      external: ['esbuild', '@resvg/resvg-wasm'],
      plugins: [givenByLoader, modernBuffers],
      // A script that V8 takes from its cache cannot use `import()`.
      supported: { 'dynamic-import': false },
      banner: { js: '(function (require, importMetaUrl, givenCode) { "use strict"; const module = { exports: {} };' },
      footer: { js: 'return module.exports; })' },
    }),
    build({
      ...common,
      entryPoints: {
        thread: 'src/executors/local/worker/compiled-thread.ts',
        ...Object.fromEntries(LIBRARIES_APART.map((library) => [fileNameOf(library), library])),
      },
      banner: {
        js: '"use strict"; const importMetaUrl = require("node:url").pathToFileURL(__dirname + "/../cli.js").href;',
      },
    }),
  ]);
  for (const name of Object.keys(SCRIPTS)) {
    writeFileSync(compiledFile(`${name}.cjs`), inAscii(readFileSync(compiledFile(`${name}.cjs`), 'utf8')));
  }
  return { metafile: { inputs: Object.assign({}, ...results.map(({ metafile }) => metafile.inputs)) } };
}

/** It runs in a process of its own, because V8 takes a cache only if it was made with the same flags. */
export async function buildCodeCache(): Promise<void> {
  const { outputFiles } = await build({
    entryPoints: ['scripts/warm-code-cache.ts'],
    bundle: true,
    format: 'esm',
    platform: 'node',
    write: false,
    define: { 'import.meta.url': JSON.stringify(new URL('../dist/cli.js', import.meta.url).href) },
  });
  execFileSync(process.execPath, ['--input-type=module'], {
    input: outputFiles[0]!.text,
    stdio: ['pipe', 'ignore', 'inherit'],
    env: { ...process.env, NODE_OPTIONS: '' },
  });
}
