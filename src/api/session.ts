import { throwIfAborted, WhistlerError } from '../common/errors.ts';
import { checkKeys, invalidOption } from '../common/options.ts';
import type { Warning } from '../common/warnings.ts';
import type { Executor } from '../engine/executor.ts';
import { RunContext, type RunOptions } from '../engine/run-context.ts';

/** A result on its way. Its warnings are complete once it has settled. */
export interface Run<Value> extends Promise<Value> {
  readonly warnings: readonly Warning[];
}

/** Rows on their way. They can be read once, and the warnings are complete when they end. */
export interface RowRun<Row> extends AsyncIterable<Row> {
  readonly warnings: readonly Warning[];
}

function checkRunOptions(options: RunOptions): void {
  checkKeys('run', options, ['signal', 'onProgress', 'onWarning']);
  if (options.signal !== undefined && !(options.signal instanceof AbortSignal)) {
    throw invalidOption('signal', 'an AbortSignal', options.signal);
  }
}

/** What a context and everything made from it share: the executor, and the runs that closing must stop. */
export class Session {
  readonly executor: Executor;
  readonly #onWarning: RunOptions['onWarning'];
  readonly #runs = new Set<RunContext>();
  #closed: Promise<void> | undefined;

  constructor(executor: Executor, onWarning: RunOptions['onWarning']) {
    this.executor = executor;
    this.#onWarning = onWarning;
  }

  checkOpen(): void {
    if (this.#closed) throw new WhistlerError('CLOSED', 'The context is closed. Make a new one.');
  }

  run<Value>(options: RunOptions, work: (run: RunContext) => Promise<Value>): Run<Value> {
    const results = this.stream(options, async function* (run) {
      yield [await work(run)];
    });
    const result = async (): Promise<Value> => {
      let only: Value | undefined;
      for await (const [value] of results) only = value;
      return only!;
    };
    return Object.assign(result(), { warnings: results.warnings });
  }

  /** The run starts with the first item asked for, and ends when the caller stops asking. */
  stream<Item>(options: RunOptions, work: (run: RunContext) => AsyncIterable<Item>): RowRun<Item> {
    checkRunOptions(options);
    const warnings: Warning[] = [];
    const onWarning = (warning: Warning): void => {
      warnings.push(warning);
      options.onWarning?.(warning);
      this.#onWarning?.(warning);
    };
    return Object.assign(this.#supervise({ ...options, onWarning }, work), { warnings });
  }

  close(): Promise<void> {
    this.#closed ??= (async () => {
      for (const run of this.#runs) run.fail(new WhistlerError('CLOSED', 'The context was closed during the run.'));
      await Promise.all([...this.#runs].map((run) => run.end()));
      await this.executor.close();
    })();
    return this.#closed;
  }

  async *#supervise<Item>(options: RunOptions, work: (run: RunContext) => AsyncIterable<Item>): AsyncGenerator<Item> {
    this.checkOpen();
    const run = new RunContext(this.executor, options, []);
    this.#runs.add(run);
    try {
      throwIfAborted(run.signal);
      for await (const item of work(run)) {
        yield item;
        throwIfAborted(run.signal);
      }
    } catch (error) {
      throw run.causeOf(error);
    } finally {
      await run.end();
      this.#runs.delete(run);
    }
  }
}

/** The rows of a run that gives them in stretches. */
export function oneByOne<Row>(stretches: RowRun<readonly Row[]>): RowRun<Row> {
  async function* rows(): AsyncGenerator<Row> {
    for await (const stretch of stretches) yield* stretch;
  }
  return Object.assign(rows(), { warnings: stretches.warnings });
}
