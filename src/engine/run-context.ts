import { setMaxListeners } from 'node:events';
import { abortError, throwIfAborted } from '../common/errors.ts';
import type { Warning } from '../common/warnings.ts';
import type { Held } from '../sources/source.ts';
import type { Completion, Executor, Submission } from './executor.ts';

export interface Progress {
  /** `reading` comes once for each pass over the files. */
  readonly stage: 'reading' | 'merging';
  readonly bytes: number;
  readonly totalBytes: number;
  readonly posts: number;
}

export interface RunOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  readonly onWarning?: (warning: Warning) => void;
}

/** The client's side of one run: it submits tasks, and sees that none of them and none of their outputs outlive it. */
export class RunContext {
  readonly executor: Executor;
  readonly warnings: Warning[] = [];
  readonly signal: AbortSignal;
  readonly span: readonly string[];
  readonly #options: RunOptions;
  readonly #controller = new AbortController();
  readonly #running = new Set<Promise<unknown>>();
  readonly #held = new Set<Held>();
  #progress: Progress = { stage: 'reading', bytes: 0, totalBytes: 0, posts: 0 };
  readonly #onAbort = (): void => this.fail(abortError(this.#options.signal!));

  constructor(executor: Executor, options: RunOptions, span: readonly string[]) {
    this.executor = executor;
    this.span = span;
    this.#options = options;
    this.signal = this.#controller.signal;
    setMaxListeners(0, this.signal);
    if (options.signal?.aborted) this.#onAbort();
    options.signal?.addEventListener('abort', this.#onAbort);
  }

  /** A task that fails stops the run at once, even while the client waits for another. */
  submit(submission: Omit<Submission, 'signal' | 'span'>): Promise<Completion> {
    const completion = this.#execute(submission);
    const settled: Promise<unknown> = completion
      .catch((error) => this.fail(error))
      .finally(() => this.#running.delete(settled));
    this.#running.add(settled);
    return completion;
  }

  async *fetch(held: Held): AsyncGenerator<Uint8Array> {
    if (held.size === 0) return;
    for await (const segment of this.executor.fetch(held, this.signal)) {
      throwIfAborted(this.signal);
      yield segment;
    }
  }

  /** Frees outputs before the run ends. What the run does not own, such as persisted posts, stays. */
  release(outputs: readonly (Held | Uint8Array)[]): void {
    for (const held of outputs as Held[]) if (this.#held.delete(held)) this.executor.release(held);
  }

  /** Lets an output outlive the run. */
  keep(held: Held): void {
    this.#held.delete(held);
  }

  warn(warning: Warning): void {
    if (this.warnings.some(({ message }) => message === warning.message)) return;
    this.warnings.push(warning);
    this.#options.onWarning?.(warning);
  }

  enterStage(stage: Progress['stage']): void {
    this.progress({ ...this.#progress, stage });
  }

  progress(progress: Progress): void {
    this.#progress = progress;
    try {
      if (!this.signal.aborted) this.#options.onProgress?.(progress);
    } catch (error) {
      this.fail(error);
    }
  }

  fail(error: unknown): void {
    this.#controller.abort(error);
  }

  /** What the caller should see for an error: the first failure, not the cancellations that followed it. */
  causeOf(error: unknown): unknown {
    return this.signal.aborted ? this.signal.reason : error;
  }

  async end(): Promise<void> {
    this.#options.signal?.removeEventListener('abort', this.#onAbort);
    this.#controller.abort();
    while (this.#running.size > 0) await Promise.all(this.#running);
    this.release([...this.#held]);
  }

  async #execute(submission: Omit<Submission, 'signal' | 'span'>): Promise<Completion> {
    throwIfAborted(this.signal);
    const completion = await this.executor.run({ ...submission, span: this.span, signal: this.signal });
    for (const held of completion.outputs) this.#held.add(held);
    if (submission.consumesInputs) this.release(submission.inputs);
    return completion;
  }
}

/** For a promise that is awaited later, or never if the run fails first. */
export function inBackground<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}
