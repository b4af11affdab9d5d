// Threads and processes behind one interface.
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { workerAsset } from '../common/assets.ts';
import type { ErrorData } from '../common/errors.ts';
import type { LocalReply, LocalRequest, Notice } from './local-task.ts';

export type ToWorker = { readonly request: LocalRequest } | 'cancel' | 'shut down';
export type FromWorker =
  { readonly notice: Notice } | { readonly reply: LocalReply } | { readonly shutDown: ErrorData | null };

export interface WorkerLink {
  send(message: ToWorker, movable?: readonly ArrayBuffer[]): void;
  /** Whether the worker keeps the client's process alive. */
  setBusy(isBusy: boolean): void;
  kill(): void;
  /** Says why it ended. */
  readonly ended: Promise<string>;
}

export type WorkerStarter = (onMessage: (message: FromWorker) => void) => WorkerLink;

const ENTRY = workerAsset('pool.mjs');
/** The caller's flags, such as `--eval` or `--inspect`, are not meant for workers. */
const NO_FLAGS = { execArgv: [] };

export const startThread: WorkerStarter = (onMessage) => {
  const thread = new Worker(ENTRY, NO_FLAGS).on('message', onMessage);
  let failure: Error | undefined;
  thread.on('error', (error) => {
    failure = error;
  });
  return {
    send: (message, movable) => thread.postMessage(message, movable),
    setBusy: (isBusy) => (isBusy ? thread.ref() : thread.unref()),
    kill: () => void thread.terminate(),
    ended: new Promise((resolve) => thread.on('exit', (code) => resolve(failure?.message ?? `exit code ${code}`))),
  };
};

export const startProcess: WorkerStarter = (onMessage) => {
  const { fork }: typeof import('node:child_process') = createRequire(import.meta.url)('node:child_process');
  const child = fork(ENTRY, { ...NO_FLAGS, serialization: 'advanced', stdio: ['ignore', 'inherit', 'inherit', 'ipc'] });
  child.on('message', onMessage);
  return {
    // A message can fail only because the process has ended, which `ended` reports.
    send: (message) => void child.send(message, () => {}),
    setBusy(isBusy) {
      for (const handle of [child, child.channel]) handle?.[isBusy ? 'ref' : 'unref']();
    },
    kill: () => void child.kill('SIGKILL'),
    ended: new Promise((resolve) => {
      child.on('error', (error) => resolve(error.message));
      child.on('exit', (code, signal) => resolve(signal ?? `exit code ${code}`));
    }),
  };
};
