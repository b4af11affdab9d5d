// One GET request, with its signature and its redirects. `fetch` would not do: it decodes bodies and rewrites paths.
import { readFileSync } from 'node:fs';
import http, { type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import https from 'node:https';
import { urlToHttpOptions } from 'node:url';
import { readError, throwIfAborted } from '../../../common/errors.ts';
import { networkFailure, Refusal, refused, Setback, unreadable } from './failures.ts';
import { isMetadataHost, lookupWithout } from './metadata-hosts.ts';
import type { Call, RemoteRequest } from './request.ts';

export interface Answer {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  /** It throws a `Setback` if the connection is cut or stalls. Leaving it early closes the connection. */
  body(): AsyncGenerator<Buffer>;
  discard(): void;
}

type Headers = Readonly<Record<string, string>>;

const MAX_REDIRECTS = 10;
const TIMEOUT_TICKS = 30;
const MAX_ERROR_BYTES = 16 * 1024;
const REDIRECTS = [301, 302, 303, 307, 308];
const PASSING = [408, 429, 500, 502, 503, 504];
const USUAL_HEADERS = { 'User-Agent': 'whistler-ts', 'Accept-Encoding': 'identity', Accept: '*/*' };

const agents = { http: new http.Agent({ keepAlive: true }), https: new https.Agent({ keepAlive: true }) };
const authorities = new Map<string, string>();

function authorityIn(path: string): string {
  try {
    if (!authorities.has(path)) authorities.set(path, readFileSync(path, 'utf8'));
    return authorities.get(path)!;
  } catch (error) {
    throw readError(`${path}, which AWS_CA_BUNDLE or ca_bundle names`, error);
  }
}

async function credentialHeaders({ origin, target, authorization, s3 }: RemoteRequest): Promise<object> {
  if (!s3?.credentials) return authorization ? { Authorization: authorization } : {};
  const { default: aws4 } = await import('aws4');
  return aws4.sign({ service: 's3', region: s3.region, host: new URL(origin).host, path: target }, s3.credentials)
    .headers!;
}

/**
 * Only the time spent waiting for the server counts, so a slow reader is never taken for a stall. The time is counted
 * in ticks, because a user's slow function may block the thread for longer than the limit. That is then only one tick.
 */
async function unlessStalled<Value>({ request }: Call, waiting: Promise<Value>, stream: Destroyable): Promise<Value> {
  const { timeoutSeconds } = request.patience;
  let ticks = 0;
  const tick = (): void => {
    if (++ticks === TIMEOUT_TICKS) stream.destroy(new Setback(`the server was silent for ${timeoutSeconds} s`));
  };
  const timer = setInterval(tick, (timeoutSeconds * 1000) / TIMEOUT_TICKS);
  return waiting.finally(() => clearInterval(timer));
}

interface Destroyable {
  destroy(error: Error): unknown;
}

function answerOf(call: Call, response: IncomingMessage): Answer {
  // The reader of the body gets the error, if there ever is a reader.
  response.on('error', () => {});
  return {
    status: response.statusCode!,
    headers: response.headers,
    discard: () => void response.destroy(),
    async *body() {
      const pieces = response[Symbol.asyncIterator]();
      try {
        while (true) {
          const { done, value } = await unlessStalled(call, pieces.next(), response);
          // A body that ends with its connection also seems complete when we close that ourselves.
          throwIfAborted(call.signal);
          if (done) return;
          yield value;
        }
      } catch (error) {
        throw networkFailure(call.name, call.request, error);
      } finally {
        await pieces.return?.();
      }
    },
  };
}

async function sendOnce(call: Call, headers: Headers): Promise<Answer> {
  const { name, request, signal } = call;
  const { protocol, hostname, port } = urlToHttpOptions(new URL(request.origin));
  const forbidden = (): Error => unreadable(name, "it leads to a cloud's metadata address, which is never asked.");
  if (isMetadataHost(hostname!)) throw forbidden();
  const isSecure = protocol === 'https:';
  const options = {
    ...{ hostname, port, signal, path: request.target, lookup: lookupWithout(forbidden) },
    agent: isSecure ? agents.https : agents.http,
    ca: isSecure && request.s3?.caBundle ? authorityIn(request.s3.caBundle) : undefined,
    headers: { ...USUAL_HEADERS, ...headers, ...(await credentialHeaders(request)) },
  };
  throwIfAborted(signal);
  try {
    const sent = (isSecure ? https : http).get(options);
    const answered = new Promise<IncomingMessage>((resolve, reject) =>
      sent.on('response', resolve).on('error', reject),
    );
    return answerOf(call, await unlessStalled(call, answered, sent));
  } catch (error) {
    throw networkFailure(name, request, error);
  }
}

/** Credentials go only to the origin that they were given for. */
function redirected({ name, request }: Call, location: string): RemoteRequest {
  const from = request.origin + request.target;
  const to = URL.canParse(location, from) ? new URL(location, from) : undefined;
  if (to?.protocol !== 'https:' && to?.protocol !== new URL(from).protocol) {
    throw unreadable(name, 'the server redirects to an address that is not https. If you trust that one, give it.');
  }
  const { origin, pathname, search } = to!;
  const anonymous = { patience: request.patience, s3: request.s3 && { ...request.s3, credentials: undefined } };
  return { ...(origin === request.origin ? request : anonymous), origin, target: pathname + search };
}

/** Reads a short body to its end, which keeps the connection for the next request. */
export async function shortBody(answer: Answer): Promise<string> {
  let text = '';
  try {
    for await (const piece of answer.body()) {
      text += piece.toString('latin1');
      if (text.length > MAX_ERROR_BYTES) break;
    }
  } catch {
    // The status and the headers say enough.
  }
  return text;
}

function secondsToWait(retryAfter = ''): number {
  return (/^\d+$/.test(retryAfter) ? Number(retryAfter) : (Date.parse(retryAfter) - Date.now()) / 1000) || 0;
}

async function failureOf({ name, request }: Call, answer: Answer): Promise<Error> {
  const { status, headers } = answer;
  const reason =
    /<Code>(\w{1,60})<\/Code>/.exec(await shortBody(answer))?.[1] ?? http.STATUS_CODES[status] ?? 'unknown';
  if (PASSING.includes(status)) {
    return new Setback(`the server answered ${status} (${reason})`, secondsToWait(headers['retry-after']));
  }
  const region = /^[a-z\d-]+$/.exec(String(headers['x-amz-bucket-region'] ?? ''))?.[0];
  return new Refusal(refused(name, request, status, reason), status, region);
}

/** Resolves once the headers of a 200 or 206 answer are there. Every other outcome throws. */
export async function send(call: Call, headers: Headers = {}): Promise<Answer> {
  let current = call;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const answer = await sendOnce(current, headers);
    if (answer.status === 200 || answer.status === 206) return answer;
    const { location } = answer.headers;
    if (!REDIRECTS.includes(answer.status) || !location) throw await failureOf(call, answer);
    await shortBody(answer);
    current = { ...call, request: redirected(current, location) };
  }
  throw unreadable(
    call.name,
    `the server redirects more than ${MAX_REDIRECTS} times. It may want a login in a browser.`,
  );
}
