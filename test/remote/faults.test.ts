// Servers that fail, stall or answer wrongly. The result is always every post or an error.
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Classifier } from '../../src/index.ts';
import { readExtents, streamFile } from '../../src/sources/io/read-file.ts';
import { findRemote } from '../../src/sources/io/remote/find-remote.ts';
import { isMetadataHost } from '../../src/sources/io/remote/metadata-hosts.ts';
import { streamWhole } from '../../src/sources/io/remote/stream-whole.ts';
import { seeded } from '../support/arbitraries.ts';
import { whistler } from '../support/cli.ts';
import { inlineContext } from '../support/executors.ts';
import { all, scratchFolder } from '../support/files.ts';
import { CSV, failureOf, POSTS, read } from './posts.ts';
import { freePort, isolateAws, ownServer, properAnswer, setVariables } from './servers.ts';

const files = scratchFolder();
const ctx = inlineContext();
isolateAws(files, () => ({ WHISTLER_REMOTE_RETRIES: '1' }));

const withHeaders = (answer, headers) => ({ ...answer, headers: { ...answer.headers, ...headers } });
const withoutRanges = (bytes) => properAnswer({ headers: {} }, bytes);
const halved = (answer, after) => ({ ...answer, body: answer.body.subarray(0, answer.body.length >> 1), after });

/** Loads the posts from a faultless server, which then changes its answers with `spoil`. */
async function spoiledAfterLoading(spoil, bytes = CSV) {
  let since: number | undefined;
  const server = await ownServer((request, count) => {
    const answer = properAnswer(request, bytes);
    return since === undefined ? answer : (spoil(answer, count - since, request) ?? answer);
  });
  const posts = await ctx.load(`${server.origin}/posts.csv`, { partitions: 1 });
  since = server.requests.length;
  const list = posts.list({ k: 0, columns: ['id', 'author', 'text'] });
  return { list, ranges: () => server.requests.slice(since).map(({ headers }) => headers.range) };
}

test.each([
  ['503', (_, count) => (count === 1 ? { status: 503 } : undefined)],
  ['429', (_, count) => (count === 1 ? { status: 429, headers: { 'retry-after': '0' } } : undefined)],
  [
    'a body that ends early',
    (answer, count) => (count === 1 ? withHeaders(halved(answer), { 'content-length': undefined }) : undefined),
  ],
  ['the whole file instead of a range', () => withoutRanges(CSV)],
  [
    'shorter ranges than asked for',
    (_answer, _count, { headers }) =>
      properAnswer(
        { headers: { range: headers.range.replace(/(\d+)-\d+/, (_, first) => `${first}-${Number(first) + 999}`) } },
        CSV,
      ),
  ],
])('every post is read despite %s', async (_, spoil) => {
  expect(await (await spoiledAfterLoading(spoil)).list).toEqual(POSTS);
});

test.each([
  ['plain', CSV],
  ['compressed', gzipSync(CSV)],
])('a %s file resumes where each cut left it', async (_, bytes) => {
  const { list, ranges } = await spoiledAfterLoading(
    (answer, count) => (count < 4 ? halved(answer, 'cut') : answer),
    bytes,
  );
  expect(await list).toEqual(POSTS);
  const starts = ranges().map((range) => Number(/\d+/.exec(range)));
  expect(starts).toHaveLength(4);
  expect(starts[3]).toBeGreaterThan(bytes.length * 0.8);
});

test('a stall before or in an answer is a failure like any other', async () => {
  setVariables({ WHISTLER_REMOTE_TIMEOUT: '0.3', WHISTLER_REMOTE_RETRIES: '3' });
  const stalls = (answer, count) => [{ isSilent: true }, halved(answer, 'stall')][count - 1];
  expect(await (await spoiledAfterLoading(stalls)).list).toEqual(POSTS);
  setVariables({ WHISTLER_REMOTE_RETRIES: '0' });
  const silent = await ownServer(() => ({ isSilent: true }));
  await expect(ctx.load(silent.origin)).rejects.toThrow(/silent for 0.3 s, after 1 attempt/);
});

test('the time in which a slow function blocks the thread is no stall', async () => {
  setVariables({ WHISTLER_REMOTE_TIMEOUT: '0.3', WHISTLER_REMOTE_RETRIES: '0' });
  const block = () => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 400);
  expect(await (await spoiledAfterLoading(block)).list).toEqual(POSTS);
});

const OTHER_BYTES = /other bytes than those asked for/;
test.each([
  ['503 for ever', () => ({ status: 503 }), 'FILE_UNREADABLE', /503 \(Service Unavailable\), after 2 attempts/],
  ['cuts for ever', (answer) => ({ ...answer, body: '', after: 'cut' }), 'FILE_UNREADABLE', /connection was cut/],
  ['403', () => ({ status: 403 }), 'FILE_UNREADABLE', /403.*expired/],
  ['404', () => ({ status: 404 }), 'FILE_NOT_FOUND', /404/],
  ['204', () => ({ status: 204 }), 'FILE_UNREADABLE', /204/],
  ['416', () => ({ status: 416 }), 'FILE_CHANGED', /changed/],
  ['another tag', (answer) => withHeaders(answer, { etag: '"2"' }), 'FILE_CHANGED', /changed/],
  ['another size', (_answer, _count, request) => properAnswer(request, CSV.subarray(0, -9)), 'FILE_CHANGED', /changed/],
  ['a later range', () => properAnswer({ headers: { range: 'bytes=99-999' } }, CSV), 'FILE_UNREADABLE', OTHER_BYTES],
  ['no Content-Range', (answer) => withHeaders(answer, { 'content-range': undefined }), 'FILE_UNREADABLE', OTHER_BYTES],
  [
    'the whole file as a range',
    (answer) => withHeaders({ ...answer, body: CSV }, { 'content-length': undefined }),
    'FILE_UNREADABLE',
    OTHER_BYTES,
  ],
  ['an encoded range', (answer) => withHeaders(answer, { 'content-encoding': 'gzip' }), 'FILE_UNREADABLE', OTHER_BYTES],
  ['a login page', () => ({ body: 'Sign in\n'.repeat(9999) }), 'FILE_UNREADABLE', OTHER_BYTES],
])('%s during a run is an error', async (_, spoil, code, message) => {
  const { list } = await spoiledAfterLoading(spoil);
  await expect(list).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
});

test('a server that is not there is reported', async () => {
  await expect(ctx.load(`http://127.0.0.1:${await freePort()}/a.csv`)).rejects.toThrow(
    /refused the connection, after 2/,
  );
});

test('without a tag, the time of the last change tells versions apart', async () => {
  let time = 'Mon, 01 Jun 2020 10:00:00 GMT';
  const server = await ownServer((request) =>
    withHeaders(properAnswer(request, CSV), { etag: undefined, 'last-modified': time }),
  );
  const posts = await ctx.load(server.origin);
  expect(await posts.tweetCount()).toBe(POSTS.length);
  time = 'Mon, 01 Jun 2020 11:00:00 GMT';
  await expect(posts.tweetCount()).rejects.toMatchObject({ code: 'FILE_CHANGED' });
});

test.each([
  ['no tag or time', (request) => withHeaders(properAnswer(request, CSV), { etag: undefined }), []],
  [
    'the present time',
    (request) =>
      withHeaders(properAnswer(request, CSV), {
        etag: undefined,
        'last-modified': new Date(Date.now() + 500).toUTCString(),
      }),
    [],
  ],
  [
    'ranges that are not marked as such',
    (request) =>
      withHeaders({ ...properAnswer(request, CSV), status: 200 }, { etag: undefined, 'content-range': undefined }),
    [],
  ],
  ['no length', () => ({ body: CSV }), []],
  ['Brotli', () => ({ headers: { 'content-encoding': 'br' }, body: brotliCompressSync(CSV) }), []],
  ['no mark of its end', () => ({ headers: { connection: 'close' }, body: CSV, after: 'close' }), ['UNKNOWN_LENGTH']],
])('a file with %s is copied once', async (_, answer, codes) => {
  const server = await ownServer(answer);
  const posts = await ctx.load(server.origin);
  const asked = server.requests.length;
  const run = posts.tweetCount().run();
  expect(await run).toBe(POSTS.length);
  expect(run.warnings.map(({ code }) => code)).toEqual(codes);
  expect(server.requests).toHaveLength(asked);
});

test('a cut download without ranges starts again, and its start must be the same', async () => {
  const cutFirst = (second) => ownServer((_, count) => (count === 1 ? halved({ body: CSV }, 'cut') : { body: second }));
  expect(await read(ctx, (await cutFirst(CSV)).origin)).toEqual(POSTS);
  const other = await cutFirst(Buffer.from(String(CSV).replace('tag1', 'tag9')));
  // `load` may see the cut before it has taken a byte, and then rightly reads the second version alone.
  const request = { origin: other.origin, target: '/', patience: { retries: 1, timeoutSeconds: 30 } };
  await expect(all(streamWhole({ name: 'posts', request }, {}))).rejects.toMatchObject({ code: 'FILE_CHANGED' });
  const streamed = await ownServer((_, count) =>
    count % 2 === 0 ? halved(withoutRanges(CSV), 'cut') : withoutRanges(CSV),
  );
  expect(await read(ctx, streamed.origin)).toEqual(POSTS);
});

test('a redirect is followed, and the login goes only to its own server', async () => {
  const other = await ownServer((request) => properAnswer(request, CSV));
  const location = ({ url }) => ({ '/a': 'b', '/b': `${other.origin}/c?key=1` })[url] ?? url;
  const first = await ownServer((request) => ({ status: 302, headers: { location: location(request) } }));
  expect(await read(ctx, `${first.origin.replace('//', '//ana:word@')}/a`)).toEqual(POSTS);
  const logins = ({ requests }) => [...new Set(requests.map(({ headers }) => headers.authorization))];
  expect([logins(first), logins(other)]).toEqual([[`Basic ${btoa('ana:word')}`], [undefined]]);
  await expect(ctx.load(`${first.origin}/loop`)).rejects.toThrow(/redirects more than 10 times/);
});

test('metadata services are known by their addresses', () => {
  const hosts = [
    '169.254.169.254',
    '169.254.170.2',
    '[fd00:ec2::254]',
    '::ffff:a9fe:a9fe',
    'metadata.google.internal.',
  ];
  expect(hosts.filter((host) => !isMetadataHost(host))).toEqual([]);
  expect(['127.0.0.1', '[::1]', 'localhost'].filter(isMetadataHost)).toEqual([]);
});

test.each([
  ['a silent server', { isSilent: true }],
  ['a download', { body: CSV, after: 'stall' }],
  ['the pause before a retry', { status: 503, headers: { 'retry-after': '3600' } }],
])('loading can be cancelled while it waits for %s', async (_, answer) => {
  setVariables({ WHISTLER_REMOTE_TIMEOUT: '3600', WHISTLER_REMOTE_RETRIES: '99' });
  const server = await ownServer(() => answer);
  const controller = new AbortController();
  const failure = failureOf(ctx.load(server.origin, { signal: controller.signal }));
  await vi.waitFor(() => expect(server.requests).toHaveLength(1), 60_000);
  controller.abort();
  expect((await failure).code).toBe('ABORTED');
});

test.each([
  ['plain', CSV],
  ['compressed', gzipSync(CSV)],
])('cancelling a run on a stalled %s file closes its connection', async (_, bytes) => {
  setVariables({ WHISTLER_REMOTE_TIMEOUT: '3600' });
  let stalled: IncomingMessage | undefined;
  const { list } = await spoiledAfterLoading((answer, _count, request) => {
    stalled = request;
    return halved(answer, 'stall');
  }, bytes);
  const controller = new AbortController();
  const failure = failureOf(list.run({ signal: controller.signal }));
  await vi.waitFor(() => expect(stalled).toBeDefined(), 60_000);
  controller.abort();
  expect((await failure).code).toBe('ABORTED');
  await vi.waitFor(() => expect(stalled.socket.destroyed).toBe(true), 60_000);
});

test('Ctrl-C ends a command that waits for a server', async () => {
  const server = await ownServer(() => ({ isSilent: true }));
  const run = whistler(['count', server.origin, '--workers', '1'], { env: { WHISTLER_REMOTE_TIMEOUT: '3600' } });
  await vi.waitFor(() => expect(server.requests).toHaveLength(1), 60_000);
  run.child.kill('SIGINT');
  expect(await run).toMatchObject({ code: 130, stdout: '' });
});

test('any extents and any stream of an object are its bytes', async () => {
  const bytes = randomBytes(11 * 2 ** 20);
  const { origin } = await ownServer((request) => properAnswer(request, bytes));
  const [{ content }] = (await findRemote([origin], {}, undefined)).get(origin);
  const position = fc.oneof(fc.nat(bytes.length), fc.nat(9999), fc.constant(bytes.length));
  const extent = fc.tuple(position, position).map(([start, length]) => [start, Math.min(length, bytes.length - start)]);
  const property = fc.asyncProperty(fc.array(extent, { minLength: 1, maxLength: 5 }), async (extents) => {
    const parts = extents.map(([start, length]) => bytes.subarray(start, start + length));
    expect(Buffer.concat(parts).equals(await readExtents(content.file, extents))).toBe(true);
    const [[start, length]] = extents;
    const flow = { signal: new AbortController().signal, storedBytes: 0 };
    expect(Buffer.concat(await all(streamFile(content.file, start, start + length, flow))).equals(parts[0])).toBe(true);
    expect(flow.storedBytes).toBe(length);
  });
  await fc.assert(property, seeded(10));
});

test("a classifier's model may be remote", async () => {
  const path = new URL('../fixtures/classifier/format-1.model', import.meta.url);
  const { origin } = await ownServer((request) =>
    properAnswer(request, request.url === '/model' ? readFileSync(path) : CSV),
  );
  expect((await Classifier.load(`${origin}/model`)).classes).toEqual((await Classifier.load(path.pathname)).classes);
  await expect(Classifier.load(`${origin}/posts?key=SECRET`)).rejects.toThrow(`${origin}/posts?… is not a classifier`);
});
