// Uses the package as someone would who has installed it into an empty folder.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { sampleCsv } from '../../sample/generate.ts';
import { PYTHON } from '../../scripts/python-environment.ts';
import { node } from '../support/cli.ts';
import { sharedCluster } from '../support/dask.ts';
import { scratchFolder } from '../support/files.ts';

const files = scratchFolder();
// npm passes its own settings to scripts, and they would reach the installs.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|userconfig))/i.test(name)),
);

async function run(cwd, command, ...args) {
  return (await promisify(execFile)(command, args, { cwd, env: { ...env, WHISTLER_PYTHON: PYTHON }, maxBuffer: 1e8 }))
    .stdout;
}

let packed: { filename: string; files: { path: string }[] };
beforeAll(async () => {
  // Copy the files that git knows, as they are now.
  const tracked = (await run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard'))
    .split('\0')
    .filter(Boolean);
  for (const file of tracked) cpSync(file, files.path(`source/${file}`));
  const git = (...args) =>
    run(files.path('source'), 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.org', ...args);
  await git('init', '--quiet');
  await git('add', '.');
  await git('commit', '--quiet', '-m', 'Everything');
  // Like a fresh clone, the copy has neither node_modules nor a build.
  [packed] = Object.values(
    JSON.parse(
      await run(files.path('source'), 'npm', 'pack', '--json', '--silent', '--pack-destination', files.folder),
    ),
  );
});

const tarball = () => files.path(packed.filename);
const gitUrl = `git+${pathToFileURL(files.path('source'))}`;

test('the tarball holds the product and nothing else, and has no install script', () => {
  const strays = packed.files
    .map(({ path }) => path)
    .filter(
      (path) =>
        !/^(dist|bridges|docs|node_modules\/signal-exit)\/|^(package\.json|README\.md|LICENSE|CITATION\.cff)$/.test(
          path,
        ) || /\.test\.|\.gz$|\.pyc$/.test(path),
    );
  expect(strays).toEqual([]);
  expect(
    Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).scripts).filter((name) =>
      /^(pre|post)?install$/.test(name),
    ),
  ).toEqual([]);
});

test('publint and Are the Types Wrong find nothing', async () => {
  expect(await run('.', 'npx', '--no', '--', 'publint', 'run', '--strict', tarball())).toContain('All good');
  expect(
    await run('.', 'npx', '--no', '--', 'attw', tarball(), '--profile', 'esm-only', '--format', 'ascii'),
  ).toContain('(ESM)');
});

test('the command works after a global install from a git URL', async () => {
  const prefix = files.path('global');
  await run(files.folder, 'npm', 'install', '--global', '--prefix', prefix, '--no-audit', gitUrl);
  const whistler = (...args) => run(files.folder, join(prefix, 'bin', 'whistler'), ...args);
  // These steps need the stop words, bzip2, and Parquet's writer and reader.
  await whistler('convert', resolve('test/fixtures/posts.csv.bz2'), '-o', 'global.parquet');
  expect(await whistler('ngrams', 'global.parquet', '--language', 'es,en', '-k', '1')).toBe('token,count\naño,1\n');
}, 300_000);

const PROGRAM = `
import { Context, fromModule, report, rScript, type TokenCount } from 'whistler-ts';
import { Context as Compatible } from 'whistler-ts/whistlerlib';

const ctx = new Context({ scheduler: process.argv[2] });
const posts = await ctx.load('posts.csv');
await report(posts, 'library.html');
const bigrams: TokenCount[] = await posts.ngramHistogram({ n: 2, k: 1, language: 'es' });
const compatible = await new Compatible('threads').load_csv('posts.csv', { column_mapping: { date_column: 'date', text_column: 'text' } }, 1);
console.log(JSON.stringify({
  bigram: bigrams[0]?.token,
  isAngrySometimes: (await posts.sentimentRange({ max: 0.2 }).tweetCount()) > 100,
  module: await posts.histogram(fromModule('./language.mjs'), { k: 1 }),
  r: await posts.histogram(rScript('language.R'), { k: 1 }),
  total: await compatible.tweet_count(),
}));
await ctx.close();`;

describe.each(['tarball', 'git'])('installed from its %s', (origin) => {
  const folder = files.path(origin);
  const whistler = (...args) => run(folder, 'npx', '--no', '--', 'whistler', ...args);

  beforeAll(async () => {
    mkdirSync(folder);
    const write = (name, content) => writeFileSync(join(folder, name), content);
    write('package.json', '{ "type": "module" }');
    write('posts.csv', sampleCsv());
    write('program.ts', PROGRAM);
    write('types.ts', "export * as native from 'whistler-ts'; export * as compatible from 'whistler-ts/whistlerlib';");
    write('language.mjs', 'export default (post) => [post.lang];');
    write('language.R', 'as.list(posts$lang)');
    await run(folder, 'npm', 'install', '--no-audit', origin === 'git' ? gitUrl : tarball());
  });

  test('the command runs the report, sentiment, R and a Dask job', async () => {
    await whistler('report', 'posts.csv', '-o', 'report.html');
    expect(readFileSync(join(folder, 'report.html'), 'utf8')).toContain('#valclaro');
    expect(await whistler('sentiment', 'posts.csv', '--by', 'month')).toMatch(/^date,mean,.*\n2025-03-01,0\.\d+/);
    expect(await whistler('hashtags', 'posts.csv', '-k', '1', '--extractor', 'r')).toMatch(/\n#valclaro,\d+\n$/);
    expect(await whistler('hashtags', 'posts.csv', '--scheduler', await sharedCluster())).toBe(
      await whistler('hashtags', 'posts.csv'),
    );
  });

  test.each(['es2022,dom', 'es2022'])('the declarations pass strict checks with only the types of %s', async (lib) => {
    const compilerOptions = { strict: true, skipLibCheck: false, noEmit: true, module: 'nodenext', types: [] };
    const config = { compilerOptions: { ...compilerOptions, lib: lib.split(',') }, files: ['types.ts'] };
    writeFileSync(join(folder, 'strict.json'), JSON.stringify(config));
    const checked = run(folder, resolve('node_modules/.bin/tsc'), '-p', 'strict.json');
    expect(await checked.catch((error) => error.stdout || error)).toBe('');
  });

  test('the bundled libraries for Parquet and the explorer load', async () => {
    await whistler('convert', 'posts.csv', '-o', 'posts.parquet');
    expect(await whistler('hashtags', 'posts.parquet')).toBe(await whistler('hashtags', 'posts.csv'));
    const command = join(folder, 'node_modules/whistler-ts/dist/cli.js');
    const { child } = node([command, 'explore', 'posts.csv', '--no-open', '--port', '0'], { cwd: folder });
    onTestFinished(() => child.kill());
    const [printed] = await once(child.stdout, 'data');
    const page = await fetch(/http:\S+/.exec(printed)[0], { redirect: 'manual' });
    expect(page.headers.get('content-security-policy')).toContain("default-src 'none'");
  });

  test('a typed program does the same with the library, on Dask', async () => {
    const types = ['--typeRoots', resolve('node_modules/@types'), '--types', 'node'];
    await run(
      folder,
      resolve('node_modules/.bin/tsc'),
      'program.ts',
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2023',
      '--lib',
      'esnext',
      ...types,
    );
    const result = JSON.parse(await run(folder, process.execPath, 'program.js', await sharedCluster()));
    expect(result).toEqual({
      bigram: 'san telmo',
      isAngrySometimes: true,
      module: result.r,
      r: [{ token: 'es', count: expect.any(Number) }],
      total: sampleCsv().split('\n').length - 2,
    });
    expect(readFileSync(join(folder, 'library.html'), 'utf8')).toContain('#valclaro');
  });
});
