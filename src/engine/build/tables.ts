// The last stage of a query that gives a table.
import { mapRows, type RowStream } from '../plan/row-stream.ts';
import type { DatasetPlan, Stage } from '../plan/stages.ts';
import { mapStage } from './compose.ts';

/** A stage of rows whose columns are known before it runs. */
export type TableStage<Row> = Stage<RowStream<Row>> & {
  readonly columns: readonly string[];
  /** Columns that usually hold whole numbers, but here need not. */
  readonly fractional?: readonly string[];
  /** Set if the rows are all of this dataset's posts, in order. Workers can then write them. */
  readonly listedPosts?: DatasetPlan;
  /** For its figure: the column that the user ranked the rows by. */
  readonly sortedBy?: string;
  /** For its figure: the date at which a comparison's posts were split. */
  readonly splitAt?: string;
};

/** A table whose rows are streamed, so that it may be larger than memory. */
export function streamedTable<Row>(columns: readonly string[], rows: Stage<RowStream<Row>>): TableStage<Row> {
  return { ...mapStage(rows, (stream) => stream), columns };
}

/** A streamed table, with a row for each row of an earlier stage. */
export function mappedTable<From, Row>(
  columns: readonly string[],
  rows: Stage<RowStream<From>>,
  convert: (row: From) => Row,
): TableStage<Row> {
  return { ...mapStage(rows, (stream) => mapRows(stream, convert)), columns };
}

/** A table that is worked out whole on the client. */
export function wholeTable<Row>(columns: readonly string[], rows: Stage<Row[]>): TableStage<Row> {
  async function* single(all: Row[]): RowStream<Row> {
    yield all;
  }
  return { ...mapStage(rows, single), columns };
}
