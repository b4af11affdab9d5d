// Writes values as the cells of a batch. Each function reads the spans `values`, and fills the spans `cells`.
import { HYPHEN, LINE_FEED, lanesInRange } from '../core/bytes';
import { setSpan, spanEnd, spanStart } from '../core/memory';

/**
 * Copies the texts, each with a line feed after it, and returns their end. One test then shows if all are UTF-8, which
 * the lengths between them in a page would prevent.
 */
export function writeTextCells(values: usize, count: u32, cells: usize, out: usize): usize {
  for (let index: u32 = 0; index < count; index++) {
    const start = spanStart(values, index);
    const length = spanEnd(values, index) - start;
    for (let offset: usize = 0; offset < length; offset += 64) {
      const from = start + offset;
      const to = out + offset;
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from, 16), 16);
      v128.store(to, v128.load(from, 32), 32);
      v128.store(to, v128.load(from, 48), 48);
    }
    setSpan(cells, index, out, out + length);
    store<u8>(out + length, LINE_FEED);
    out += length + 1;
  }
  return out;
}

/** Whether any byte is a control character other than white space. */
export function holdsControls(start: usize, end: usize): bool {
  for (let pointer = start; pointer < end; pointer += 16) {
    const bytes = v128.load(pointer);
    const hits = i8x16.bitmask(v128.andnot(lanesInRange(bytes, 0x00, 0x20), lanesInRange(bytes, 0x09, 5)));
    if (hits !== 0) return pointer + ctz(hits) < end;
  }
  return false;
}

/** Two decimal digits, in the order of memory. */
export function digitPair(value: u32): u32 {
  const tens = (value * 103) >> 10;
  return 0x3030 | tens | ((value - tens * 10) << 8);
}

/** Writes backwards from `end`, and returns the start. */
function writeDigits(end: usize, value: u64): usize {
  while (value >= 10_000) {
    const four = <u32>(value % 10_000);
    value /= 10_000;
    end -= 4;
    store<u32>(end, digitPair(four / 100) | (digitPair(four % 100) << 16));
  }
  let rest = <u32>value;
  do {
    store<u8>(--end, 0x30 + (rest % 10));
    rest /= 10;
  } while (rest > 0);
  return end;
}

/** Writes integers of 4 or 8 bytes in decimal, each at the end of its own `cellBytes`. */
export function writeIntegers(
  values: usize,
  count: u32,
  cells: usize,
  out: usize,
  cellBytes: usize,
  isSigned: bool,
): void {
  for (let index: u32 = 0; index < count; index++) {
    const pointer = spanStart(values, index);
    out += cellBytes;
    let start = out;
    if (pointer !== 0) {
      const isWide = spanEnd(values, index) - pointer === 8;
      const value = isWide ? load<i64>(pointer) : isSigned ? <i64>load<i32>(pointer) : <i64>load<u32>(pointer);
      const isNegative = isSigned && value < 0;
      start = writeDigits(out, <u64>(isNegative ? -value : value));
      if (isNegative) store<u8>(--start, HYPHEN);
    }
    setSpan(cells, index, start, out);
  }
}
