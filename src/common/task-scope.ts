import type { Meter } from './meter.ts';

/** What slow code inside a task needs of it. */
export interface TaskScope {
  readonly meter: Meter;
  readonly signal: AbortSignal;
  /** Now and then reports progress and lets the event loop turn. Throws if the task was cancelled. */
  checkpoint(): Promise<void> | undefined;
}

/** By the task's kernel, which every batch has. */
export const taskScopes = new WeakMap<object, TaskScope>();
