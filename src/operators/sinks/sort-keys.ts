// How the values of any column are ordered. A file's own columns are often text, even where they hold numbers or dates.
import type { Batch } from '../../batch/batch.ts';
import { numberAsValue } from '../../batch/column.ts';
import { compareCodePoints } from '../../common/code-points.ts';
import { foldHandle } from '../../text/handles.ts';
import { descendingText } from '../keyed/descending-text.ts';

/** Keys sort by these three, each in ascending order. */
export interface SortKey {
  readonly tier: number;
  readonly number: number;
  readonly text: string;
}

export const SORT_KEY_COLUMNS = { tier: 'number', number: 'number', text: 'text' } as const;

/** The tiers keep their order when a sort is reversed, so that empty values are always last. */
const [NUMBERS, DATES, TEXTS, EMPTY] = [0, 1, 2, 3];
const EMPTY_KEY: SortKey = { tier: EMPTY, number: 0, text: '' };

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const ISO_DATE = /^\d{4}-\d\d-\d\d(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/;

export const compareKeys = (left: SortKey, right: SortKey): number =>
  left.tier - right.tier || left.number - right.number || compareCodePoints(left.text, right.text);

/** Letter case and accents are ignored, so that `Ávila` comes before `Burgos`. */
export function alphabeticalKey(text: string, reverse: boolean): SortKey {
  if (text === '') return EMPTY_KEY;
  const plain = text
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
  return { tier: TEXTS, number: 0, text: reverse ? descendingText(plain) : plain };
}

function keyOfText(written: string, sign: number): SortKey {
  const text = written.trim();
  if (DECIMAL.test(text)) {
    const number = Number(text);
    // Ids have more digits than a double holds, so their digits settle ties.
    const digits = number > Number.MAX_SAFE_INTEGER ? text : '';
    return { tier: NUMBERS, number: sign * number, text: digits && sign < 0 ? descendingText(digits) : digits };
  }
  const date = ISO_DATE.exec(text);
  const instant = date ? Date.parse(`${text.slice(0, 10)}T${date[1] ?? '00:00'}${date[2] ?? 'Z'}`) : Number.NaN;
  if (!Number.isNaN(instant)) return { tier: DATES, number: sign * instant, text: '' };
  return alphabeticalKey(text, sign > 0);
}

/** The largest number or latest date comes first, and texts are in alphabetical order. */
export function sortKeysOf(batch: Batch, field: string, reverse: boolean): (row: number) => SortKey {
  const sign = reverse ? 1 : -1;
  const column = batch.column(field);
  if (field === 'author') {
    const names = batch.strings(field);
    return (row) => alphabeticalKey(foldHandle(names[row]!), reverse);
  }
  if (column?.type !== 'number') {
    const texts = batch.strings(field);
    return (row) => keyOfText(texts[row]!, sign);
  }
  const hasOnlyNumbers = field !== 'date' && !column.shownAs && !column.others;
  return (row) => {
    const value = hasOnlyNumbers ? column.values[row]! : numberAsValue(field, column, row);
    if (typeof value === 'string') return keyOfText(value, sign);
    if (Number.isNaN(column.values[row])) return EMPTY_KEY;
    return { tier: value instanceof Date ? DATES : NUMBERS, number: sign * column.values[row]!, text: '' };
  };
}

/** The last in order of the numbers from `start` to `end`. It is infinite if one is missing. */
function lastOf(values: Float64Array, sign: number, start: number, end: number): number {
  let last = Number.NEGATIVE_INFINITY;
  for (let row = start; row < end; row++) last = Math.max(last, sign * values[row]!);
  return Number.isNaN(last) ? Number.POSITIVE_INFINITY : last;
}

/**
 * Drops most of the posts that `limit` others beat, without making their keys. It does so only for a column of plain
 * numbers or dates. `threshold` is a key that so many earlier posts have beaten or equalled.
 */
export function withoutBeaten(
  batch: Batch,
  field: string,
  reverse: boolean,
  limit: number,
  threshold: SortKey | undefined,
): Batch {
  const column = batch.column(field);
  if (column?.type !== 'number' || column.others || column.shownAs || field === 'author') return batch;
  const { values } = column;
  const { size } = batch;
  const sign = reverse ? 1 : -1;
  let bound = threshold?.tier === (field === 'date' ? DATES : NUMBERS) ? threshold.number : Number.POSITIVE_INFINITY;
  // In a file that is in order of time, every post beats those before it, but the best of a batch are at one of its ends.
  if (size >= limit) bound = Math.min(bound, lastOf(values, sign, 0, limit), lastOf(values, sign, size - limit, size));
  if (bound === Number.POSITIVE_INFINITY) return batch;
  const rows: number[] = [];
  for (let row = 0; row < size; row++) if (sign * values[row]! <= bound) rows.push(row);
  return batch.select(rows);
}
