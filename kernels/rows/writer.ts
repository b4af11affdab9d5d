// Builds rows column by column, for the host to take.
import { NUL } from '../core/bytes';
import { copyShort, setSpan } from '../core/memory';
import { createVector } from '../core/vector';
import { ColumnType, LENGTH_BYTES, NUMBER_BYTES, storeNumber } from './layout';

/** The host takes the rows when they have this size, while they are still in the cache. */
const BLOCK_BYTES: usize = 32 * 1024;

const written = createVector();
let rowStart: usize = 0;

function append(length: usize): usize {
  const out = written.reserve(length);
  written.length += length;
  return out;
}

export function startRow(): void {
  rowStart = written.length;
  append(LENGTH_BYTES);
}

/** Writes columns that are already encoded. */
export function writeColumns(start: usize, end: usize): void {
  copyShort(append(end - start), start, end - start);
}

export function writeUtf8(start: usize, end: usize): void {
  const length = end - start;
  const out = append(length + 1);
  // The saturation keeps a byte that is not UTF-8 from ending the text.
  for (let offset: usize = 0; offset < length; offset += 16) {
    v128.store(out + offset, i8x16.add_sat_u(v128.load(start + offset), i8x16.splat(1)));
  }
  store<u8>(out + length, NUL);
}

/** Closes a text column whose encoded bytes have been written, if it has any. */
export function endText(): void {
  store<u8>(append(1), NUL);
}

export function writeNumber(value: f64, type: ColumnType = ColumnType.NUMBER): void {
  storeNumber(append(NUMBER_BYTES), value, type);
}

export function endRow(): void {
  store<u32>(written.data + rowStart, written.length - rowStart - LENGTH_BYTES);
}

export function isBlockFull(): bool {
  return written.length >= BLOCK_BYTES;
}

/** Sets the span to the rows that have been written, and forgets them. They last until the next row is started. */
export function takeRows(span: usize): void {
  setSpan(span, 0, written.data, written.data + written.length);
  written.length = 0;
}
