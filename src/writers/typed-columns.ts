// Parquet and Arrow want a type for each column before the first row.
import { WhistlerError } from '../common/errors.ts';
import { quoted } from '../common/wording.ts';
import { cellOf, type Table, textOf } from './table.ts';

export type ColumnType = 'string' | 'integer' | 'double' | 'boolean' | 'timestamp';

export interface TypedColumn {
  readonly name: string;
  readonly type: ColumnType;
  readonly values: unknown[];
}

/** The first group of rows settles each column's type. */
export const GROUP_ROWS = 50_000;
/** These columns are integers. Other numbers are written as doubles, because later rows may hold fractions. */
export const COUNTS = ['count', 'otherCount', 'weight', 'index'];
/** The type to use for a column whose first rows are all empty. */
const USUAL_TYPES = new Map<string, ColumnType>([
  ['date', 'timestamp'],
  ...['likes', 'reposts', 'score', 'mean'].map((name) => [name, 'double'] as const),
  ...COUNTS.map((name) => [name, 'integer'] as const),
]);

const FITS: Record<ColumnType, (value: unknown) => boolean> = {
  integer: Number.isSafeInteger,
  double: (value) => typeof value === 'number',
  boolean: (value) => typeof value === 'boolean',
  timestamp: (value) => value instanceof Date,
  string: () => true,
};

export function typeOf(name: string, values: readonly unknown[]): ColumnType {
  const present = values.filter((value) => value !== null);
  if (present.length === 0) return USUAL_TYPES.get(name) ?? 'string';
  const types = (Object.keys(FITS) as ColumnType[]).filter((type) => type !== 'integer' || COUNTS.includes(name));
  return types.find((type) => present.every(FITS[type]))!;
}

/** The value as the column stores it. It throws if the value does not fit. */
export function converted(name: string, type: ColumnType, value: unknown): unknown {
  if (value === null) return null;
  if (type === 'string') return textOf(value);
  if (FITS[type](value)) return type === 'integer' ? BigInt(value as number) : value;
  const message = `The column ${quoted(name)} starts with ${type} values, but later holds ${quoted(value)}. Write JSON Lines, which allows mixed types.`;
  throw new WhistlerError('WRITE_FAILED', message);
}

/** The table in groups of rows, by column. There is always one group at least. */
export async function* typedGroups({ columns, fractional = [], stretches }: Table): AsyncGenerator<TypedColumn[]> {
  let types: ColumnType[] | undefined;
  const group = (rows: readonly object[]): TypedColumn[] => {
    const cells = columns.map((name) => rows.map((row) => cellOf(row, name)));
    types ??= columns.map((name, index) => (fractional.includes(name) ? 'double' : typeOf(name, cells[index]!)));
    return types.map((type, index) => {
      const name = columns[index]!;
      return { name, type, values: cells[index]!.map((value) => converted(name, type, value)) };
    });
  };
  const waiting: object[] = [];
  for await (const rows of stretches) {
    for (const row of rows) if (waiting.push(row) === GROUP_ROWS) yield group(waiting.splice(0));
  }
  if (waiting.length > 0 || !types) yield group(waiting);
}
