import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { LIMITS } from '../../src/explorer/limits.ts';
import { Corpus } from '../../src/explorer/server/corpus.ts';
import { answer } from '../../src/explorer/server/tables.ts';
import { whistler } from '../support/cli.ts';
import { inlineContext } from '../support/executors.ts';
import { csvOf, scratchFolder } from '../support/files.ts';
import { serve } from './served.ts';

const { write, path } = scratchFolder();
const ctx = inlineContext();
const texts = ['Agua, y más AGUA #agua @ana', `b ${'a'.repeat(60)}!`, 'sin nada'];
const file = write(csvOf(texts.map((text, day) => ({ date: `2025-03-0${day + 1}`, author: 'ana', lang: 'es', text }))));
const COUNT = { selection: [], panel: { kind: 'count' } };
const RUNAWAY = { ...COUNT, selection: [{ kind: 'pattern', pattern: '(a+)+$' }] };

let server: Awaited<ReturnType<typeof serve>>;
beforeAll(async () => {
  server = await (await serve([file, '--workers', '1'])).ready();
});
afterAll(() => server.stop());

/** Unlike `fetch`, this sends any header as it is given. It always connects to the test's own server. */
async function raw(target, headers = {}, body = undefined) {
  const method = body === undefined ? 'GET' : 'POST';
  const sent = request({
    host: '127.0.0.1',
    port: server.url.port,
    path: target,
    method,
    agent: false,
    headers: { 'Content-Type': 'application/json', ...headers },
  });
  const [response] = await once(sent.end(body), 'response');
  return {
    status: response.statusCode,
    headers: response.headers,
    text: Buffer.concat(await response.toArray()).toString(),
  };
}

test('every request needs the token, or the cookie that it sets', async () => {
  const { hostname, search, port } = server.url;
  expect(hostname + search).toMatch(/^127\.0\.0\.1\?token=[\da-f]{48}$/);
  const first = await raw(`/${search}`);
  expect(first.headers['set-cookie']).toEqual([
    `whistler-${port}=${search.slice(7)}; Path=/; HttpOnly; SameSite=Strict`,
  ]);
  expect(first.headers['content-security-policy']).toMatch(
    /^default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'/,
  );
  const Cookie = first.headers['set-cookie'][0].split(';')[0];
  const posted = [
    ['/api/tables', [COUNT]],
    ['/api/recipe', COUNT],
    ['/api/file', { selection: [], panel: { kind: 'convert', format: 'csv' } }],
  ];
  for (const [target, question] of [['/'], ['/explorer.js'], ['/explorer.css'], ['/api/status'], ...posted]) {
    const body = JSON.stringify(question);
    const attempts = [
      raw(target, {}, body),
      raw(`${target}?token=`, {}, body),
      raw(`${target}?token=${'0'.repeat(48)}`, {}, body),
      raw(target, { Cookie: `${Cookie}0` }, body),
    ];
    for (const { status, text } of await Promise.all(attempts))
      expect([status, text]).toEqual([401, expect.stringContaining('Open the address')]);
    const { status, headers } = await raw(target, { Cookie }, body);
    expect([target, status, headers['cache-control']]).toEqual([target, 200, 'no-store']);
  }
});

test.each([
  [{ Host: 'posts.example' }, 403],
  [{ Host: 'localhost.example' }, 403],
  [{ Origin: 'http://posts.example' }, 403],
  [{ Origin: 'null' }, 403],
  [{ Host: 'localhost:9000', Origin: 'http://localhost:9001' }, 403],
  // A tunnel has a port of its own.
  [{ Host: 'localhost:9000', Origin: 'http://localhost:9000' }, 200],
  [{ 'Content-Type': 'text/plain' }, 415],
])('with the token, the headers %j get the status %i', async (headers, status) => {
  expect((await raw(`/api/tables${server.url.search}`, headers, JSON.stringify([COUNT]))).status).toBe(status);
});

const among = (selection) => [{ ...COUNT, selection }];
const words = (values) => among([{ kind: 'word', values }]);

test.each([
  ['text that is not JSON', '{', 400],
  ['a method of the library', [{ selection: [], panel: { kind: 'write' } }], 400],
  ['a condition with code', among([{ kind: 'filter', code: '() => true' }]), 400],
  ['an option that names a file', [{ selection: [], panel: { kind: 'topics', stopwords: 'words.txt' } }], 400],
  ['a file among the tables', [{ selection: [], panel: { kind: 'convert', format: 'csv' } }], 400],
  ['too many tables', Array(LIMITS.tables + 1).fill(COUNT), 400],
  ['too many conditions', among(Array(LIMITS.conditions + 1).fill({ kind: 'retweet' })), 400],
  ['too many values', words(Array(LIMITS.values + 1).fill('a')), 400],
  ['too long a value', words(['a'.repeat(LIMITS.characters + 1)]), 400],
  ['too late a page', [{ selection: [], panel: { kind: 'posts', page: LIMITS.pages + 1 } }], 400],
  ['too large a body', words(Array(LIMITS.values).fill('a'.repeat(LIMITS.characters))), 413],
])('%s is refused', async (_, body, status) => {
  const response = await raw(
    `/api/tables${server.url.search}`,
    {},
    typeof body === 'string' ? body : JSON.stringify(body),
  );
  expect([response.status, JSON.parse(response.text).error]).toEqual([
    status,
    expect.stringMatching(/not valid at|at most 256 kB/),
  ]);
});

test('no request reads a file', async () => {
  expect((await raw(`/package.json${server.url.search}`)).status).toBe(404);
  const listed = [{ kind: 'author', values: [`file:${write('ana\n', 'list.txt')}`] }];
  expect((await server.table(listed, COUNT.panel)).rows).toEqual([{ count: 0 }]);
});

test('a table that fails has a message, and the others of its request have their rows', async () => {
  const answers = await server.ask('tables', [
    ...among([{ kind: 'pattern', pattern: '(' }]),
    COUNT,
    ...among([{ kind: 'column', column: 'party', values: ['x'] }]),
  ]);
  expect(answers).toMatchObject([
    { error: expect.stringContaining('Invalid regular expression') },
    { rows: [{ count: 3 }] },
    { error: expect.stringContaining('no column "party" in the posts.') },
  ]);
});

test("the library's messages are reworded for the page", async () => {
  const [term, star, column, value] = await Promise.all(
    [
      { kind: 'word', values: ['#a #b'] },
      { kind: 'word', values: ['a*b'] },
      { kind: 'column', column: 'party', values: ['x'] },
      { kind: 'order', column: 'lang', sign: '>', bound: '1' },
    ].map((condition) => server.table([condition], COUNT.panel)),
  );
  expect(term.error).toMatch(/any text, put it between slashes\.$/);
  expect(star.warnings).toEqual([expect.stringMatching(/there, put it between slashes\.$/)]);
  expect(column.error).toContain('in the posts. Their columns are');
  expect(value.warnings).toEqual([expect.stringMatching(/^3 records had a value that cannot be compared/)]);
});

test('only so many requests run at once, and dropping them ends their runaway patterns', async () => {
  const controller = new AbortController();
  const sent = Array.from({ length: LIMITS.runningRequests + 1 }, () =>
    server.send('tables', [RUNAWAY], { signal: controller.signal }),
  );
  expect((await Promise.race(sent)).status).toBe(429);
  expect((await server.ask('status')).state).toBe('ready');
  controller.abort();
  await Promise.allSettled(sent);
  await expect
    .poll(async () => (await server.table([], COUNT.panel))?.rows, { timeout: 60_000 })
    .toEqual([{ count: 3 }]);
});

test('matches are marked as they were selected, and a pattern that is slow only to mark leaves its post unmarked', async () => {
  const marked = async (...selection) => {
    const { rows, marks } = await server.table(selection, { kind: 'posts', page: 1 });
    return marks.map((own, post) => own.map((mark) => rows[post].text.slice(...mark)));
  };
  const searches = [
    { kind: 'word', values: ['agua'] },
    { kind: 'mention', values: ['ana'] },
    { kind: 'pattern', pattern: 'm.s' },
  ];
  expect(await marked(...searches)).toEqual([['Agua', 'más', 'AGUA', '@ana']]);
  expect(await marked({ kind: 'pattern', pattern: '^b|(a+)+!x' })).toEqual([[]]);
});

test('the first panels of a selection share one pass', async () => {
  const origin = { flags: [], mergingOf: () => ({}) };
  const corpus = await Corpus.read({ context: ctx, posts: await ctx.load(file), origin }, {});
  const rankings = ['hashtags', 'mentions', 'authors'].map((of) => ({ kind: 'ranking', of, k: 10 }));
  const panels = [
    COUNT.panel,
    { kind: 'volume', period: 'day' },
    ...rankings,
    { kind: 'posts', sort: 'date', page: 1 },
  ];
  const questions = panels.map((panel) => ({ selection: [{ kind: 'word', values: ['agua'] }], panel }));
  const { executor } = corpus.unread.session;
  const [run, scans] = [executor.run.bind(executor), []];
  executor.run = (submission) => {
    if (submission.task.kind === 'scan') scans.push(submission.task.branches.length);
    return run(submission);
  };
  const tables = await answer(corpus, questions, new AbortController().signal);
  expect([tables.map(({ rows }) => rows.length), scans]).toEqual([[1, 1, 1, 1, 1, 1], [6]]);
});

test('the browser gets the address, and Ctrl-C during a runaway pattern leaves nothing behind', async () => {
  const [folder, opened] = [path('temporary'), path('opened.txt')];
  mkdirSync(folder);
  const BROWSER = write(`#!/bin/sh\necho "$1" > '${opened}'\n`, 'browser.sh');
  chmodSync(BROWSER, 0o755);
  const large = write(csvOf(Array(6000).fill({ lang: 'es', text: `${'a'.repeat(60)}! ${'agua '.repeat(2000)}` })));
  const own = await (
    await serve([large, '--memory-limit', '128MB', '--workers', '1'], { env: { BROWSER, TMPDIR: folder }, opens: true })
  ).ready();
  await expect.poll(() => existsSync(opened) && readFileSync(opened, 'utf8')).toBe(`${own.url}\n`);
  // This download is never read, so its file is still there.
  await own.send('file', { selection: [], panel: { kind: 'convert', format: 'csv' } });
  expect(
    readdirSync(folder)
      .map((name) => name.split('-')[1])
      .sort(),
  ).toEqual(['download', 'spill']);
  const dropped = own.send('tables', [RUNAWAY]).catch(() => 'dropped');
  await own.ask('status');
  expect(await own.stop()).toMatchObject({
    code: 0,
    stderr: 'Exploring 6,000 posts at the address above. Press Ctrl-C to stop.\n',
  });
  expect([await dropped, readdirSync(folder)]).toEqual(['dropped', []]);
});

test('a wrong call prints no address', async () => {
  const other = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => other.close());
  await once(other, 'listening');
  for (const [args, code, message] of [
    [[path('absent.csv'), '--port', '0'], 1, /absent\.csv/],
    [[file, '--port', String(other.address().port)], 2, /another program uses it\. Give another with --port/],
    [[file, '--port', '0', '--scheduler', 'sync'], 2, /could not be cancelled/],
  ])
    expect(await whistler(['explore', ...args, '--no-open'])).toMatchObject({
      code,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
});
