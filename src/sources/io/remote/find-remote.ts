// Turns addresses into contents.
import { unescape as unescaped } from 'node:querystring';
import { shownPath } from '../../../common/address.ts';
import { WhistlerError } from '../../../common/errors.ts';
import { invalidOption } from '../../../common/options.ts';
import { type AwsSettings, awsSettings } from './aws-settings.ts';
import { Bucket } from './bucket.ts';
import { type FoundObjects, findObjects } from './find-objects.ts';
import { openObject, type Place } from './open-object.ts';
import type { Patience, RemoteRequest } from './request.ts';
import { inParallel } from './retry.ts';

const MAX_SETTING = 100_000;

function setting(name: string, usual: number, kind: string, isValid: (value: number) => boolean): number {
  const value = Number(process.env[name] || usual);
  if (isValid(value) && value <= MAX_SETTING) return value;
  throw invalidOption(name, `${kind} up to ${MAX_SETTING}`, process.env[name]);
}

function patienceOfUser(): Patience {
  return {
    retries: setting('WHISTLER_REMOTE_RETRIES', 6, 'a whole number', (count) => Number.isInteger(count) && count >= 0),
    timeoutSeconds: setting('WHISTLER_REMOTE_TIMEOUT', 30, 'a positive number of seconds', (seconds) => seconds > 0),
  };
}

function invalidAddress(address: string, remedy: string): WhistlerError {
  return new WhistlerError('INVALID_OPTION', `${shownPath(address)} is not a valid address. ${remedy}`);
}

function webRequest(address: string, patience: Patience): RemoteRequest {
  if (!URL.canParse(address)) {
    throw invalidAddress(address, 'Check its host and port. In a password, write / as %2F, ? as %3F and # as %23.');
  }
  // A server may ignore this query and send some other file.
  if (address.endsWith('?…')) throw invalidAddress(address, 'Its query was left out when it was shown. Put that back.');
  const { origin, pathname, search, username, password } = new URL(address);
  const login = Buffer.from(`${unescaped(username)}:${unescaped(password)}`).toString('base64');
  return {
    origin,
    target: pathname + search,
    authorization: username || password ? `Basic ${login}` : undefined,
    patience,
  };
}

/** Addresses that differ only in what is not shown get a number, so that messages and counts keep them apart. */
function nameGiver(): (address: string, request: RemoteRequest) => string {
  const names = new Map<string, string>();
  const uses = new Map<string, number>();
  return (address, { origin, target }) => {
    if (!names.has(origin + target)) {
      const shown = shownPath(address);
      const use = (uses.get(shown) ?? 0) + 1;
      uses.set(shown, use);
      names.set(origin + target, use === 1 ? shown : `${shown} (${use})`);
    }
    return names.get(origin + target)!;
  };
}

/** What each address names. Two contents have the same name if they are the same file. */
export async function findRemote(
  addresses: readonly string[],
  place: Place,
  parent: AbortSignal | undefined,
): Promise<Map<string, FoundObjects[]>> {
  const patience = patienceOfUser();
  const nameOf = nameGiver();
  let settings: Promise<AwsSettings> | undefined;

  async function find(address: string, signal: AbortSignal): Promise<FoundObjects[]> {
    if (/^https?:/i.test(address)) {
      const request = webRequest(address, patience);
      return [{ content: await openObject({ name: nameOf(address, request), request, signal }, place) }];
    }
    if (!/^s3a?:/i.test(address)) {
      const message = `Cannot read ${shownPath(address)}: an address must start with https://, http:// or s3://. Give a local file by its path.`;
      throw new WhistlerError('FILE_NOT_FOUND', message);
    }
    const [, name, key = ''] = /^\w+:\/\/(\w[\w.-]*)(?:\/(.*))?$/s.exec(address) ?? [];
    if (!name)
      throw invalidAddress(address, 'Write s3://bucket/key, and give credentials in the AWS variables or a profile.');
    settings ??= awsSettings(process.env, signal);
    return findObjects(
      { root: `s3://${name}/`, bucket: new Bucket(name, await settings, patience), place, signal },
      key,
    );
  }

  const distinct = [...new Set(addresses)];
  return new Map(await inParallel(distinct, parent, async (address, signal) => [address, await find(address, signal)]));
}
