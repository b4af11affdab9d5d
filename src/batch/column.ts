/** A value in a column of numbers that is not a number: a string, or the type that the row's number stands for. */
export type OtherValue = string | { readonly shownAs: 'boolean' | 'date' };

export interface NumberColumn {
  readonly type: 'number';
  readonly values: Float64Array;
  /** The type of the post's property, if it is not a number. The field `date` is always a date. */
  readonly shownAs?: 'boolean' | 'date';
  /** The values of another type, by row. Each keeps its own type, so that no value depends on the rest of its batch. */
  readonly others?: ReadonlyMap<number, OtherValue>;
}

/** Text stays bytes in the kernel's memory. A missing text is empty, and a missing number is NaN. */
export type Column = { readonly type: 'text'; readonly spans: number } | NumberColumn;

export const textAsNumber = (text: string): number => (text.trim() === '' ? Number.NaN : Number(text));

export function numberAsValue(field: string, column: NumberColumn, row: number): unknown {
  const other = column.others?.get(row);
  if (typeof other === 'string') return other;
  const value = column.values[row]!;
  if (Number.isNaN(value)) return null;
  const { shownAs } = other ?? column;
  if (shownAs === 'boolean') return value !== 0;
  return field === 'date' || shownAs === 'date' ? new Date(value) : value;
}

export function pickNumbers(column: NumberColumn, rows: readonly number[]): NumberColumn {
  const { values, others } = column;
  // `Float64Array.from` takes ten times as long.
  const picked = new Float64Array(rows.length);
  for (let index = 0; index < rows.length; index++) picked[index] = values[rows[index]!]!;
  return {
    ...column,
    values: picked,
    others: others && new Map(rows.flatMap((row, index) => (others.has(row) ? [[index, others.get(row)!]] : []))),
  };
}

export function sliceNumbers(column: NumberColumn, start: number, end: number): NumberColumn {
  if (!column.others) return { ...column, values: column.values.subarray(start, end) };
  return pickNumbers(
    column,
    Array.from({ length: end - start }, (_, index) => start + index),
  );
}
