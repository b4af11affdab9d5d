import { type BigIntStats, realpathSync, statSync } from 'node:fs';
import { open, rename } from 'node:fs/promises';
import { dirname } from 'node:path';
import { WhistlerError, writeError } from '../common/errors.ts';
import { removeAtExit, temporaryPath } from '../common/temporary.ts';

export type Content = AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>;

function statsOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

export function refuseInputAsOutput(output: string, inputs: readonly string[]): void {
  const target = statsOf(output);
  const isInput = target && inputs.map(statsOf).some((input) => input?.dev === target.dev && input.ino === target.ino);
  if (isInput) throw new WhistlerError('INVALID_OPTION', `${output} is also an input. Write to another file.`);
}

async function fill(path: string, flags: string, mode: number | undefined, content: Content): Promise<void> {
  const file = await open(path, flags, mode);
  try {
    for await (const part of content) await file.writeFile(part);
  } finally {
    await file.close();
  }
}

/** Writes a file whole or not at all: a failure leaves an existing one as it was. */
export async function writeFileWhole(path: string, content: Content): Promise<void> {
  const existing = statsOf(path);
  let removeDraft: (() => void) | undefined;
  try {
    // A device or a pipe cannot be replaced.
    if (existing && !existing.isFile()) return await fill(path, 'w', undefined, content);
    const target = existing ? realpathSync(path) : path;
    const draft = temporaryPath('draft', dirname(target));
    removeDraft = removeAtExit(draft);
    await fill(draft, 'wx', existing && Number(existing.mode), content);
    await rename(draft, target);
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall ? writeError(path, error) : error;
  } finally {
    removeDraft?.();
  }
}
