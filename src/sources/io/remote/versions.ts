// What an answer's headers say about the object, and whether that is still the version that was loaded.
import type { IncomingHttpHeaders } from 'node:http';
import type { RemoteObject } from '../file-identity.ts';

export type Version = Pick<RemoteObject, 'etag' | 'lastModified'>;

const SECOND = 1000;

export function versionIn({ etag, date, 'last-modified': lastModified }: IncomingHttpHeaders): Version {
  // A program that makes its answers on demand may give the present time, which tells no versions apart.
  const isSettled = Date.parse(lastModified ?? '') + SECOND < (Date.parse(date ?? '') || Date.now());
  return { etag, lastModified: isSettled ? lastModified : undefined };
}

/** The headers that make a server refuse any other version. A weak tag never matches, so it is only compared. */
export function conditionsFor({ etag, lastModified }: Version): Record<string, string> {
  if (etag?.startsWith('"')) return { 'If-Match': etag };
  return lastModified ? { 'If-Unmodified-Since': lastModified } : {};
}

const bare = (etag: string): string => etag.replace(/^W\/|"/g, '');

/** Many servers ignore conditions, so every answer is checked as well. */
export function isOtherVersion({ etag, lastModified }: Version, headers: IncomingHttpHeaders): boolean {
  if (etag && headers.etag) return bare(etag) !== bare(headers.etag);
  return Boolean(lastModified && headers['last-modified'] && lastModified !== headers['last-modified']);
}

export function lengthIn(headers: IncomingHttpHeaders): number | undefined {
  return headers['content-length'] === undefined ? undefined : Number(headers['content-length']);
}

export function encodingIn(headers: IncomingHttpHeaders): string | undefined {
  const encoding = headers['content-encoding']?.trim().toLowerCase();
  return encoding === 'identity' ? undefined : encoding || undefined;
}

/** The part of an object that an answer holds, from `start` (inclusive) to `end` (exclusive). */
export interface Part {
  readonly start: number;
  readonly end: number;
  readonly size: number | undefined;
}

export function partIn(headers: IncomingHttpHeaders): Part | undefined {
  const [, first, last, size] = /^bytes[ =](\d+)-(\d+)\/(\d+|\*)$/i.exec(headers['content-range'] ?? '') ?? [];
  if (first === undefined) return undefined;
  return { start: Number(first), end: Number(last) + 1, size: size === '*' ? undefined : Number(size) };
}
