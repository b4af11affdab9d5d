import { statSync } from 'node:fs';
import type { FileIdentity } from '../../../sources/io/file-identity.ts';

const SECOND = 1000;

function isFileIdentity(value: unknown): value is FileIdentity {
  const { path, size, modified } = (value ?? {}) as Partial<FileIdentity>;
  return typeof path === 'string' && typeof size === 'number' && typeof modified === 'number';
}

/**
 * A reviver for a task's JSON. Tools such as scp and tar keep only the whole seconds of a file's time. Where that is
 * the only difference from the client's time, the task expects the time of this worker's copy.
 * bridges/dask/whistler_dask/files.py has the same rule.
 */
export function withLocalFileTimes(_key: string, value: unknown): unknown {
  if (!isFileIdentity(value) || value.remote) return value;
  try {
    const { mtimeMs } = statSync(value.path);
    const isRounded = mtimeMs % SECOND === 0 || value.modified % SECOND === 0;
    return isRounded && Math.abs(mtimeMs - value.modified) < SECOND ? { ...value, modified: mtimeMs } : value;
  } catch {
    // The task reports the error if it needs the file.
    return value;
  }
}
