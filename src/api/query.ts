import type { NodeOptions } from '../analyses/networks/nodes.ts';
import { writableTable } from '../analyses/write-table.ts';
import type { Figure } from '../charts/figures/figure.ts';
import { checkString } from '../common/options.ts';
import type { Warning } from '../common/warnings.ts';
import { Explanation } from '../diagnostics/explanation.ts';
import { mapStage } from '../engine/build/compose.ts';
import type { TableStage } from '../engine/build/tables.ts';
import { compute } from '../engine/client/compute.ts';
import type { RunOptions } from '../engine/client/run-context.ts';
import { collectRows } from '../engine/plan/row-stream.ts';
import { Schedule } from '../engine/plan/schedule.ts';
import type { Stage } from '../engine/plan/stages.ts';
import { type FigureFormat, figureFormatOf } from '../writers/figure-formats.ts';
import {
  checkDestination,
  refuseInputAsOutput,
  type Writable,
  type WriteOptions,
  writeToFile,
} from '../writers/write-table.ts';
import { figureFile, tableFigure } from './figures.ts';
import { oneByOne, type RowRun, type Run, type Session } from './session.ts';

export interface TableWriteOptions extends RunOptions, Omit<WriteOptions, 'format'> {
  /** By default, the one that the path's extension names. */
  readonly format?: FigureFormat | WriteOptions['format'];
}

/** Work that has not started. Awaiting it runs it, once however often it is awaited. */
export class Query<Value> implements PromiseLike<Value> {
  /** @internal */
  readonly session: Session;
  /** @internal */
  readonly stage: Stage<Value>;
  #latest: Run<Value> | undefined;

  /** @internal */
  constructor(session: Session, stage: Stage<Value>) {
    this.session = session;
    this.stage = stage;
  }

  /**
   * The warnings of its latest run.
   * @example
   * const query = posts.groupByDate();
   * await query;
   * for (const { message } of query.warnings) console.warn(message);
   */
  get warnings(): readonly Warning[] {
    return this.#latest?.warnings ?? [];
  }

  /**
   * The plan: what the query would read and which tasks it would run. Nothing is run.
   * @example
   * console.log(String(posts.hashtagHistogram().explain()));
   */
  explain(): Explanation {
    return new Explanation(this.stage, this.session.workers);
  }

  /**
   * Runs the query now, even if it has run before.
   * @example
   * const tags = await posts.hashtagHistogram().run({ signal: AbortSignal.timeout(60_000) });
   */
  run(options: RunOptions = {}): Run<Value> {
    this.#latest = this.session.run(options, (run) => compute(run, this.stage));
    return this.#latest;
  }

  // biome-ignore lint/suspicious/noThenProperty: a query is meant to be awaited.
  then<Fulfilled = Value, Rejected = never>(
    onFulfilled?: ((value: Value) => Fulfilled | PromiseLike<Fulfilled>) | null,
    onRejected?: ((error: unknown) => Rejected | PromiseLike<Rejected>) | null,
  ): Promise<Fulfilled | Rejected> {
    return (this.#latest ?? this.run()).then(onFulfilled, onRejected);
  }

  catch<Rejected = never>(onRejected: (error: unknown) => Rejected | PromiseLike<Rejected>): Promise<Value | Rejected> {
    return this.then(undefined, onRejected);
  }

  finally(onSettled: () => void): Promise<Value> {
    return this.then().finally(onSettled);
  }
}

/** A query whose result is a table, which may be too large to hold. */
export class TableQuery<Row extends object, Value = Row[]> extends Query<Value> {
  /** @internal */
  readonly tableStage: TableStage<Row>;

  /** @internal */
  constructor(session: Session, table: TableStage<Row>, present = (rows: Row[]): Value => rows as Value) {
    super(
      session,
      mapStage(table, async (stream) => present(await collectRows(stream))),
    );
    this.tableStage = table;
  }

  /**
   * The names of the table's columns, in order.
   * @example
   * console.log(posts.hashtagHistogram().columns.join(','));
   */
  get columns(): readonly string[] {
    return this.tableStage.columns;
  }

  /**
   * Runs the query and streams its rows, without holding them all in memory.
   * @example
   * for await (const { token, count } of posts.ngramHistogram({ k: 0 }).rows()) console.log(token, count);
   */
  rows(options: RunOptions = {}): RowRun<Row> {
    return oneByOne(this.stretches(options));
  }

  /**
   * Runs the query and writes its rows to a file, in the format that the extension names. For `.svg` or `.png` it
   * draws them as a figure. A failed run leaves no partial file.
   * @example
   * await posts.hashtagHistogram({ k: 0 }).write('hashtags.xlsx');
   * await posts.groupByDate({ by: 'week' }).write('timeline.svg');
   */
  write(path: string, options: TableWriteOptions = {}): Run<void> {
    const { format, raw, ...runOptions } = options;
    const picture = figureFormatOf(format, checkString('The path', path));
    if (picture) return this.writeFigure(path, picture, this.figure({}), runOptions);
    const destination = checkDestination(path, { format: format as WriteOptions['format'], raw }, this.inputPaths);
    return this.session.run(runOptions, (run) => writeToFile(destination, writableTable(run, this.tableStage)));
  }

  /** @internal The stage of its figure. It throws if there is none. */
  figure(_options: NodeOptions): Stage<Figure> {
    return tableFigure(this.tableStage);
  }

  /** @internal */
  writeFigure(path: string, format: FigureFormat, figure: Stage<Figure>, options: RunOptions): Run<void> {
    refuseInputAsOutput(path, this.inputPaths);
    return this.session.run(options, async (run) => {
      const { writeFileWhole } = await import('../writers/write-file.ts');
      await writeFileWhole(path, figureFile(run, figure, format));
    });
  }

  /** @internal The files that it reads, which no output may replace. */
  get inputPaths(): string[] {
    return new Schedule(this.stage).sources.flatMap(({ paths }) => paths);
  }

  /** @internal */
  writable(options: RunOptions): Writable {
    return (format, style) => this.session.stream(options, (run) => writableTable(run, this.tableStage)(format, style));
  }

  /** @internal */
  stretches(options: RunOptions): RowRun<readonly Row[]> {
    const table = this.tableStage;
    return this.session.stream(options, async function* (run) {
      yield* await compute(run, table);
    });
  }
}
