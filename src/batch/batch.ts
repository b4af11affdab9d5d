import { quoted } from '../common/wording.ts';
import { QUARTER_HOUR } from '../time/zone.ts';
import { type Kernel, SPAN_BYTES } from '../wasm/kernel.ts';
import { readString, readStrings, writeStrings } from '../wasm/spans.ts';
import { type Column, type NumberColumn, numberAsValue, pickNumbers, textAsNumber } from './column.ts';
import { MISSING, SCOPED_IDS, scopedId } from './ids.ts';
import { normalizeTexts } from './normalize.ts';
import { POST_PLATFORMS, type PostPlatform } from './platform.ts';
import { LOST_DATE, type ProblemKind, UNREADABLE_DATE } from './problems.ts';

export type { Column, NumberColumn };

/** The field name of the text as the file has it, with its HTML entities. No column of a file can have this name. */
export const RAW_TEXT = '\0text';

/** The field name of each post's index in `POST_PLATFORMS`. Only a batch that may mix platforms has this column. */
export const PLATFORM = '\0platform';

/** What a file's reader provides about the posts of a batch. */
export interface BatchSource {
  readonly kernel: Kernel;
  readonly size: number;
  readonly file: string;
  /** The platform of every post, unless there is a column `PLATFORM`. */
  readonly platform: PostPlatform;
  /** Whether the file's first ids showed that a spreadsheet rounded them. */
  readonly hasRoundedIds?: boolean;
  /** Called at most once for a field. `text` is the raw text, and `date` is milliseconds since 1970. */
  column(field: string): Column | undefined;
  lineOf(row: number): number | undefined;
  /** The date as written, for messages. */
  writtenDate?(row: number): string;
  note(kind: ProblemKind, line: number | undefined, detail: () => string): void;
}

type Lookup = (field: string) => Column | undefined;

function memoized(lookUp: Lookup): Lookup {
  const known = new Map<string, Column | undefined>();
  return (field) => {
    if (!known.has(field)) known.set(field, lookUp(field));
    return known.get(field);
  };
}

export function pickSpans(kernel: Kernel, from: number, rows: readonly number[]): number {
  const spans = kernel.scratch(rows.length * SPAN_BYTES);
  const { words } = kernel;
  for (let index = 0, to = spans >>> 2; index < rows.length; index++, to += 2) {
    const at = (from >>> 2) + rows[index]! * 2;
    words[to] = words[at]!;
    words[to + 1] = words[at + 1]!;
  }
  return spans;
}

function pickRows(kernel: Kernel, column: Column | undefined, rows: readonly number[]): Column | undefined {
  if (column?.type !== 'text') return column && pickNumbers(column, rows);
  return { type: 'text', spans: pickSpans(kernel, column.spans, rows) };
}

/** A message may be edited, so its text counts only if its date is missing or may lack the time of day. */
function datesOrTexts(batch: Batch): string[] {
  const textOf = (row: number): string => readString(batch.kernel, batch.spans('text'), row);
  return Array.from(batch.numbers('date'), (date, row) =>
    date % QUARTER_HOUR ? String(date) : `${date} ${textOf(row)}`,
  );
}

function scopedIds(batch: Batch, joined: readonly string[]): Column {
  const ids = batch.strings('id').map((id, row) => scopedId(id, joined[row]!));
  return { type: 'text', spans: writeStrings(batch.kernel, ids) };
}

/** Some posts of one file, stored by column. A column is computed on first use, and is valid until the next batch. */
export class Batch {
  readonly source: BatchSource;
  readonly size: number;
  readonly column: Lookup;
  /** Each post's row in the source; undefined while none has been dropped. */
  readonly #sourceRows: readonly number[] | undefined;
  /** Problems already noted, shared by all selections from a source so that each counts once. */
  readonly #noted: Set<string>;

  static of(source: BatchSource): Batch {
    const batch: Batch = new Batch(source, undefined, new Set(), (field) => {
      if (field === RAW_TEXT) return source.column('text');
      if (field === SCOPED_IDS.file.field) return scopedIds(batch, batch.strings('text'));
      if (field === SCOPED_IDS.chat.field) return scopedIds(batch, datesOrTexts(batch));
      if (field !== 'text') return source.column(field);
      return { type: 'text', spans: normalizeTexts(source.kernel, batch.spans(RAW_TEXT), source.size) };
    });
    return batch;
  }

  /** Texts that come from no file. */
  static ofTexts(kernel: Kernel, texts: readonly string[], platform: PostPlatform = 'x'): Batch {
    const text = { type: 'text', spans: writeStrings(kernel, texts) } as const;
    const column: Lookup = (field) => (field === 'text' ? text : undefined);
    return Batch.of({ kernel, size: texts.length, file: '', platform, column, lineOf: () => undefined, note() {} });
  }

  private constructor(source: BatchSource, rows: readonly number[] | undefined, noted: Set<string>, lookUp: Lookup) {
    this.source = source;
    this.size = rows?.length ?? source.size;
    this.column = memoized(lookUp);
    this.#sourceRows = rows;
    this.#noted = noted;
  }

  get kernel(): Kernel {
    return this.source.kernel;
  }

  /** A text column's spans; all empty if the file lacks it. */
  spans(field: string): number {
    const column = this.column(field);
    return column?.type === 'text' ? column.spans : this.kernel.scratchCopy(new Uint32Array(this.size * 2));
  }

  strings(field: string): string[] {
    const column = this.column(field);
    if (column?.type === 'number') {
      return Array.from(column.values, (_, row) => {
        const value = numberAsValue(field, column, row) ?? '';
        return value instanceof Date ? value.toISOString() : String(value);
      });
    }
    return readStrings(this.kernel, this.spans(field), this.size);
  }

  numbers(field: string): Float64Array {
    const column = this.column(field);
    if (column?.type === 'number') return column.values;
    return Float64Array.from(this.strings(field), textAsNumber);
  }

  platformOf(row: number): PostPlatform {
    const column = this.column(PLATFORM);
    return column?.type === 'number' ? POST_PLATFORMS[column.values[row]!]! : this.source.platform;
  }

  hasPostsFrom(platform: PostPlatform): boolean {
    const column = this.column(PLATFORM);
    if (column?.type !== 'number') return platform === this.source.platform;
    return column.values.includes(POST_PLATFORMS.indexOf(platform));
  }

  /** Returns the dates for an analysis that needs them, and reports each post that has none. */
  requireDates(): Float64Array {
    const dates = this.numbers('date');
    for (let row = 0; row < dates.length; row++) {
      if (Number.isNaN(dates[row])) this.note(UNREADABLE_DATE, row, () => this.#describeDate(row));
    }
    return dates;
  }

  /** Reports each date that is present but unreadable. Use it where such posts are kept, with an empty date. */
  noteLostDates(): void {
    const column = this.column('date');
    if (column?.type !== 'number') return;
    for (let row = 0; row < this.size; row++) {
      const written = Number.isNaN(column.values[row]) && this.source.writtenDate?.(this.#sourceRow(row));
      if (written && !MISSING.test(written)) this.note(LOST_DATE, row, () => this.#describeDate(row));
    }
  }

  /** The posts at the given rows. */
  select(rows: readonly number[]): Batch {
    const sourceRows = this.#sourceRows ? rows.map((row) => this.#sourceRow(row)) : rows.slice();
    return new Batch(this.source, sourceRows, this.#noted, (field) => pickRows(this.kernel, this.column(field), rows));
  }

  slice(start: number, end: number): Batch {
    const rows: number[] = [];
    for (let row = start; row < Math.min(end, this.size); row++) rows.push(row);
    return this.select(rows);
  }

  filter(keeps: (row: number) => boolean): Batch {
    const rows: number[] = [];
    for (let row = 0; row < this.size; row++) if (keeps(row)) rows.push(row);
    return rows.length === this.size ? this : this.select(rows);
  }

  withColumn(name: string, column: Column): Batch {
    const lookUp: Lookup = (field) => (field === name ? column : this.column(field));
    return new Batch(this.source, this.#sourceRows, this.#noted, lookUp);
  }

  lineOf(row: number): number | undefined {
    return this.source.lineOf(this.#sourceRow(row));
  }

  note(kind: ProblemKind, row: number, detail: () => string): void {
    const key = `${kind.code} ${this.#sourceRow(row)}`;
    if (this.#noted.has(key)) return;
    this.#noted.add(key);
    this.source.note(kind, this.lineOf(row), detail);
  }

  #sourceRow(row: number): number {
    return this.#sourceRows ? this.#sourceRows[row]! : row;
  }

  #describeDate(row: number): string {
    const written = this.source.writtenDate?.(this.#sourceRow(row));
    return written ? `${quoted(written)} is not a date` : 'the date is missing';
  }
}
