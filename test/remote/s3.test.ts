import { execFile } from 'node:child_process';
import { inspect, promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { PYTHON } from '../../scripts/python-environment.ts';
import { awsSettings } from '../../src/sources/io/remote/aws-settings.ts';
import { Bucket } from '../../src/sources/io/remote/bucket.ts';
import { ownContext, sharedCluster } from '../support/dask.ts';
import { inlineContext } from '../support/executors.ts';
import { csvOf, scratchFolder } from '../support/files.ts';
import { CSV, failureOf, POSTS, postsFrom, read } from './posts.ts';
import { freePort, isolateAws, moto, ownServer, properAnswer, setVariables } from './servers.ts';

const files = scratchFolder();
const store = moto();
const ctx = inlineContext();

const variablesFor = ({ AccessKeyId, SecretAccessKey, SessionToken } = {}) => ({
  AWS_ACCESS_KEY_ID: AccessKeyId,
  AWS_SECRET_ACCESS_KEY: SecretAccessKey,
  AWS_SESSION_TOKEN: SessionToken,
});
isolateAws(files, () => ({ AWS_ENDPOINT_URL: store.endpoint, ...variablesFor(store.keys.reader) }));

const ODD = [
  'a b.csv',
  'a+b.csv',
  '100%41.csv',
  'año 日本😀.csv',
  "it's (1)!.csv",
  'posts [1].csv',
  'a&b=c#d.csv',
  'why?.csv',
];
const KEYS = [
  ...[
    'top.csv',
    'tree.csv',
    'tree/a.csv',
    'tree/b.csv',
    'tree/.hidden.csv',
    'tree/lang=es/c.csv',
    'tree/lang=es/deep/d.csv',
  ],
  ...['tree2/e.csv', 'set [1]/f.csv', ...ODD.map((name) => `odd/${name}`)],
];
const put = (contents) =>
  store.put(
    Object.fromEntries(Object.entries(contents).map(([key, content]) => [key, files.write(content, `bucket/${key}`)])),
  );

beforeAll(async () => {
  await put(Object.fromEntries(KEYS.map((key, index) => [key, csvOf(postsFrom(index, 1))])));
  const parts = [0, 1, 2, 3].map((part) => [`parts/${part}`, csvOf(POSTS.slice(part * 75, part * 75 + 75))]);
  await put(Object.fromEntries(parts.map(([key, csv], index) => [key, index % 2 ? gzipSync(csv) : csv])));
  await put({ 'all.csv': CSV, 'parts/_SUCCESS': '' });
  await store.put({ 'parts/': files.write(''), tree2: files.write('') });
});

async function readFolderUntilItChanges(context) {
  expect(await read(context, 's3://posts/parts', { partitions: 5 })).toEqual(POSTS);
  await put({ 'changing/a.csv': 'id,text\n1,#uno\n' });
  const posts = await context.load('s3://posts/changing/*');
  await posts.persist();
  await put({ 'changing/a.csv': 'id,text\n1,#dos\n' });
  const error = await failureOf(posts.hashtagHistogram());
  expect(error.code).toBe('FILE_CHANGED');
  return { posts, error };
}

test("a thread reads a folder with the client's credentials, until an object changes", async () => {
  await readFolderUntilItChanges(ownContext({ scheduler: 'threads', workers: 1 }));
});

test.each([
  ...[
    'tree',
    'tree/',
    't*.csv',
    'tree/?.csv',
    'tree*/*.csv',
    'tree/**/*.csv',
    '{tree,tree2}/[ae].csv',
    'tree/[!a].csv',
  ],
  ...['set [1]', 'set [1]/*.csv', 'odd', 'odd/a+*', "odd/it's (1)*", ...ODD.map((name) => `odd/${name}`)],
])('%s names the same posts as on a disk', async (pattern) => {
  const posts = async (root) => (await ctx.load(`${root}/${pattern}`)).list({ k: 0 });
  expect(await posts('s3://posts')).toEqual(await posts(files.path('bucket')));
});

test('an empty object does not hide the folder of its name', async () => {
  expect(await read(ctx, 's3://posts/tree2')).toEqual(postsFrom(KEYS.indexOf('tree2/e.csv'), 1));
  expect(await (await ctx.load('s3://posts/parts/_SUCCESS')).tweetCount()).toBe(0);
});

test('an object that several addresses name is read once', async () => {
  expect(await read(ctx, ['s3://posts/tree/a.csv', 's3a://posts/tree/[ab].csv', 's3://posts/tree'])).toHaveLength(4);
});

test.each([
  ['s3://posts/absent.csv', () => ({}), 'FILE_NOT_FOUND', /404 \(NoSuchKey\)/],
  ['s3://posts/absent/*.csv', () => ({}), 'FILE_NOT_FOUND', /No file matches s3:\/\/posts\/absent\/\*\.csv/],
  ['s3://absent/*.csv', () => ({}), 'FILE_NOT_FOUND', /NoSuchBucket.*bucket's name/],
  [
    's3://posts/all.csv',
    () => ({ AWS_SECRET_ACCESS_KEY: 'wrong' }),
    'FILE_UNREADABLE',
    /403 \(SignatureDoesNotMatch\)/,
  ],
  ['s3://posts/*.csv', () => ({ AWS_ACCESS_KEY_ID: 'AKIAUNKNOWN' }), 'FILE_UNREADABLE', /403 \(InvalidAccessKeyId\)/],
  ['s3://posts/all.csv', () => variablesFor(store.keys.stranger), 'FILE_UNREADABLE', /403 \(AccessDenied\).*may read/],
  ['s3://posts/all.csv', () => ({ AWS_SECRET_ACCESS_KEY: '' }), 'INVALID_OPTION', /Give both/],
  ['s3://posts/all.csv', () => ({ AWS_PROFILE: 'absent' }), 'INVALID_OPTION', /profile absent is in neither/],
])('%s fails clearly, without a credential (%#)', async (address, variables, code, message) => {
  setVariables(variables());
  const error = await failureOf(ctx.load(address));
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
  expect(inspect(error)).not.toContain(process.env.AWS_ACCESS_KEY_ID);
});

test('temporary credentials are sent with their token', async () => {
  setVariables(variablesFor(store.keys.temporary));
  expect(await read(ctx, 's3://posts/all.csv')).toEqual(POSTS);
  setVariables({ AWS_SESSION_TOKEN: 'wrong' });
  await expect(ctx.load('s3://posts/all.csv')).rejects.toThrow(/InvalidToken/);
});

test('credentials come from the profile files, or from the program that they name', async () => {
  const { AccessKeyId, SecretAccessKey } = store.keys.reader;
  const keys = `aws_access_key_id = ${AccessKeyId}\r\nAWS_SECRET_ACCESS_KEY=${SecretAccessKey}\r\n`;
  const printed = files.write(JSON.stringify({ Version: 1, ...store.keys.temporary }));
  const config = `[profile lab]\n${keys}[profile program]\ncredential_process = cat "${printed}"\n[profile broken]
credential_process = echo SECRET\n[profile sso]\nsso_session = lab`;
  setVariables({ ...variablesFor(), AWS_CONFIG_FILE: files.write(config) });
  setVariables({ AWS_SHARED_CREDENTIALS_FILE: files.write(`\ufeff# mine\r\n[default] ; main\r\n${keys}`) });
  const as = (profile) => {
    setVariables({ AWS_PROFILE: profile });
    return read(ctx, 's3://posts/top.csv');
  };
  for (const profile of [undefined, 'lab', 'program']) expect(await as(profile)).toHaveLength(1);
  await expect(as('sso')).rejects.toThrow(/aws configure export-credentials --profile sso/);
  expect(inspect(await failureOf(as('broken')))).toMatch(/^(?!.*SECRET).*gave no credentials/s);
});

test('the endpoint and the region follow the variables and the profile', async () => {
  const config = `[default]\nregion = eu-west-1\n[profile china]\nregion = cn-north-1
[profile lab]\nendpoint_url = http://localhost:1/s3/\n[profile "own store"]\nservices = own\ns3 =\n  addressing_style = virtual
[services own]\nsqs =\n  endpoint_url = http://localhost:2\ns3 =\n  endpoint_url = http://localhost:3`;
  const paths = { AWS_CONFIG_FILE: files.write(config), AWS_SHARED_CREDENTIALS_FILE: files.path('none') };
  // This only builds the addresses, and sends nothing.
  const addressOf = async (name, variables) => {
    const { origin, target } = new Bucket(name, await awsSettings({ ...paths, ...variables })).request('a/../b c');
    return (origin + target).replace('/a/../b%20c', '');
  };
  expect(await addressOf('posts')).toBe('https://posts.s3.eu-west-1.amazonaws.com');
  expect(await addressOf('my.posts', { AWS_REGION: 'us-west-2' })).toBe('https://s3.us-west-2.amazonaws.com/my.posts');
  expect(await addressOf('posts', { AWS_PROFILE: 'china' })).toBe('https://posts.s3.cn-north-1.amazonaws.com.cn');
  expect(await addressOf('posts', { AWS_PROFILE: 'lab' })).toBe('http://localhost:1/s3/posts');
  expect(await addressOf('posts', { AWS_PROFILE: 'own store' })).toBe('http://posts.localhost:3');
  const both = {
    AWS_PROFILE: 'lab',
    AWS_ENDPOINT_URL: 'http://localhost:4',
    AWS_ENDPOINT_URL_S3: 'http://localhost:5',
  };
  expect(await addressOf('posts', both)).toBe('http://localhost:5/posts');
});

async function ownStore(answer) {
  const server = await ownServer(answer);
  setVariables({ AWS_ENDPOINT_URL: server.origin, WHISTLER_REMOTE_RETRIES: '1' });
  return server;
}

test('access is anonymous without credentials, or on request', async () => {
  const { requests } = await ownStore((request) =>
    request.url.endsWith('.csv') ? properAnswer(request, CSV) : { status: 403 },
  );
  for (const variables of [{ AWS_NO_SIGN_REQUEST: 'yes' }, { AWS_NO_SIGN_REQUEST: undefined, ...variablesFor() }]) {
    setVariables(variables);
    expect(await read(ctx, 's3://posts/a.csv')).toEqual(POSTS);
  }
  await expect(ctx.load('s3://posts/closed')).rejects.toThrow(/access was anonymous/);
  expect(requests.filter(({ headers }) => headers.authorization)).toEqual([]);
});

const listing = (more = '') => ({
  body: `<ListBucketResult>${more}<Contents><Key>a.csv</Key><Size>${CSV.length}</Size><ETag>&quot;1&quot;</ETag></Contents></ListBucketResult>`,
});
const asStore = (request) => (request.url.includes('list-type') ? listing() : properAnswer(request, CSV));

test("a bucket's region is taken from its refusal", async () => {
  const moved = { status: 301, headers: { 'x-amz-bucket-region': 'eu-west-3' } };
  await ownStore((request) => (request.headers.authorization.includes('/eu-west-3/s3/') ? asStore(request) : moved));
  for (const address of ['s3://posts/a.csv', 's3://posts/*']) expect(await read(ctx, address)).toEqual(POSTS);
});

test('a signature and a token do not follow a redirect to another server', async () => {
  setVariables(variablesFor(store.keys.temporary));
  const other = await ownServer(asStore);
  await ownStore(({ url }) => ({ status: 307, headers: { location: other.origin + url } }));
  expect(await read(ctx, 's3://posts/*')).toEqual(POSTS);
  expect(
    other.requests.flatMap(({ headers }) => Object.keys(headers)).filter((name) => /^(x-amz|auth)/.test(name)),
  ).toEqual([]);
});

test('a listing is whole, or an error', async () => {
  const cut = { body: listing().body.slice(0, -30) };
  await ownStore((request, count) => (count === 1 ? cut : asStore(request)));
  expect(await read(ctx, 's3://posts/*')).toEqual(POSTS);
  const truncated = '<IsTruncated>true</IsTruncated>';
  for (const [answer, message] of [
    [cut, /cut short/],
    [listing(truncated), /no way to the rest/],
    [listing(`${truncated}<NextContinuationToken>1</NextContinuationToken>`), /no way to the rest/],
    [{ body: '<html></html>' }, /not a list of objects/],
  ]) {
    await ownStore(() => answer);
    await expect(ctx.load('s3://posts/*')).rejects.toThrow(message);
  }
});

const PRINT_RECORDS = `
import os, sys
from distributed import Client
client = Client(sys.argv[1])
tasks = client.run_on_scheduler(lambda dask_scheduler: repr([(t, t.run_spec) for t in dask_scheduler.tasks.values()]))
print(tasks, client.get_events(), client.get_scheduler_logs(), client.get_worker_logs(), flush=True)
os._exit(0)`;

test("Dask's workers fetch for themselves if they can, and no log or key of the cluster holds a credential", async () => {
  const { AccessKeyId, SecretAccessKey, SessionToken } = store.keys.temporary;
  const scheduler = await sharedCluster();
  setVariables(variablesFor(store.keys.temporary));
  const { posts, error } = await readFolderUntilItChanges(ownContext({ scheduler }));
  expect(error.message).toMatch(/has changed on the server.*as the worker tcp:/);
  const { stdout } = await promisify(execFile)(PYTHON, ['-c', PRINT_RECORDS, scheduler], { maxBuffer: 2 ** 28 });
  expect(stdout).toMatch(/<TaskState \('scan-.*Compute Failed.*changing\/a\.csv/s);
  expect([AccessKeyId, SecretAccessKey, SessionToken].filter((secret) => stdout.includes(secret))).toEqual([]);
  const outOfReach = { remote: { request: { origin: `http://127.0.0.1:${await freePort()}` } } };
  expect(await posts.session.executor.canRead(outOfReach, new AbortController().signal)).toBe(false);
});
