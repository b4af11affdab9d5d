// The loops over every cell of a column that `src/sources/mapping/cell-columns.ts` needs.
import { BLANK, byteAt, compareBytes, DOT, isAsciiDigit } from '../core/bytes';
import { setSpan, setU32, spanEnd, spanStart } from '../core/memory';

const EQUALS: u32 = 0x3d;

/** Removes the white space around each cell, and a prefix, as often as it is repeated, unless nothing follows it. */
export function trimCells(spans: usize, count: u32, prefix: usize, prefixLength: usize): void {
  for (let row: u32 = 0; row < count; row++) {
    let start = spanStart(spans, row);
    let end = spanEnd(spans, row);
    while (start < end && byteAt(end - 1) <= BLANK) end--;
    while (true) {
      while (start < end && byteAt(start) <= BLANK) start++;
      if (prefixLength === 0 || start + prefixLength >= end || byteAt(start) !== byteAt(prefix)) break;
      if (compareBytes(start, prefixLength, prefix, prefixLength) !== 0) break;
      start += prefixLength;
    }
    setSpan(spans, row, start, end);
  }
}

/** Gives each empty cell the span that it has in `others`. */
export function fillEmptyCells(spans: usize, count: u32, others: usize): void {
  for (let row: u32 = 0; row < count; row++) {
    const from = spanStart(spans, row) === spanEnd(spans, row) ? others : spans;
    setSpan(spans, row, spanStart(from, row), spanEnd(from, row));
  }
}

/** Writes to `rows` the numbers of the cells that have at most `length` bytes, and returns how many there are. */
export function listShortCells(spans: usize, count: u32, length: usize, rows: usize): u32 {
  let found: u32 = 0;
  for (let row: u32 = 0; row < count; row++) {
    setU32(rows, found, row);
    found += <u32>(spanEnd(spans, row) - spanStart(spans, row) <= length);
  }
  return found;
}

/** Like `listShortCells`, for the ids that a spreadsheet or pandas may have changed: `="12"`, `1.5E+18` or `12.0`. */
export function listOddIds(spans: usize, count: u32, rows: usize): u32 {
  let found: u32 = 0;
  for (let row: u32 = 0; row < count; row++) {
    const start = spanStart(spans, row);
    const end = spanEnd(spans, row);
    // Each of those forms starts with a digit, a minus or an equals sign, which all come before the letters.
    if (end - start <= 2 || byteAt(start) > EQUALS) continue;
    if (!isAsciiDigit(byteAt(start + 1)) || byteAt(end - 2) === DOT) setU32(rows, found++, row);
  }
  return found;
}
