import { hostname } from 'node:os';
import { threadId } from 'node:worker_threads';

/** What the process that runs some code has used so far. */
export interface Usage {
  readonly process: string;
  readonly thread: number;
  readonly cpuSeconds: number;
  /** Resident bytes. */
  readonly memory: number;
}

const PROCESS = `${hostname()}:${process.pid}`;

export function currentUsage(): Usage {
  const { user, system } = process.cpuUsage();
  return { process: PROCESS, thread: threadId, cpuSeconds: (user + system) / 1e6, memory: process.memoryUsage.rss() };
}

/** Milliseconds since 1970, finer and steadier than `Date.now`. */
export const epochNow = (): number => performance.timeOrigin + performance.now();
