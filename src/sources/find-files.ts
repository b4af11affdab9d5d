import { existsSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, sep } from 'node:path';
import { compareCodePoints } from '../common/code-points.ts';
import { readError, WhistlerError } from '../common/errors.ts';
import { type FileIdentity, identityOf } from './file-identity.ts';

export interface FoundFile {
  /** As the user wrote it. */
  readonly name: string;
  readonly identity: FileIdentity;
}

async function expand(pattern: string): Promise<string[]> {
  // A name such as `posts [1].csv` is a file before it is a pattern.
  if (existsSync(pattern) || !/[*?[{]/.test(pattern)) return [pattern];
  const { glob } = await import('tinyglobby');
  const names = await glob(pattern.replaceAll(sep, '/'), { absolute: isAbsolute(pattern), expandDirectories: false });
  if (names.length === 0) throw new WhistlerError('FILE_NOT_FOUND', `No file matches ${pattern}.`);
  return names.sort(compareCodePoints);
}

function identify(name: string): FileIdentity {
  try {
    const stats = statSync(name);
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder' : 'it is not a regular file');
    return identityOf(realpathSync(name), stats);
  } catch (error) {
    throw readError(name, error);
  }
}

/** The files that paths and globs name, in order. A file named twice is read once. */
export async function findFiles(patterns: readonly string[]): Promise<FoundFile[]> {
  const found = new Map<string, FoundFile>();
  for (const pattern of patterns) {
    for (const name of await expand(pattern)) {
      const identity = identify(name);
      if (!found.has(identity.path)) found.set(identity.path, { name, identity });
    }
  }
  return [...found.values()];
}
