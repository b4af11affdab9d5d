import { availableParallelism } from 'node:os';
import { checkByteSize, checkChoice, checkInteger } from '../common/options.ts';
import type { Executor } from '../engine/executor.ts';
import { inlineRunner } from './inline-runner.ts';
import { LocalExecutor } from './local-executor.ts';
import { defaultMemoryLimit, maxWorkers } from './memory-limit.ts';
import { Pool } from './pool.ts';
import { startProcess, startThread } from './worker-links.ts';

export interface ExecutorOptions {
  /** Where tasks run: `threads` (the default), `processes`, or `sync` for the caller's own thread. */
  readonly scheduler?: string;
  /** By default, one for each core. */
  readonly workers?: number;
  /** Bytes, or a size such as `512MB`. Past it, tables spill to disk. By default, half of the machine's memory. */
  readonly memoryLimit?: number | string;
}

export const EXECUTOR_OPTIONS = ['scheduler', 'workers', 'memoryLimit'] as const;

const MAX_WORKERS = 1024;

export function createExecutor({ scheduler = 'threads', workers, memoryLimit }: ExecutorOptions): Executor {
  checkChoice('scheduler', scheduler, ['threads', 'processes', 'sync']);
  const limit = memoryLimit === undefined ? defaultMemoryLimit() : checkByteSize('memoryLimit', memoryLimit);
  const fitting = Math.max(Math.min(availableParallelism(), maxWorkers(limit)), 1);
  const wanted = workers === undefined ? fitting : checkInteger('workers', workers, 1, MAX_WORKERS);
  const count = scheduler === 'sync' ? 1 : wanted;
  return new LocalExecutor(
    count,
    limit,
    scheduler === 'sync' ? inlineRunner : new Pool(scheduler === 'threads' ? startThread : startProcess, count),
  );
}
