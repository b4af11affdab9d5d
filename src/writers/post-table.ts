import type { Table } from './table.ts';

export interface TrialStyle {
  /** The layout that the reader will know the file to have. */
  readonly layout?: string;
}

/** Posts to save row by row. Each format uses one of these methods, so that its file reads back as the same posts. */
export interface PostTable extends Table {
  /** The entries for the file's metadata. They are known once all rows have been read. */
  metadata?(): ReadonlyMap<string, string>;
  /**
   * For a format without metadata: the table, with a column that marks it as ours if it would otherwise be misread.
   * `encode` writes the first rows for a trial.
   */
  markedIfNeeded?(encode: (start: Table) => AsyncIterable<string>, style?: TrialStyle): Promise<Table>;
}
