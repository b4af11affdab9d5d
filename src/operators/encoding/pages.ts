/*
 * Writes a column of a batch as the body of one Parquet data page, of version 2:
 *
 *   | which rows have a value: one run of bits | the values: PLAIN, and then compressed by Snappy |
 */
import { type NumberColumn, numberAsValue } from '../../batch/column.ts';
import { type Kernel, SPAN_BYTES } from '../../wasm/kernel.ts';
import { readString, spanBytes, totalLength, writeStrings } from '../../wasm/spans.ts';
import type { PageDescription } from '../../writers/parquet-pages.ts';
import { textOf } from '../../writers/table.ts';
import { COUNTS, type ColumnType, typeOf } from '../../writers/typed-columns.ts';
import { type NamedColumn, shownAs } from './saved-columns.ts';

/** A page also tells the client what it needs to settle the column's type. A text column's first value is enough. */
export interface TypedPage extends PageDescription {
  readonly type: ColumnType;
  readonly firstText?: readonly [row: number, text: string];
}

export interface EncodedPage {
  readonly description: TypedPage;
  readonly place: readonly [start: number, length: number];
}

const MAX_VARINT_BYTES = 5;

export function valuesOf(name: string, column: NumberColumn): unknown[] {
  return Array.from(column.values, (_, row) => numberAsValue(name, column, row));
}

/** What `typeOf` gives for the column's values, without making them where that is possible. */
function ownType({ name, column }: NamedColumn): ColumnType {
  if (column.type === 'text') return 'string';
  if (column.others) return typeOf(name, valuesOf(name, column));
  const shown = shownAs(name, column);
  if (shown) return shown === 'date' ? 'timestamp' : shown;
  const isWhole = (value: number): boolean => Number.isSafeInteger(value) || Number.isNaN(value);
  return COUNTS.includes(name) && column.values.every(isWhole) ? 'integer' : 'double';
}

function varint(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...varint(value >>> 7)];
}

/** `write` is one of the kernels' PLAIN writers, and needs at most `maxBytes`. */
function compressedPage(
  kernel: Kernel,
  rows: number,
  maxBytes: number,
  write: (present: number, plain: number, length: number) => number,
): Pick<EncodedPage, 'place'> & Omit<PageDescription, 'extremes'> {
  const bitBytes = Math.ceil(rows / 8);
  const present = kernel.scratchCopy(new Uint8Array(bitBytes));
  const [plain, length] = [kernel.scratch(maxBytes), kernel.scratch(4)];
  const nulls = rows - write(present, plain, length);
  const plainBytes = kernel.words[length >>> 2]!;
  const page = kernel.scratch(MAX_VARINT_BYTES + bitBytes + Math.ceil((plainBytes * 7) / 6) + 32);
  const levels =
    nulls === 0 || nulls === rows
      ? [...varint(rows * 2), Number(nulls === 0)]
      : [...varint(bitBytes * 2 + 1), ...kernel.bytes.subarray(present, present + bitBytes)];
  kernel.bytes.set(levels, page);
  const compressedBytes = kernel.exports.compressSnappy(plain, plainBytes, page + levels.length) >>> 0;
  return { rows, nulls, levelBytes: levels.length, plainBytes, place: [page, levels.length + compressedBytes] };
}

function textPage(kernel: Kernel, name: string, spans: number, rows: number): EncodedPage {
  const { writePlainTexts, findExtremeTexts } = kernel.exports;
  const keepsEmpty = name === 'text';
  const { place, ...sizes } = compressedPage(kernel, rows, totalLength(kernel, spans, rows) + rows * 4, (...places) =>
    writePlainTexts(spans, rows, keepsEmpty, ...places),
  );
  if (sizes.nulls === rows) return { place, description: { ...sizes, type: 'string' } };
  const found = kernel.scratch(2 * SPAN_BYTES);
  findExtremeTexts(spans, rows, keepsEmpty, found);
  const extreme = (index: number): string => spanBytes(kernel, found, index).toString('latin1');
  const bounds = kernel.u32s(spans, rows * 2);
  let row = 0;
  while (!keepsEmpty && bounds[row * 2] === bounds[row * 2 + 1]) row++;
  const firstText = [row, readString(kernel, spans, row)] as const;
  return { place, description: { ...sizes, type: 'string', extremes: [extreme(0), extreme(1)], firstText } };
}

function numberPage(kernel: Kernel, type: ColumnType, values: Float64Array): EncodedPage {
  const { writePlainBooleans, writePlainNumbers, findExtremeNumbers } = kernel.exports;
  const rows = values.length;
  const copy = kernel.scratchCopy(values);
  const { place, ...sizes } = compressedPage(kernel, rows, values.byteLength, (...places) =>
    type === 'boolean'
      ? writePlainBooleans(copy, rows, ...places)
      : writePlainNumbers(copy, rows, type !== 'double', ...places),
  );
  if (sizes.nulls === rows) return { place, description: { ...sizes, type } };
  const found = kernel.scratch(16);
  findExtremeNumbers(copy, rows, found);
  const [least, greatest] = kernel.f64s(found, 2);
  return { place, description: { ...sizes, type, extremes: [String(least), String(greatest)] } };
}

/** The values must fit `type`. The page lies in the kernel's scratch memory. */
export function encodePage(kernel: Kernel, named: NamedColumn, rows: number, type = ownType(named)): EncodedPage {
  const { name, column } = named;
  if (column.type === 'text') return textPage(kernel, name, column.spans, rows);
  if (type !== 'string') return numberPage(kernel, type, column.values);
  return textPage(kernel, name, writeStrings(kernel, valuesOf(name, column).map(textOf)), rows);
}
