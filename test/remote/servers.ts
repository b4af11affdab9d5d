// The servers of these tests. All listen on loopback, and last as long as the test file or the test.
import { type ChildProcess, execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, beforeEach, onTestFinished, vi } from 'vitest';
import { pythonWith } from '../../scripts/python-environment.ts';

const LOOPBACK = '127.0.0.1';
const NGINX = ['nginx', '/usr/sbin/nginx'].find((path) => spawnSync(path, ['-v']).status === 0);

async function listening(server) {
  await once(server.listen(0, LOOPBACK), 'listening');
  return server.address().port;
}

export async function freePort() {
  const server = createServer();
  const port = await listening(server);
  await once(server.close(), 'close');
  return port;
}

/** Replaces the user's AWS settings before each test, so that no test reads them or asks a real store. */
export function isolateAws(files, variables = () => ({})) {
  beforeEach(() => {
    vi.unstubAllEnvs();
    for (const name of Object.keys(process.env)) if (/^(AWS|WHISTLER_REMOTE)_/.test(name)) vi.stubEnv(name, undefined);
    setVariables({
      AWS_CONFIG_FILE: files.path('no-config'),
      AWS_SHARED_CREDENTIALS_FILE: files.path('no-credentials'),
      AWS_ENDPOINT_URL: `http://${LOOPBACK}:9`,
      ...variables(),
    });
  });
}

export function setVariables(variables) {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
}

/** Serves the folder `www`. Below `/whole` it sends no ranges, below `/encoded` it sends `x.gz` for `x`, and `/private` wants a login. */
export function nginx(files) {
  const server = {
    http: '',
    https: '',
    certificate: files.path('certificate.pem'),
    /** The status, the bytes sent and the path of each request so far. */
    requests: () =>
      readFileSync(files.path('access.log'), 'utf8')
        .split('\n')
        .filter(Boolean)
        .map((line) => JSON.parse(line)),
  };
  let child: ChildProcess | undefined;
  beforeEach((context) => context.skip(!NGINX && !process.env.CI, 'nginx is not installed'));
  afterAll(() => child?.kill('SIGKILL'));
  beforeAll(async () => {
    if (!NGINX && !process.env.CI) return;
    const [plain, secure] = await Promise.all([freePort(), freePort()]);
    const subject = ['-subj', '/CN=test', '-addext', `subjectAltName=IP:${LOOPBACK}`];
    const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-keyout', files.path('key.pem')];
    execFileSync('openssl', ['req', '-x509', ...key, ...subject, '-out', server.certificate], { stdio: 'ignore' });
    files.write('ana:{PLAIN}SECRET/word\n', 'logins');
    const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path temp;`);
    const settings = `daemon off; master_process off; pid nginx.pid; events {}
      http {
        ${temporary.join(' ')}
        log_format json escape=json '{"status":$status,"bytes":$body_bytes_sent,"path":"$uri"}';
        access_log access.log json;
        server {
          listen ${LOOPBACK}:${plain}; listen ${LOOPBACK}:${secure} ssl;
          ssl_certificate certificate.pem; ssl_certificate_key key.pem;
          root www; gzip on; gzip_types *;
          location /whole/ { alias www/; max_ranges 0; }
          location /encoded/ { alias www/; gzip_static always; }
          location /private/ { alias www/; auth_basic posts; auth_basic_user_file logins; }
          location /downgrade { return 302 http://${LOOPBACK}:${plain}/posts.csv; }
        }
      }`;
    const args = ['-p', `${files.folder}/`, '-e', 'error.log', '-c', files.write(settings, 'nginx.conf')];
    child = spawn(NGINX ?? 'nginx', args, { stdio: ['ignore', 'ignore', 'inherit'] });
    await vi.waitFor(async () => {
      const socket = connect(plain, LOOPBACK);
      await once(socket, 'connect').finally(() => socket.destroy());
    }, 30_000);
    Object.assign(server, { http: `http://${LOOPBACK}:${plain}`, https: `https://${LOOPBACK}:${secure}` });
  });
  return server;
}

/** moto's S3 with the bucket `posts`. It checks signatures, and lists three objects on a page. */
export function moto() {
  const store = { endpoint: '', keys: undefined, put: undefined };
  let child: ChildProcess | undefined;
  afterAll(() => child?.kill('SIGKILL'));
  beforeAll(async () => {
    const script = fileURLToPath(new URL('moto-server.py', import.meta.url));
    const unset = { AWS_CONFIG_FILE: '', AWS_SHARED_CREDENTIALS_FILE: '' };
    const env = { PATH: process.env.PATH, ...unset, AWS_EC2_METADATA_DISABLED: 'true', MOTO_S3_DEFAULT_MAX_KEYS: '3' };
    child = spawn(pythonWith('moto[server]'), [script], { env, stdio: ['pipe', 'pipe', 'inherit'] });
    const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    Object.assign(store, JSON.parse((await lines.next()).value));
    store.put = async (pathsByKey) => {
      child.stdin.write(`${JSON.stringify(Object.entries(pathsByKey))}\n`);
      await lines.next();
    };
  }, 900_000);
  return store;
}

/** The answer of a faultless server, as parts that a test can spoil. */
export function properAnswer(request, bytes, etag = '"1"') {
  const [, first, last] = /^bytes=(\d+)-(\d+)$/.exec(request.headers.range ?? '') ?? [];
  if (first === undefined) return { status: 200, headers: { etag, 'content-length': bytes.length }, body: bytes };
  const body = bytes.subarray(Number(first), Number(last) + 1);
  const range = `bytes ${first}-${Number(first) + body.length - 1}/${bytes.length}`;
  return { status: 206, headers: { etag, 'content-length': body.length, 'content-range': range }, body };
}

/** A server whose answers `answer` describes. `after` the body it may `cut` the connection, `stall`, or just `close`. */
export async function ownServer(answer) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request);
    const { status = 200, headers = {}, body = '', after, isSilent } = answer(request, requests.length);
    if (isSilent) return;
    if (after === 'close') response.removeHeader('transfer-encoding');
    response.writeHead(status, Object.fromEntries(Object.entries(headers).filter(([, value]) => value !== undefined)));
    response.write(body, () => after === 'cut' && request.socket.end());
    if (after !== 'cut' && after !== 'stall') response.end();
  });
  onTestFinished(() => {
    server.close().closeAllConnections();
  });
  return { origin: `http://${LOOPBACK}:${await listening(server)}`, requests };
}
