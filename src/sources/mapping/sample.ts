import { MISSING } from '../../batch/ids.ts';
import { parseDate } from './dates/parse-date.ts';
import { countOf } from './values.ts';

/** A file's first records, from which its mapping is chosen. */
export interface Sample {
  /** The columns, or keys at the top, in the file's order. */
  readonly columns: readonly string[];
  /** Every path that can be read: the columns, and the dotted paths inside them. */
  readonly paths: readonly string[];
  /** The paths that hold objects. */
  readonly objects: ReadonlySet<string>;
  /** The columns that the format marks as numbers. */
  readonly numbers: readonly string[];
  /** Whether later records can have paths that these lack. */
  readonly isOpen: boolean;
  /** False for a table without a header. */
  readonly isNamed: boolean;
  /** Whether R seems to have written it. */
  readonly isFromR?: boolean;
  /** The columns in which an apostrophe guards the cells that a spreadsheet would run as formulas. */
  readonly guardedColumns?: readonly string[];
  /** Whether a mark shows that we wrote the file, so that its columns are its fields and nothing is to be guessed. */
  readonly isOwnCopy?: boolean;
  /** The values at a path that are not empty. */
  values(path: string): readonly string[];
  /** How many records have this path, whether or not its value is empty. */
  recordsWith(path: string): number;
}

/** How many values are examined to decide what a column holds. */
export const JUDGED_VALUES = 40;

export function judgedValues(sample: Sample, path: string): string[] {
  const values = sample.values(path).slice(0, JUDGED_VALUES);
  return values.map((value) => value.trim()).filter((value) => value !== '' && !MISSING.test(value));
}

/** The values at several paths, one path after another. `concat` copies long lists many times faster than `flatMap`. */
export function valuesAt(sample: Sample, paths: readonly string[] = []): string[] {
  return ([] as string[]).concat(...paths.map((path) => sample.values(path)));
}

export function mostly(values: readonly string[], fits: (value: string) => boolean): boolean {
  return values.length > 0 && values.filter(fits).length >= 0.8 * values.length;
}

export const isIsoDate = (value: string): boolean => /^\d{4}-\d\d-\d\d(?:$|[T ]\d\d:\d\d)/.test(value);

export function isDate(value: string): boolean {
  return isIsoDate(value) || (/\d/.test(value) && !Number.isNaN(parseDate(value, { timeZone: 'UTC' })));
}

/** Milliseconds since 1970, or NaN if the value is no date or an ambiguous one. */
export const timeOf = (value: string): number => Number(parseDate(value, { timeZone: 'UTC' }));

export const isNumber = (value: string): boolean => /^[-+]?\d[\d.,]*(?:e[-+]?\d+)?$/i.test(value);
export const isCount = (value: string): boolean => !Number.isNaN(countOf(value));
export const isHandle = (value: string): boolean => /^@?[\w.@-]{2,60}$/.test(value) && /[a-z]/i.test(value);
export const hasClock = (value: string): boolean => /\d[:h]\d/.test(value);

/** In scripts without spaces, every two characters count as one word. */
export function wordCount(value: string): number {
  if (/^[[{]["'{\]]|^<a /.test(value) || isDate(value)) return 0;
  const unspaced = value.match(/[\u0e00-\u0eff\u3040-\u9fff]/g)?.length ?? 0;
  return value.split(/\s+/).filter((word) => /[a-z\u00c0-\u1fff\uac00-\ud7ff]/i.test(word)).length + unspaced / 2;
}

export function meanWords(values: readonly string[]): number {
  return values.reduce((sum, value) => sum + wordCount(value), 0) / Math.max(values.length, 1);
}
