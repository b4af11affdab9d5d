// The errors of remote reading. None quotes a request or the text of an answer, since both may hold credentials.
import { messageOf, systemCode, WhistlerError } from '../../../common/errors.ts';
import type { RemoteRequest } from './request.ts';

/** A failure that may pass, so that the request is worth repeating. */
export class Setback extends Error {
  /** How long the server asked us to wait. */
  readonly seconds: number;

  constructor(message: string, seconds = 0) {
    super(message);
    this.seconds = seconds;
  }
}

/** An answer whose status says that asking again is of no use. */
export class Refusal extends WhistlerError {
  readonly status: number;
  /** The region in which S3 says that the bucket is. */
  readonly region: string | undefined;

  constructor({ code, message }: WhistlerError, status: number, region?: string) {
    super(code, message);
    this.status = status;
    this.region = region;
  }
}

export function unreadable(name: string, problem: string): WhistlerError {
  return new WhistlerError('FILE_UNREADABLE', `Cannot read ${name}: ${problem}`);
}

export function changed(name: string): WhistlerError {
  const message = `${name} is not the file that was loaded: it has changed on the server. Load it again once nothing writes to it.`;
  return new WhistlerError('FILE_CHANGED', message);
}

const CHECK_KEYS = 'Check AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or the profile that AWS_PROFILE names.';
const S3_REMEDIES = new Map([
  ['NoSuchBucket', "Check the bucket's name, and AWS_ENDPOINT_URL if the store is not Amazon's."],
  ['InvalidAccessKeyId', `${CHECK_KEYS} If the store is not Amazon's, set AWS_ENDPOINT_URL.`],
  ['SignatureDoesNotMatch', CHECK_KEYS],
  ['ExpiredToken', 'Renew the temporary credentials, and load the files again.'],
  ['RequestTimeTooSkewed', "Set this machine's clock."],
  ['InvalidObjectState', 'The object is archived. Restore it first.'],
  ['AuthorizationHeaderMalformed', "Set AWS_REGION to the bucket's region."],
  ['PermanentRedirect', "Set AWS_REGION to the bucket's region."],
]);

function remedyFor({ s3, target }: RemoteRequest, status: number, reason: string): string {
  if (s3 && S3_REMEDIES.has(reason)) return S3_REMEDIES.get(reason)!;
  if (status !== 401 && status !== 403) {
    const mayBePattern = !s3 && /^[^?]*(?:\*|%7B)/.test(target);
    return mayBePattern ? 'Patterns work only in s3:// addresses, so name each file.' : 'Check the address.';
  }
  if (!s3)
    return 'Check the address. A signed link may have expired, and a login is written https://user:password@host.';
  return s3.credentials
    ? 'Check the address, and that the credentials may read and list it. For a public bucket, set AWS_NO_SIGN_REQUEST=yes.'
    : `No credentials were used, so access was anonymous. ${CHECK_KEYS}`;
}

/** `reason` is the code in an S3 error, such as `AccessDenied`, or the status's usual name. */
export function refused(name: string, request: RemoteRequest, status: number, reason: string): WhistlerError {
  if (status === 412) return changed(name);
  const message = `Cannot read ${name}: the server answered ${status} (${reason}). ${remedyFor(request, status, reason)}`;
  return new WhistlerError(status === 404 || status === 410 ? 'FILE_NOT_FOUND' : 'FILE_UNREADABLE', message);
}

export function networkFailure(name: string, { s3 }: RemoteRequest, error: unknown): Error {
  if (error instanceof WhistlerError || error instanceof Setback) return error;
  const code = systemCode(error) ?? '';
  if (code === 'ENOTFOUND') return unreadable(name, "its server's name is unknown. Check the address and the network.");
  // Node's own message would name the host, which for S3 is the endpoint.
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID') {
    return unreadable(name, "the server's certificate is for another host. Check the server's name.");
  }
  if (/CERT|^UNABLE_TO_/.test(code)) {
    const variable = s3 ? 'AWS_CA_BUNDLE' : 'NODE_EXTRA_CA_CERTS';
    const remedy = `If your own authority issued it, name that authority's file in ${variable}.`;
    return unreadable(name, `the server's certificate is not trusted (${messageOf(error)}). ${remedy}`);
  }
  if (code === 'EPROTO' || code === 'ERR_SSL_WRONG_VERSION_NUMBER') {
    return unreadable(name, 'no secure connection could be made. Check that the server takes https on that port.');
  }
  if (code === 'ERR_INVALID_CHAR') return unreadable(name, 'the credentials hold a line break or a control character.');
  if (code === 'ECONNREFUSED') return new Setback('the server refused the connection');
  return new Setback(code === 'ECONNRESET' ? 'the connection was cut' : `the connection failed (${code || 'no code'})`);
}
