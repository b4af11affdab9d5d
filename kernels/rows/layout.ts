/*
 * `src/operators/rows/layout.ts` describes how a row is encoded so that comparing its bytes compares its columns.
 *
 *   a row:      | length of the columns: u32 | the columns |
 *   its types:  | a `ColumnType` for each column: u8 |
 */
import { byteAt, lanesEqual, NUL } from '../core/bytes';

export const LENGTH_BYTES: usize = 4;
export const NUMBER_BYTES: usize = 8;
const SIGN_BIT: u64 = 0x8000000000000000;
const NAN_BITS: u64 = 0x7ff8000000000000;

export enum ColumnType {
  TEXT,
  NUMBER,
  DESCENDING,
}

export function rowBytes(row: usize): usize {
  return LENGTH_BYTES + load<u32>(row);
}

export function countRows(rows: usize, length: usize): u32 {
  let count: u32 = 0;
  for (let row = rows; row < rows + length; row += rowBytes(row)) count++;
  return count;
}

/** Finds the zero that ends the text which starts at `pointer`. */
export function textEnd(pointer: usize): usize {
  while (true) {
    const zeros = i8x16.bitmask(lanesEqual(v128.load(pointer), NUL));
    if (zeros !== 0) return pointer + ctz(zeros);
    pointer += 16;
  }
}

/** Finds the column that follows the text at `pointer`. */
export function afterText(pointer: usize): usize {
  return textEnd(pointer) + 1;
}

/** The length of a row's first `keyColumns` columns. */
export function keyBytes(row: usize, types: usize, keyColumns: u32): usize {
  let end = row + LENGTH_BYTES;
  for (let column: u32 = 0; column < keyColumns; column++) {
    end = byteAt(types + column) === ColumnType.TEXT ? afterText(end) : end + NUMBER_BYTES;
  }
  return end - row - LENGTH_BYTES;
}

export function storeNumber(pointer: usize, value: f64, type: ColumnType): void {
  // Equal values must have equal bytes, so -0 becomes 0, and every NaN the same NaN.
  const signed = type === ColumnType.DESCENDING ? -value : value;
  // biome-ignore lint/suspicious/noGlobalIsNan: it is AssemblyScript's own function.
  const bits = isNaN(value) ? NAN_BITS : value === 0 ? 0 : reinterpret<u64>(signed);
  store<u64>(pointer, bswap<u64>(bits ^ (<u64>(<i64>bits >> 63) | SIGN_BIT)));
}

export function loadNumber(pointer: usize, type: ColumnType = ColumnType.NUMBER): f64 {
  const bits = bswap<u64>(load<u64>(pointer));
  const value = reinterpret<f64>(bits ^ (<u64>(<i64>~bits >> 63) | SIGN_BIT));
  return type === ColumnType.DESCENDING && value !== 0 ? -value : value;
}
