// A task is a pure function of its description, which is JSON, and of its inputs, which are bytes.
import type { ErrorData } from '../common/errors.ts';
import type { Activity, Meter } from '../common/meter.ts';
import type { Kernel } from '../kernel/kernel.ts';
import type { Sink } from '../primitives/sinks.ts';
import type { Step } from '../primitives/steps.ts';
import type { Selection } from '../primitives/tuples.ts';
import type { PieceReport } from '../sources/reading.ts';
import type { Piece } from '../sources/source.ts';

interface TaskBase {
  /** Such as `scan-hashtags`, for people. */
  readonly name: string;
  /** How many outputs it has. Run again, it may cut an output into other segments, but their meaning is the same. */
  readonly outputs: number;
}

export interface Branch {
  readonly steps: readonly Step[];
  readonly sink: Sink;
  /** How many of the task's outputs are this branch's. They follow those of the branch before. */
  readonly outputs: number;
}

/** Reads a partition once, for several queries. */
export interface ScanTask extends TaskBase {
  readonly kind: 'scan';
  readonly pieces: readonly Piece[];
  readonly fields: readonly string[];
  readonly strict: boolean;
  readonly branches: readonly Branch[];
}

export interface ScanReport {
  readonly pieces: PieceReport[];
  /** One for each branch. */
  readonly summaries: unknown[];
  /** What stopped the last piece. It is no error yet: the task may have started at a wrong guess. */
  readonly failure?: ErrorData & { readonly at?: { readonly line?: number } };
}

/** Adds up partials. A last merge has one output, of the selected entries or the bare sums; others emit hash buckets. */
export interface MergeTask extends TaskBase {
  readonly kind: 'merge';
  readonly salt: number;
  readonly keepsLeast?: boolean;
  readonly selection?: Selection | 'sums';
}

export type Task = ScanTask | MergeTask;

/** An input or output is a list of segments, so that it never has to be in memory whole. */
export type TaskInput = Iterable<Uint8Array>;

export interface TaskProgress {
  readonly bytes: number;
  readonly posts: number;
}

/** What the executor gives a task on the worker. */
export interface TaskHost {
  readonly signal: AbortSignal;
  /** Past this many bytes in the kernel, a task emits its tables and starts new ones. */
  readonly memoryBudget: number;
  /** Must copy or write the segment before it returns. */
  emit(output: number, segment: Uint8Array, meter: Meter): void;
  progress(progress: TaskProgress): void;
}

export interface TaskMetrics extends TaskProgress {
  /** Milliseconds since 1970, by the worker's clock. */
  readonly start: number;
  readonly end: number;
  readonly seconds: Partial<Record<Activity, number>>;
  /** The sums of what users' functions recorded. */
  readonly custom: Readonly<Record<string, number>>;
}

export interface TaskResult {
  readonly report: unknown;
  readonly metrics: TaskMetrics;
}

/** What each kind of task works with. */
export interface TaskContext {
  readonly kernel: Kernel;
  readonly meter: Meter;
  readonly signal: AbortSignal;
  emit(output: number, segment: Uint8Array): void;
  isOverBudget(): boolean;
  /** Now and then reports progress and lets the event loop turn. Throws if the task was cancelled. */
  checkpoint(): Promise<void> | undefined;
}
