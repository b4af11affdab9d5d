import { Worker } from 'node:worker_threads';
import { workerAsset } from '../../../common/assets.ts';
import { compiledFile, isCompiled } from '../../../common/compiled.ts';
import { THREAD_OPTIONS } from '../../../common/thread-options.ts';

export const WORKER_ENTRY = workerAsset('pool.mjs');
/** This many workers start ahead of time. More start only when there are tasks for them. */
export const WARM_WORKERS = 2;

export interface Thread {
  readonly worker: Worker;
  /** Resolves to the reason why the thread ended. */
  readonly ended: Promise<string>;
}

const early: Thread[] = [];

export function newThread(): Thread {
  const worker = new Worker(isCompiled('worker') ? compiledFile('thread.cjs') : WORKER_ENTRY, THREAD_OPTIONS);
  let failure: Error | undefined;
  worker.on('error', (error) => {
    failure = error;
  });
  worker.unref();
  return {
    worker,
    ended: new Promise((resolve) => worker.on('exit', (code) => resolve(failure?.message ?? `exit code ${code}`))),
  };
}

/** Takes the threads that the command has started for its pool. */
export function offerThreads(threads: readonly Thread[]): void {
  early.push(...threads);
}

/** How many workers a new pool starts ahead of time. */
export function countWarmWorkers(): number {
  return early.length || WARM_WORKERS;
}

export function takeThread(): Thread {
  return early.shift() ?? newThread();
}
