import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readFileSync, utimesSync } from 'node:fs';
import { checkServerIdentity } from 'node:tls';
import { inspect } from 'node:util';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { shownPath } from '../../src/common/address.ts';
import { networkFailure } from '../../src/sources/io/remote/failures.ts';
import { fixture, workbook, zip } from '../sources/packing.ts';
import { whistler } from '../support/cli.ts';
import { duckdb } from '../support/duckdb.ts';
import { inlineContext, onEveryExecutor } from '../support/executors.ts';
import { csvOf, scratchFolder } from '../support/files.ts';
import { CSV, failureOf, JSON_LINES, POSTS, postsFrom, read } from './posts.ts';
import { isolateAws, nginx, setVariables } from './servers.ts';

const files = scratchFolder();
const server = nginx(files);
const ctx = inlineContext();
isolateAws(files);

const publish = (content, name) => files.write(content, `www/${name}`);
const withLogin = (origin) => origin.replace('//', '//ana:SECRET%2Fword@');
const FORMATS = ['csv', 'jsonl', 'json', 'csv.gz', 'parquet', 'zip', 'tar', 'tar.gz', 'xlsx'].map(
  (end) => `posts.${end}`,
);
const PACKED = ['packed.zst', 'packed.bz2', 'packed.xz'];

beforeAll(async () => {
  const csv = publish(CSV, 'posts.csv');
  publish(JSON_LINES, 'posts.jsonl');
  publish(JSON.stringify({ posts: POSTS }, null, 1), 'posts.json');
  publish(gzipSync(CSV), 'posts.csv.gz');
  publish(zip({ 'a.csv': csvOf(POSTS.slice(0, 9)), 'b.csv': csvOf(POSTS.slice(9)) }), 'posts.zip');
  publish(workbook({ posts: [Object.keys(POSTS[0]), ...POSTS.map(Object.values)] }), 'posts.xlsx');
  const tar = execFileSync('tar', ['-cf', '-', '-C', files.path('www'), 'posts.csv']);
  publish(tar, 'posts.tar');
  publish(gzipSync(tar), 'posts.tar.gz');
  await duckdb(`copy (from '${csv}') to '${files.path('www/posts.parquet')}'`);
  for (const name of PACKED) publish(fixture(name.replace('packed', 'posts.csv')), name);
});

onEveryExecutor((env) => {
  test('every format is read from a server', async () => {
    for (const name of FORMATS) {
      expect(await read(env.ctx, `${server.http}/${name}`, { partitions: 3 }), name).toEqual(POSTS);
    }
    const texts = async (folder) => (await env.ctx.load(PACKED.map((name) => `${folder}/${name}`))).list({ k: 0 });
    expect(await texts(server.http)).toEqual(await texts(files.path('www')));
  });

  test('a file that changes after loading is FILE_CHANGED, even at the same size', async () => {
    for (const [folder, pack] of [
      ['', String],
      ['', gzipSync],
      ['/whole', String],
    ]) {
      const path = publish(pack('id,text\n1,#uno\n'), 'changing');
      utimesSync(path, 1e9, 1e9);
      const posts = await env.ctx.load(`${server.http}${folder}/changing`);
      publish(pack('id,text\n1,#dos\n'), 'changing');
      await expect(posts.hashtagHistogram()).rejects.toMatchObject({ code: 'FILE_CHANGED' });
    }
  });
});

test('the client sends every format to workers that cannot reach the server', async () => {
  const { executor } = (await ctx.load(`${server.http}/posts.csv`)).session;
  const canRead = vi.spyOn(executor, 'canRead').mockResolvedValue(false);
  const run = vi.spyOn(executor, 'run');
  onTestFinished(() => void vi.restoreAllMocks());
  for (const name of FORMATS) expect(await read(ctx, `${server.http}/${name}`), name).toEqual(POSTS);
  expect(canRead).toHaveBeenCalled();
  // A task holds a request only if the worker is to make it.
  expect(JSON.stringify(run.mock.calls.map(([{ task }]) => task))).not.toContain('"request"');
});

test('a server without ranges gives every format', async () => {
  for (const name of FORMATS) expect(await read(ctx, `${server.http}/whole/${name}`), name).toEqual(POSTS);
});

test('a file that the server sends with a content encoding is decoded', async () => {
  expect(await read(ctx, `${server.http}/encoded/posts.csv`, { partitions: 2 })).toEqual(POSTS);
});

async function requestsFor(name, work) {
  const before = server.requests().length;
  await work(`${server.http}/${name}`);
  // nginx logs requests in order, so this one comes last.
  await fetch(`${server.http}/end`).then((answer) => answer.text());
  await vi.waitFor(() => expect(server.requests().at(-1).path).toBe('/end'));
  const requests = server.requests().slice(before, -1);
  return { count: requests.length, bytes: requests.reduce((sum, { bytes }) => sum + bytes, 0) };
}

/** Publishes 2,000 posts of about this many words. The one in the middle is longer than the window. */
function publishLong(name, words, write) {
  const padded = (post) => ({ ...post, text: post.text + ' palabra'.repeat(post.id === 'p1000' ? 2e5 : words) });
  const content = Buffer.from(write(postsFrom(0, 2000).map(padded)));
  publish(content, name);
  return content.length;
}
const jsonLinesOf = (posts) => posts.map((post) => JSON.stringify(post)).join('\n');
const tagCounts = async (posts) => (await posts.hashtagHistogram()).map(({ count }) => count);

test('a large file takes few requests', async () => {
  const size = publishLong('large.jsonl', 1000, jsonLinesOf);
  let posts: unknown;
  const loading = await requestsFor('large.jsonl', async (address) => {
    posts = await ctx.load(address, { partitions: 1 });
  });
  expect(loading.bytes).toBeLessThan(size / 3);
  const counting = await requestsFor('', async () => expect(await tagCounts(posts)).toEqual(Array(5).fill(400)));
  expect(counting).toEqual({ count: 3, bytes: size });
});

test.each([
  ['long.csv', csvOf],
  ['long.jsonl', jsonLinesOf],
])('a record longer than the window is read across the partitions of %s', async (name, write) => {
  publishLong(name, 10, write);
  expect(await tagCounts(await ctx.load(`${server.http}/${name}`, { partitions: 8 }))).toEqual(Array(5).fill(400));
});

test('only the needed parts of a zip archive or a Parquet file are fetched', async () => {
  const photos = Object.fromEntries(Array.from({ length: 500 }, (_, index) => [`${index}.jpg`, 'photo']));
  publish(zip({ ...photos, 'film.mp4': randomBytes(8e6), 'posts.csv': CSV }, { level: 0 }), 'media.zip');
  const noise = `(select string_agg(md5(id || n), '') from range(300) as numbers(n)) as noise`;
  await duckdb(
    `copy (select *, ${noise} from '${files.path('www/posts.csv')}') to '${files.path('www/wide.parquet')}'`,
  );
  const zipped = await requestsFor('media.zip', async (address) => expect(await read(ctx, address)).toEqual(POSTS));
  expect(zipped.count).toBeLessThan(20);
  expect(zipped.bytes).toBeLessThan(2e6);
  const wide = await ctx.load(`${server.http}/wide.parquet`);
  const counted = await requestsFor('', async () => expect(await wide.hashtagHistogram()).toHaveLength(5));
  expect(counted.bytes).toBeLessThan(1e6);
});

test('an empty file has no posts, a file named twice is read once, and local files mix with remote ones', async () => {
  publish('', 'empty.csv');
  const addresses = ['empty.csv', 'posts.csv', 'posts.csv#top', 'posts.csv?v=1', 'posts.csv?v=2'];
  const posts = await ctx.load([...addresses.map((name) => `${server.http}/${name}`), files.path('www/posts.csv')]);
  expect(await posts.tweetCount()).toBe(4 * POSTS.length);
});

test.each([
  ['/absent.csv?key=SECRET', 'FILE_NOT_FOUND', /absent\.csv\?…: the server answered 404/],
  ['/*.csv', 'FILE_NOT_FOUND', /Patterns work only in s3/],
  ['/private/posts.csv?key=SECRET', 'FILE_UNREADABLE', /401.*login/],
  ['/', 'FILE_UNREADABLE', /403/],
  ['/posts.csv?…', 'INVALID_OPTION', /query was left out/],
])('%s is refused clearly', async (path, code, message) => {
  const error = await failureOf(ctx.load(server.http + path));
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
  expect(inspect(error)).not.toContain('SECRET');
});

test('a certificate that is not trusted is refused', async () => {
  await expect(ctx.load(`${server.https}/posts.csv`)).rejects.toThrow(/not trusted.*NODE_EXTRA_CA_CERTS/);
});

test("a store's own authority is trusted on request, and may not redirect to http", async () => {
  setVariables({ AWS_ENDPOINT_URL: server.https });
  await expect(ctx.load('s3://whole/posts.csv')).rejects.toThrow(/not trusted.*AWS_CA_BUNDLE/);
  setVariables({ AWS_CA_BUNDLE: server.certificate });
  expect(await read(ctx, 's3://whole/posts.csv')).toEqual(POSTS);
  await expect(ctx.load('s3://downgrade/posts.csv')).rejects.toThrow('redirects to an address that is not https');
});

test('a certificate for another host is refused without naming the endpoint', () => {
  const error = checkServerIdentity('store.invalid', { subject: {}, subjectaltname: 'DNS:other.invalid' });
  expect(networkFailure('s3://posts/a.csv', { s3: {} }, error).message).toMatch(/^(?!.*invalid).*for another host/);
});

test.each([
  ['https://ana:SECRET@127.0.0.1/a@b.csv?X-Amz-Signature=SECRET#SECRET', 'https://127.0.0.1/a@b.csv?…'],
  ['https://ana:SE@CRET@127.0.0.1/a.csv', 'https://127.0.0.1/a.csv'],
  ['https://ana:SE/CR?E#T@127.0.0.1/a.csv', 'https://127.0.0.1/a.csv'],
  ['s3://KEY:SE/CRET@posts/a?.csv', 's3://posts/a?.csv'],
  ['C://data/a?b@c.csv', 'C://data/a?b@c.csv'],
])('%s is shown as %s', (address, shown) => expect(shownPath(address)).toBe(shown));

test.each([
  ['https://ana:SECRET/word@127.0.0.1/a.csv', 'INVALID_OPTION'],
  ['s3://KEY:SECRET@posts/a.csv', 'INVALID_OPTION'],
  ['ftp://ana:SECRET@127.0.0.1/a.csv', 'FILE_NOT_FOUND'],
])('%s is refused without being repeated', async (address, code) => {
  const error = await failureOf(ctx.load(address));
  expect(error.code).toBe(code);
  expect(inspect(error)).not.toContain('SECRET');
});

test('the command reads posts, a table and lists over TLS, and shows no credential', async () => {
  publish(`${CSV}broken\n`, 'flawed.csv');
  publish('author,party,text\nuser1,verde,x\n,rojo,y\n', 'parties.csv');
  publish('user1\nuser2\n', 'authors.txt');
  publish('dijo\n', 'stop.txt');
  publish(gzipSync('año\n'), 'words.txt.gz');
  const at = (name) => `${withLogin(server.https)}/private/${name}?token=SECRET`;
  const env = { NODE_EXTRA_CA_CERTS: server.certificate };
  const [report, trace, profile] = ['report.html', 'trace.json', 'profile.html'].map(files.path);
  const inputs = [at('flawed.csv'), '--join', at('parties.csv'), '--stopwords', at('stop.txt')];
  inputs.push('--with-author', `file:${at('authors.txt')}`, '--where', `author!=x, file:${at('stop.txt')}`);
  inputs.push('--with-word', `file:${server.https}/encoded/words.txt`);
  const quick = ['--workers', '1', '--search-limit', '1'];
  const runs = await Promise.all([
    whistler(['report', ...inputs, ...quick, '-o', report, '--trace', trace, '--profile-html', profile], { env }),
    whistler(['ngrams', ...inputs, '--explain', '--scheduler', 'sync'], { env }),
  ]);
  expect(runs).toMatchObject([
    { code: 0, stdout: expect.stringContaining('86 posts'), stderr: expect.stringContaining('flawed.csv?…: 1 record') },
    { code: 0, stdout: expect.stringContaining('parties.csv?…') },
  ]);
  const written = [report, trace, profile].map((path) => readFileSync(path, 'utf8'));
  expect(written[0]).toContain('authors.txt?…');
  const login = Buffer.from('ana:SECRET/word').toString('base64');
  for (const text of [...written, JSON.stringify(runs)])
    expect(text.match(RegExp(`.{0,80}(SECRET|${login})`))).toBeNull();
});
