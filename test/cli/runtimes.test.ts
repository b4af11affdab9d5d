// Places where Node is restricted, or is not Node.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CLI, LIBRARY, node } from '../support/cli.ts';
import { csvOf, scratchFolder } from '../support/files.ts';
import { distinctWordsCsv } from '../support/large.ts';

const files = scratchFolder();
const path = files.write(csvOf(['#a', '#a #b']));
const HASHTAGS = 'token,count\n#a,2\n#b,1\n';

function limitedNode(gigabytes, args, redirection = '') {
  const script = `ulimit -v ${gigabytes * 2 ** 20} && exec "$@" ${redirection}`;
  return spawnSync('bash', ['-c', script, 'bash', process.execPath, ...args], { encoding: 'utf8' });
}

describe.runIf(process.platform === 'linux')('under a limit on address space', () => {
  test.each(['threads', 'processes', 'sync'])('the command works on %s', (scheduler) => {
    for (const gigabytes of [8, 2]) {
      const result = limitedNode(gigabytes, [CLI, 'hashtags', path, '--scheduler', scheduler]);
      expect(result).toMatchObject({ status: 0, stdout: HASHTAGS, stderr: '' });
    }
  });

  test('tables spill before they outgrow it', () => {
    const large = files.write(`${distinctWordsCsv(60_000, 50)}red fox\nred fox\n`);
    const { stdout, stderr } = limitedNode(2, [CLI, 'ngrams', large, '-n', '2', '-k', '1']);
    expect([stdout, stderr]).toEqual(['token,count\nred fox,2\n', '']);
  });

  test('the command keeps its input and its exit status', () => {
    expect(limitedNode(8, [CLI, 'hashtags', '-'], `< ${path}`).stdout).toBe(HASHTAGS);
    expect(limitedNode(8, [CLI, 'hashtags', '/dev/fd/5'], `5< <(cat ${path})`).stdout).toBe(HASHTAGS);
    const crowded = limitedNode(4, [CLI, 'hashtags', path, '--workers', '9']);
    expect(crowded).toMatchObject({ status: 2, stderr: expect.stringContaining('room for 3 threads') });
  });

  test('a program is told which flag it needs, and works with it', () => {
    const source = `import { Context } from '${LIBRARY}';
      await new Context().load(${JSON.stringify(path)})
        .then((posts) => posts.tweetCount())
        .then(console.log, (error) => console.log(error.code, error.message));`;
    const args = ['--input-type=module', '-e', source];
    // Newer versions of Node notice the limit and need no flag.
    expect(limitedNode(8, args).stdout).toMatch(/^(LIMIT_EXCEEDED .*NODE_OPTIONS=--disable-wasm-trap-handler|2\n$)/);
    expect(limitedNode(8, ['--disable-wasm-trap-handler', ...args]).stdout).toBe('2\n');
  });
});

test("processes work where a child's channel has no ref and unref, as under Bun", async () => {
  const likeBun = `const processes = require('node:child_process');
    const { fork } = processes;
    processes.fork = (...args) => {
      const child = fork(...args);
      Object.assign(child.channel, { ref: undefined, unref: undefined });
      return child;
    };`;
  const args = ['--require', files.write(likeBun, 'like-bun.cjs'), CLI, 'hashtags', path, '--scheduler', 'processes'];
  expect(await node(args)).toMatchObject({ code: 0, stdout: HASHTAGS });
});

test('V8 accepts the code cache that the build saved, unless it is another version', async () => {
  const check = `import { existsSync, readFileSync } from 'node:fs';
    import { cacheFile, compileScript } from './src/common/compiled.ts';
    for (const name of ['command', 'worker']) {
      console.log(existsSync(cacheFile(name)) ? compileScript(name, readFileSync(cacheFile(name))).cachedDataRejected : 'no cache');
    }`;
  const { stdout } = await node(['--import', 'tsx', '--input-type=module', '-e', check]);
  const isBuiltHere = readdirSync('dist/compiled').some((name) => name.includes(process.versions.v8));
  expect(stdout).toBe((isBuiltHere ? 'false\n' : 'no cache\n').repeat(2));
});
