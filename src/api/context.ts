import { checkKeys, invalidOption } from '../common/options.ts';
import { unlessAborted } from '../common/unless-aborted.ts';
import type { Warning } from '../common/warnings.ts';
import { combine } from '../engine/build/compose.ts';
import type { Stage } from '../engine/plan/stages.ts';
import { createExecutor, EXECUTOR_OPTIONS, type ExecutorOptions } from '../executors/create-executor.ts';
import type { Code } from '../functions/code.ts';
import type { LoadOptions, Rows, RowsOptions } from '../sources/opening/input-types.ts';
import type { InternalOptions } from '../sources/opening/load-options.ts';
import { openFiles } from '../sources/opening/open-files.ts';
import type { FileSource } from '../sources/partitions/file-source.ts';
import { TweetDataset } from './dataset.ts';
import { type Argument, asCompleted, Future } from './future.ts';
import { Query } from './query.ts';
import { type Run, Session } from './session.ts';

export interface ContextOptions extends ExecutorOptions {
  /** Called for each warning of every run. */
  readonly onWarning?: (warning: Warning) => void;
}

/** Each partition adds a table to merge, so there are few: the same number for each worker, within these sizes. */
const MIN_PARTITION_BYTES = 4e6;
const MAX_PARTITION_BYTES = 256e6;

function defaultPartitions(bytes: number, workers: number): number {
  const balanced = workers * Math.ceil(bytes / (workers * MAX_PARTITION_BYTES));
  return Math.max(Math.min(balanced, Math.floor(bytes / MIN_PARTITION_BYTES)), 1);
}

/** Owns the workers. An idle context does not keep the process alive. */
export class Context implements AsyncDisposable {
  readonly #session: Session;
  /** Each removes the temporary copy of an input. */
  readonly #releases: (() => void)[] = [];

  constructor(options: ContextOptions = {}) {
    checkKeys('Context', options, [...EXECUTOR_OPTIONS, 'onWarning']);
    this.#session = new Session(createExecutor(options), options.onWarning);
  }

  /**
   * The address of a cluster's Dask dashboard. It is known once the context has connected, for example after `load`.
   * @example
   * console.log(ctx.dashboardUrl ?? 'Not on a cluster');
   */
  get dashboardUrl(): string | undefined {
    return this.#session.executor.dashboardUrl;
  }

  /**
   * Opens a file, a folder, a glob, `-` for standard input, or a list of them. It reads only enough to detect the
   * format.
   * @example
   * const tweets = await ctx.load('data/*.csv.gz', { timeZone: 'Europe/Madrid' });
   */
  load(paths: string | readonly string[], options: LoadOptions = {}): Promise<TweetDataset> {
    return this.loadWith(paths, options);
  }

  /** @internal */
  async loadWith(
    paths: string | readonly string[],
    options: LoadOptions,
    internal?: InternalOptions,
  ): Promise<TweetDataset> {
    this.#session.checkOpen();
    // The workers start while the files are opened.
    const connected = unlessAborted(this.#session.executor.capacity(), options?.signal);
    const [, source] = await Promise.all([connected, openFiles(paths, options, internal)]);
    return this.#datasetOf(source, options);
  }

  /**
   * Takes posts from memory: texts, or objects as a line of JSON would hold them. They are read once, now.
   * @example
   * const few = await ctx.fromRows([{ author: 'ana', text: 'Hola #agua' }]);
   */
  async fromRows(rows: Rows, options: RowsOptions = {}): Promise<TweetDataset> {
    this.#session.checkOpen();
    const { openRows } = await import('../sources/opening/rarer-inputs.ts');
    return this.#datasetOf(await openRows(rows, options), options);
  }

  /**
   * Makes one query of several, given by name or as a list. Those on the same files share one pass.
   * @example
   * const { tags, total } = await ctx.compute({ tags: posts.hashtagHistogram(), total: posts.tweetCount() });
   */
  compute<const Queries extends Readonly<Record<string, Query<unknown>>> | readonly Query<unknown>[]>(
    queries: Queries,
  ): Query<{ -readonly [Key in keyof Queries]: Awaited<Queries[Key]> }> {
    if (typeof queries !== 'object' || queries === null || queries instanceof Query) {
      throw invalidOption('The argument of compute', 'an object or a list of queries', queries);
    }
    const entries = Object.entries(queries).map(([key, query]): [string, Stage<unknown>] => {
      if (query instanceof Query && query.session === this.#session) return [key, query.stage];
      throw invalidOption(`compute's ${key}`, 'a query of this context that has not been awaited', query);
    });
    const parts = Array.isArray(queries) ? entries.map(([, part]) => part) : Object.fromEntries(entries);
    return new Query(this.#session, combine(parts as Record<string, Stage<unknown>>, true) as Stage<never>);
  }

  /**
   * Calls a function on a worker. A future among the arguments, even inside a list or a plain object, is replaced by
   * its result.
   * @example
   * const square = await ctx.submit((x: number) => x * x, 12);
   */
  submit<Args extends unknown[], Result>(
    code: Code<(...args: Args) => Result>,
    ...args: NoInfer<{ [Index in keyof Args]: Argument<Args[Index]> }>
  ): Future<Awaited<Result>> {
    return new Future(this.#session, code, args);
  }

  /**
   * Submits the function once for each item.
   * @example
   * const squares = await Promise.all(ctx.map((x: number) => x * x, [1, 2, 3]));
   */
  map<Item, Result>(
    code: Code<(item: Item) => Result>,
    items: Iterable<Item | Future<Item>>,
  ): Future<Awaited<Result>>[] {
    return Array.from(items, (item) => new Future(this.#session, code, [item]));
  }

  /**
   * Yields each future's result as soon as it is ready, and throws at the first one that fails.
   * @example
   * for await (const { index, value } of ctx.asCompleted(ctx.map((x: number) => x * x, [1, 2]))) console.log(index, value);
   */
  asCompleted<Value>(futures: Iterable<Future<Value>>): AsyncIterable<{ index: number; value: Value }> {
    return asCompleted([...futures]);
  }

  /**
   * Labels all the work that `work` starts, even after an `await`, in profiles and on Dask's dashboard. Spans can be
   * nested.
   * @example
   * const kept = await ctx.span('clean', () => posts.distinct().persist());
   */
  span<Value>(name: string, work: () => Value | PromiseLike<Value>): Promise<Value> {
    return this.#session.span(name, work);
  }

  /**
   * Records all the work that `work` starts in one profile. The returned run has it as `profile` once it has ended.
   * @example
   * const study = ctx.profile(() => posts.hashtagHistogram());
   * await study;
   * console.log(String(study.profile));
   */
  profile<Value>(work: () => Value | PromiseLike<Value>): Run<Value> {
    return this.#session.profile(work);
  }

  /**
   * Stops what is running, ends the workers and frees what was persisted.
   * @example
   * await ctx.close();
   */
  async close(): Promise<void> {
    await this.#session.close();
    for (const release of this.#releases.splice(0)) release();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #datasetOf(
    source: FileSource,
    { partitions, timeZone = 'UTC', strict = false }: LoadOptions,
  ): Promise<TweetDataset> {
    if (source.release) this.#releases.push(source.release);
    const { workers } = await this.#session.executor.capacity();
    this.#session.workers = workers;
    const count = partitions ?? Math.min(defaultPartitions(source.weight, workers), source.maxPartitionsOfWholeTexts);
    return new TweetDataset(this.#session, { source, partitions: count, steps: [], timeZone, strict });
  }
}
