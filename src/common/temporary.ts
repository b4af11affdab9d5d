import { rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onDemand } from './on-demand.ts';

/** A name for a temporary file or folder. Whoever creates it must fail if it exists. */
export function temporaryPath(purpose: string, folder = tmpdir()): string {
  return join(folder, `.whistler-${purpose}-${process.pid}-${Math.random().toString(36).slice(2)}`);
}

/** Sees that `path` goes when the process ends, also by a signal. The function returned removes it sooner. */
export function removeAtExit(path: string): () => void {
  const { onExit }: typeof import('signal-exit') = onDemand('signal-exit');
  const remove = (): void => rmSync(path, { recursive: true, force: true, maxRetries: 3 });
  const cancel = onExit(remove);
  return () => {
    cancel();
    remove();
  };
}
