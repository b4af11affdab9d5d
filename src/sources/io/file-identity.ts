import { closeSync, fstatSync, openSync, type Stats } from 'node:fs';
import { readError, WhistlerError } from '../../common/errors.ts';
import type { RemoteRequest } from './remote/request.ts';

/** How to fetch a remote object, and which version of it. It may hold credentials, so it must never be shown. */
export interface RemoteObject {
  readonly request: RemoteRequest;
  readonly etag?: string;
  readonly lastModified?: string;
}

/** Identifies a file as it was when it was loaded. Its byte ranges are invalid once it changes. */
export interface FileIdentity {
  /** For a remote object, this is its address without credentials, which serves only as a name. */
  readonly path: string;
  readonly size: number;
  readonly modified: number;
  /** Set if the file is on a server. Only the functions of `read-file.ts` can then read it. */
  readonly remote?: RemoteObject;
}

export function identityOf(path: string, { size, mtimeMs }: Stats): FileIdentity {
  return { path, size, modified: mtimeMs };
}

export function checkUnchanged(descriptor: number, file: FileIdentity): void {
  const { size, mtimeMs } = fstatSync(descriptor);
  if (size === file.size && mtimeMs === file.modified) return;
  throw new WhistlerError(
    'FILE_CHANGED',
    `${file.path} is not the file that was loaded: its size or modification time differs. Load it again once nothing writes to it.`,
  );
}

export function openUnchanged(file: FileIdentity): number {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file.path, 'r');
    checkUnchanged(descriptor, file);
    return descriptor;
  } catch (error) {
    if (descriptor !== undefined) closeSync(descriptor);
    throw readError(file.path, error);
  }
}
