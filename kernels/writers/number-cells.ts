/*
 * Writes the usual numbers and dates as JavaScript does. Both functions fill `cells` with spans, and return the number
 * of rows that they list in `odd`, for the host to write. NaN gives an empty cell. `room` takes 26 bytes for each row.
 */
import { COLON, DOT, HYPHEN, QUOTE } from '../core/bytes';
import { setSpan, setU32 } from '../core/memory';

const ZERO: u32 = 0x30;
const LETTER_T: u32 = 0x54;
const LETTER_Z: u32 = 0x5a;

/** Smaller fractions are written with an exponent. */
const DECIMALS: u32 = 6;
const SCALE: f64 = 1e6;
/** No two numbers of 15 digits are the same double, so such digits are the shortest that read back. */
const MAX_SCALED: f64 = 1e15;

const DAY: u64 = 86_400_000;
/** The start of the year 1, and the end of 9999. */
const FIRST_TIME: f64 = -62_135_596_800_000;
const END_TIME: f64 = 253_402_300_800_000;
/** From 1 March of the year 0 to 1970. Counting years from March puts the leap day last. */
const DAYS_BEFORE_EPOCH: u64 = 719_468;

/** Writes at least `width` digits. */
function writeDigits(out: usize, value: u64, width: u32): usize {
  let count: u32 = 1;
  for (let limit: u64 = 10; limit <= value; limit *= 10) count++;
  const end = out + max(count, width);
  let rest = value;
  for (let pointer = end; pointer > out; rest /= 10) store<u8>(--pointer, ZERO + <u32>(rest % 10));
  return end;
}

/** Returns the pointer after the number, or 0 if it has too many digits. */
function writeNumber(to: usize, value: f64): usize {
  const size = abs(value);
  store<u8>(to, HYPHEN);
  let out = to + <usize>(value < 0);
  if (size <= f64.MAX_SAFE_INTEGER && size === floor(size)) return writeDigits(out, <u64>size, 1);
  const scaled = nearest(size * SCALE);
  if (scaled >= MAX_SCALED || scaled / SCALE !== size) return 0;
  out = writeDigits(out, <u64>size, 1);
  store<u8>(out++, DOT);
  out = writeDigits(out, <u64>scaled % <u64>SCALE, DECIMALS);
  while (load<u8>(out - 1) === ZERO) out--;
  return out;
}

function writeTwoDigits(out: usize, value: u32): void {
  const tens = (value * 103) >> 10;
  store<u16>(out, (ZERO + tens) | ((ZERO + value - tens * 10) << 8));
}

function writePart(out: usize, separator: u32, value: u32): void {
  store<u8>(out, separator);
  writeTwoDigits(out + 1, value);
}

/** Writes `2020-01-02T03:04:05.678Z`, and returns the pointer after it. */
function writeDate(out: usize, time: f64): usize {
  const elapsed = <u64>(<i64>time) + DAYS_BEFORE_EPOCH * DAY;
  const days = <u32>(elapsed / DAY);
  // Four centuries have 146,097 days, and four years have 1,461.
  const century = (4 * days + 3) / 146_097;
  const quarterDays = ((4 * days + 3) % 146_097) | 3;
  const dayOfYear = (quarterDays % 1461) >> 2;
  const monthFromMarch = (5 * dayOfYear + 2) / 153;
  const year = century * 100 + quarterDays / 1461 + <u32>(monthFromMarch >= 10);
  const milliseconds = <u32>(elapsed - <u64>days * DAY);
  const seconds = milliseconds / 1000;
  writeTwoDigits(out, year / 100);
  writeTwoDigits(out + 2, year % 100);
  writePart(out + 4, HYPHEN, ((monthFromMarch + 2) % 12) + 1);
  writePart(out + 7, HYPHEN, dayOfYear - (153 * monthFromMarch + 2) / 5 + 1);
  writePart(out + 10, LETTER_T, seconds / 3600);
  writePart(out + 13, COLON, (seconds / 60) % 60);
  writePart(out + 16, COLON, seconds % 60);
  writePart(out + 19, DOT, (milliseconds / 10) % 100);
  store<u16>(out + 22, (ZERO + (milliseconds % 10)) | (LETTER_Z << 8));
  return out + 24;
}

export function numberCells(values: usize, count: u32, cells: usize, room: usize, odd: usize): u32 {
  let out = room;
  let oddCount: u32 = 0;
  for (let row: u32 = 0; row < count; row++) {
    const value = load<f64>(values + (row << 3));
    const end = Number.isNaN(value) ? out : writeNumber(out, value);
    if (end === 0) setU32(odd, oddCount++, row);
    else {
      setSpan(cells, row, out, end);
      out = end;
    }
  }
  return oddCount;
}

export function dateCells(times: usize, count: u32, areQuoted: bool, cells: usize, room: usize, odd: usize): u32 {
  let out = room;
  let oddCount: u32 = 0;
  for (let row: u32 = 0; row < count; row++) {
    const time = load<f64>(times + (row << 3));
    const cell = out;
    if (time >= FIRST_TIME && time < END_TIME) {
      if (areQuoted) store<u8>(out++, QUOTE);
      out = writeDate(out, time);
      if (areQuoted) store<u8>(out++, QUOTE);
    } else if (!Number.isNaN(time)) setU32(odd, oddCount++, row);
    setSpan(cells, row, cell, out);
  }
  return oddCount;
}
