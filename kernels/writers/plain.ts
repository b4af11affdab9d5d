/*
 * Parquet's PLAIN encoding. Each writer leaves out the missing values, sets the bit in `present` of each row that has
 * a value, and returns how many have. It stores the length of what it wrote at `length`. `present` must be zeroed.
 */
import { compareBytes } from '../core/bytes';
import { loadPrefix } from '../core/hash';
import { copyShort, setSpan, spanEnd, spanStart } from '../core/memory';

function setBit(bits: usize, index: u32): void {
  store<u8>(bits + (index >> 3), <u32>load<u8>(bits + (index >> 3)) | (1 << (index & 7)));
}

export function writePlainTexts(
  texts: usize,
  rows: u32,
  keepsEmpty: bool,
  present: usize,
  to: usize,
  length: usize,
): u32 {
  let out = to;
  let count: u32 = 0;
  for (let row: u32 = 0; row < rows; row++) {
    const size = spanEnd(texts, row) - spanStart(texts, row);
    if (size === 0 && !keepsEmpty) continue;
    setBit(present, row);
    store<u32>(out, size);
    copyShort(out + 4, spanStart(texts, row), size);
    out += 4 + size;
    count++;
  }
  store<u32>(length, out - to);
  return count;
}

export function writePlainNumbers(
  values: usize,
  rows: u32,
  asIntegers: bool,
  present: usize,
  to: usize,
  length: usize,
): u32 {
  let count: u32 = 0;
  for (let row: u32 = 0; row < rows; row++) {
    const value = load<f64>(values + (row << 3));
    if (Number.isNaN(value)) continue;
    setBit(present, row);
    if (asIntegers) store<i64>(to + (count << 3), <i64>value);
    else store<f64>(to + (count << 3), value);
    count++;
  }
  store<u32>(length, count << 3);
  return count;
}

export function writePlainBooleans(values: usize, rows: u32, present: usize, to: usize, length: usize): u32 {
  memory.fill(to, 0, (rows + 7) >> 3);
  let count: u32 = 0;
  for (let row: u32 = 0; row < rows; row++) {
    const value = load<f64>(values + (row << 3));
    if (Number.isNaN(value)) continue;
    setBit(present, row);
    if (value !== 0) setBit(to, count);
    count++;
  }
  store<u32>(length, (count + 7) >> 3);
  return count;
}

function compareToSpan(start: usize, end: usize, spans: usize, index: u32): i32 {
  return compareBytes(start, end - start, spanStart(spans, index), spanEnd(spans, index) - spanStart(spans, index));
}

/** A text's first 7 bytes, and then its length up to 8. Different keys are in the order of their texts. */
function sortKey(start: usize, length: usize): u64 {
  return bswap<u64>(loadPrefix(start, min<usize>(length, 7))) | min<u64>(length, 8);
}

/** Writes the spans of the least and the greatest text to `extremes`, unless all are missing. */
export function findExtremeTexts(texts: usize, rows: u32, keepsEmpty: bool, extremes: usize): void {
  let least = u64.MAX_VALUE;
  let greatest: u64 = 0;
  setSpan(extremes, 1, 0, 0);
  for (let row: u32 = 0; row < rows; row++) {
    const start = spanStart(texts, row);
    const end = spanEnd(texts, row);
    if (start === end && !keepsEmpty) continue;
    const key = sortKey(start, end - start);
    // Two texts with the same key differ only if they are long.
    const isLong = <u64>(end - start >= 8);
    if (key - isLong < least && (key < least || compareToSpan(start, end, extremes, 0) < 0)) {
      least = key;
      setSpan(extremes, 0, start, end);
    }
    if (key + isLong > greatest && (key > greatest || compareToSpan(start, end, extremes, 1) > 0)) {
      greatest = key;
      setSpan(extremes, 1, start, end);
    }
  }
}

/** Writes the least and the greatest number to `extremes`. */
export function findExtremeNumbers(values: usize, rows: u32, extremes: usize): void {
  let least: f64 = Infinity;
  let greatest: f64 = -Infinity;
  for (let row: u32 = 0; row < rows; row++) {
    const value = load<f64>(values + (row << 3));
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  store<f64>(extremes, least);
  store<f64>(extremes, greatest, 8);
}
