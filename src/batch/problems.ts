/** A kind of problem with single records that need not stop a run. It is sent to the client in the task's report. */
export interface ProblemKind {
  /** The warning's code. */
  readonly code: string;
  /** Completes "3 records …" and "1 record …". */
  readonly outcome: string;
  /** Whether the record is left out of the file's posts. */
  readonly skips?: boolean;
  /** What the user can try. If it is set, one such record is an error under `strict`, and many are always an error. */
  readonly remedy?: string;
  /** If it is set, many such records do not make the run fail. */
  readonly isTolerated?: boolean;
  /** Replaces the file's name in messages, for posts that no longer belong to a file. */
  readonly place?: string;
}

export const SKIPPED_RECORD: ProblemKind = {
  code: 'SKIPPED_RECORDS',
  outcome: 'could not be read, and went uncounted',
  skips: true,
  remedy: 'Check the format of the file.',
};

export const NOT_A_POST: ProblemKind = {
  code: 'NOT_POSTS',
  outcome: 'held no post, and went uncounted',
  skips: true,
};

export const ROUNDED_ID: ProblemKind = {
  code: 'ROUNDED_IDS',
  outcome: 'had an id that a spreadsheet or another program rounded, which no longer tells posts apart',
};

export const DELETED_AUTHOR: ProblemKind = {
  code: 'DELETED_AUTHORS',
  outcome: 'came from a deleted account, and counted as having no author',
};

export const INVALID_UTF8: ProblemKind = {
  code: 'INVALID_UTF8',
  outcome: 'held bytes that are not UTF-8, read as U+FFFD',
  remedy: "Give the file's encoding (--encoding).",
};

export const UNREADABLE_DATE: ProblemKind = {
  code: 'UNREADABLE_DATES',
  outcome: 'had no readable date, and went uncounted where dates are needed',
  remedy: 'Check the date column (--date) and its form (--date-format).',
};

export const LOST_DATE: ProblemKind = {
  ...UNREADABLE_DATE,
  code: 'LOST_DATES',
  outcome: 'had a date that cannot be read, and that is given as empty',
  isTolerated: true,
};

export const LOST_INFINITY: ProblemKind = {
  code: 'LOST_INFINITIES',
  outcome: 'had an infinite number, which JSON cannot hold, so it is written as null; CSV and Parquet keep it',
};

export interface ProblemTally {
  readonly kind: ProblemKind;
  count: number;
  readonly examples: { readonly line: number | undefined; readonly detail: string }[];
}

export const MAX_EXAMPLES = 5;
