import { fileURLToPath } from 'node:url';

/** Where this code runs from: the source tree, the worker's folder (whose files end in .mjs), or `dist`. */
function workerFolder(): string {
  if (import.meta.url.endsWith('.ts')) return '../../dist/worker/';
  return import.meta.url.endsWith('.mjs') ? './' : './worker/';
}

/** A file in the folder that holds all a worker needs, and that is sent to a cluster. */
export function workerAsset(name: string): string {
  return fileURLToPath(new URL(workerFolder() + name, import.meta.url));
}

/** A file of the package, by its path from the package's root. Workers have none of these. */
export function packageFile(path: string): string {
  return workerAsset(`../../${path}`);
}
