// Finds the objects that an s3:// address names, by the same rules as for a local file, folder or glob.
import picomatch from 'picomatch';
import { WhistlerError } from '../../../common/errors.ts';
import type { Content } from '../content.ts';
import { globReadings } from '../glob.ts';
import type { Bucket } from './bucket.ts';
import { Refusal } from './failures.ts';
import { type Listed, listObjects } from './list-objects.ts';
import { objectContent, openObject, type Place } from './open-object.ts';

export interface Search {
  /** The address of the bucket, with a slash at its end. */
  readonly root: string;
  readonly bucket: Bucket;
  readonly place: Place;
  readonly signal: AbortSignal;
}

export type FoundObjects =
  | { readonly content: Content }
  | { readonly folder: string; readonly members: readonly { path: string; content: Content }[] };

const PATTERN = /[*?[{]/;
const UP_TO_PATTERN = /^[^*?[{(!@+\\]*/;

/** Consoles and Hadoop make empty objects that stand for folders. */
const isFile = ({ key, size }: Listed): boolean => size > 0 || !/(?:\/|_\$folder\$)$/.test(key);
const isRefusal = (error: unknown, ...statuses: number[]): boolean =>
  error instanceof Refusal && statuses.includes(error.status);

async function list({ root, bucket, signal }: Search, key: string, prefix: string, isDeep: boolean): Promise<Listed[]> {
  return (await listObjects({ name: root + key, signal }, bucket, prefix, isDeep)).filter(isFile);
}

function openKey({ root, bucket, place, signal }: Search, key: string): Promise<Content> {
  return bucket.inOwnRegion(() => openObject({ name: root + key, request: bucket.request(key), signal }, place));
}

/** A listing says all that is needed of an object, so a thousand objects take one request. */
async function contentsOf(search: Search, objects: readonly Listed[]): Promise<Content[]> {
  const contents: Content[] = [];
  for (const { key, size, etag } of objects) {
    const call = { name: search.root + key, request: search.bucket.request(key) };
    contents.push(etag ? objectContent(call, size, { etag }) : await openKey(search, key));
  }
  return contents;
}

async function asFolder(search: Search, key: string): Promise<FoundObjects[]> {
  const prefix = key.replace(/(?<=[^/])$/, '/');
  const objects = await list(search, key, prefix, true);
  const contents = await contentsOf(search, objects);
  const members = objects.map((object, index) => ({
    path: object.key.slice(prefix.length),
    content: contents[index]!,
  }));
  return members.length > 0 ? [{ folder: search.root + key, members }] : [];
}

async function asWritten(search: Search, key: string): Promise<FoundObjects[]> {
  if (key === '' || key.endsWith('/')) return asFolder(search, key);
  const below = (): Promise<FoundObjects[]> =>
    asFolder(search, key).catch((error) => (isRefusal(error, 403) ? [] : Promise.reject(error)));
  let content: Content;
  try {
    content = await openKey(search, key);
  } catch (error) {
    // Those who may list only certain folders get 403 for a key that does not exist.
    const found = isRefusal(error, 403, 404) ? await below() : [];
    if (found.length === 0) throw error;
    return found;
  }
  // Some tools mark a folder with an empty object of the same name, without a slash.
  const found = content.storedBytes === 0 ? await below() : [];
  return found.length > 0 ? found : [{ content }];
}

function matching(objects: readonly Listed[], glob: string): readonly Listed[] {
  const literal = objects.filter(({ key }) => key === glob);
  if (literal.length > 0) return literal;
  for (const [folder, pattern] of globReadings(glob, '/', (path) => objects.some(({ key }) => key.startsWith(path)))) {
    const isMatch = picomatch(pattern, { posix: true, windows: false });
    const matches = objects.filter(({ key }) => key.startsWith(folder) && isMatch(key.slice(folder.length)));
    if (matches.length > 0) return matches;
  }
  return [];
}

async function asPattern(search: Search, glob: string): Promise<FoundObjects[]> {
  const orNothing = (error: unknown): FoundObjects[] => {
    if (isRefusal(error, 403, 404)) return [];
    throw error;
  };
  // As on a disk, a name such as `posts [1].csv` is not a pattern if it exists. Few names hold a star.
  const written = glob.includes('*') ? [] : await asWritten(search, glob).catch(orNothing);
  if (written.length > 0) return written;
  const prefix = UP_TO_PATTERN.exec(glob)![0];
  const objects = await list(search, glob, prefix, /\/|\*\*/.test(glob.slice(prefix.length)));
  return (await contentsOf(search, matching(objects, glob))).map((content) => ({ content }));
}

export async function findObjects(search: Search, key: string): Promise<FoundObjects[]> {
  const found = await (PATTERN.test(key) ? asPattern : asWritten)(search, key);
  if (found.length === 0) throw new WhistlerError('FILE_NOT_FOUND', `No file matches ${search.root}${key}.`);
  return found;
}
