/** Something that a reader of the result should know. */
export interface Warning {
  /** Stable across releases, such as `SKIPPED_RECORDS`. */
  readonly code: string;
  readonly message: string;
  readonly file?: string;
  /** How many records it concerns. */
  readonly count?: number;
  /** Where the first few of them start, counting from 1. */
  readonly lines?: readonly number[];
}
