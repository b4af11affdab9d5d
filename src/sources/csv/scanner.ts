import { RecordError } from '../../common/errors.ts';
import { type Kernel, SPAN_BYTES } from '../../kernel/kernel.ts';
import { MAX_RECORD_BYTES, recordTooLarge } from '../byte-window.ts';

/** Why a scan stopped, as in `kernels/sources/csv.ts`. */
export const Status = {
  STOPPED: 0,
  NEEDS_BYTES: 1,
  WRONG_FIELD_COUNT: 2,
  UNCLOSED_QUOTE: 3,
  NEEDS_CLOSING_QUOTE: 4,
} as const;

export const needsBytes = (status: number): boolean =>
  status === Status.NEEDS_BYTES || status === Status.NEEDS_CLOSING_QUOTE;

/** The error for a record that is broken, or that the largest window cannot hold. */
export function scanError(status: number, line: number): RecordError {
  if (status === Status.NEEDS_BYTES) return recordTooLarge(line);
  const within =
    status === Status.NEEDS_CLOSING_QUOTE ? ` within ${MAX_RECORD_BYTES / 2 ** 20} MiB, the limit of a record` : '';
  return new RecordError(
    'UNCLOSED_QUOTE',
    `a quoted field is not closed${within}. Close it, and write a quote inside it as two ("").`,
    line,
  );
}

/** As bytes. With a line feed as `newline`, carriage returns before it are dropped. */
export interface Dialect {
  readonly delimiter: number;
  readonly newline: number;
}

const POSITION = 0;
const POSTS = 1;
const LINE = 2;
const FIELDS_FOUND = 3;

/** Scans records in the kernel's memory into a column of spans for each wanted field. */
export class CsvScanner {
  /** By field; 0 for one that is not wanted. */
  readonly columns: readonly number[];
  readonly #kernel: Kernel;
  readonly #pointer: number;
  readonly #lines: number;
  readonly #blocks: number[];

  constructor(kernel: Kernel, { delimiter, newline }: Dialect, wanted: readonly boolean[], capacity: number) {
    this.#kernel = kernel;
    const spans = kernel.allocate(wanted.filter(Boolean).length * capacity * SPAN_BYTES);
    let used = 0;
    this.columns = wanted.map((isWanted) => (isWanted ? spans + used++ * capacity * SPAN_BYTES : 0));
    const table = kernel.allocate(wanted.length * 4);
    kernel.u32s(table, wanted.length).set(this.columns);
    this.#lines = kernel.allocate(capacity * 4);
    this.#pointer = kernel.exports.createCsvScanner(delimiter, newline, wanted.length, capacity, table, this.#lines);
    this.#blocks = [spans, table, this.#lines];
  }

  /** Where the next record starts. */
  get position(): number {
    return this.#word(POSITION);
  }

  get posts(): number {
    return this.#word(POSTS);
  }

  /** How many lines were passed since `restart`. */
  get lines(): number {
    return this.#word(LINE);
  }

  /** Of the last record read. */
  get fieldsFound(): number {
    return this.#word(FIELDS_FOUND);
  }

  /** Since `restart`. The row after the last post is the record that had the wrong number of fields. */
  lineOf(row: number): number {
    return this.#kernel.words[(this.#lines >>> 2) + row]!;
  }

  restart(position: number): void {
    this.#kernel.words.set([position, 0, 0], this.#pointer >>> 2);
  }

  /** Goes on with the records that start before `limit`, and returns a `Status`. */
  scan(limit: number, end: number, isLast: boolean): number {
    return this.#kernel.exports.scanCsv(this.#pointer, limit, end, isLast);
  }

  release(): void {
    for (const block of this.#blocks) this.#kernel.exports.release(block);
    this.#kernel.exports.destroyCsvScanner(this.#pointer);
  }

  #word(index: number): number {
    return this.#kernel.words[(this.#pointer >>> 2) + index]!;
  }
}
