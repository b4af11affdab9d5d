// Writes dates and timestamps as JavaScript's `toISOString` does.
import { COLON, DOT, HYPHEN, PLUS } from '../core/bytes';
import { setSpan, spanEnd, spanStart } from '../core/memory';
import { digitPair } from './texts';

const DAY: i64 = 86_400_000;
/** A `Date` holds no time that is further from 1970. */
const MAX_TIME: i64 = 100_000_000 * DAY;
const JULIAN_DAY_OF_1970: i64 = 2_440_588;
const DAYS_IN_400_YEARS: u32 = 146_097;
/** Counting from March of the year -400,000 keeps all days positive, and puts each leap day last in its year. */
const FIRST_YEAR: i32 = -400_000;
const DAYS_BEFORE_1970: i64 = 719_468 + 1000 * DAYS_IN_400_YEARS;
const LETTER_T: u32 = 0x54;
const LETTER_Z: u32 = 0x5a;

/** An INT96 is the nanoseconds of the day and the Julian day. Like the other types, it is rounded towards 1970. */
function int96Time(pointer: usize): i64 {
  const nanoseconds = load<i64>(pointer);
  const time = (<i64>load<i32>(pointer, 8) - JULIAN_DAY_OF_1970) * DAY + nanoseconds / 1_000_000;
  return time + <i64>(time < 0 && nanoseconds % 1_000_000 > 0);
}

function timeAt(pointer: usize, width: usize, ticksPerMillisecond: u32): i64 {
  if (width === 4) return <i64>load<i32>(pointer) * DAY;
  return width === 8 ? load<i64>(pointer) / <i64>ticksPerMillisecond : int96Time(pointer);
}

function writePart(out: usize, before: u32, value: u32): usize {
  store<u32>(out, before | (digitPair(value) << 8));
  return out + 3;
}

function writeYear(out: usize, year: i32): usize {
  const digits = <u32>abs(year);
  if (year < 0 || year > 9999) out = writePart(out, year < 0 ? HYPHEN : PLUS, digits / 10_000);
  store<u32>(out, digitPair((digits / 100) % 100) | (digitPair(digits % 100) << 16));
  return out + 4;
}

function writeDay(out: usize, days: u32): usize {
  const dayOfEra = days % DAYS_IN_400_YEARS;
  const yearOfEra = (dayOfEra - dayOfEra / 1460 + dayOfEra / 36_524 - dayOfEra / 146_096) / 365;
  const dayOfYear = dayOfEra - (365 * yearOfEra + yearOfEra / 4 - yearOfEra / 100);
  const monthsFromMarch = (5 * dayOfYear + 2) / 153;
  const isNextYear = monthsFromMarch >= 10;
  out = writeYear(out, FIRST_YEAR + <i32>((days / DAYS_IN_400_YEARS) * 400 + yearOfEra) + <i32>isNextYear);
  out = writePart(out, HYPHEN, isNextYear ? monthsFromMarch - 9 : monthsFromMarch + 3);
  return writePart(out, HYPHEN, dayOfYear - (153 * monthsFromMarch + 2) / 5 + 1);
}

function writeClock(out: usize, milliseconds: u32): usize {
  const seconds = milliseconds / 1000;
  out = writePart(out, LETTER_T, seconds / 3600);
  out = writePart(out, COLON, (seconds / 60) % 60);
  out = writePart(out, COLON, seconds % 60);
  out = writePart(out, DOT, (milliseconds % 1000) / 10);
  store<u8>(out, 0x30 + (milliseconds % 10));
  return out + 1;
}

/** A value of 4 bytes is days, one of 8 is ticks, and one of 12 is an INT96. Each cell takes at most 27 bytes. */
export function writeTimes(
  values: usize,
  count: u32,
  cells: usize,
  out: usize,
  ticksPerMillisecond: u32,
  isUtc: bool,
): void {
  for (let index: u32 = 0; index < count; index++) {
    const pointer = spanStart(values, index);
    const time = pointer === 0 ? i64.MAX_VALUE : timeAt(pointer, spanEnd(values, index) - pointer, ticksPerMillisecond);
    const start = out;
    if (time >= -MAX_TIME && time <= MAX_TIME) {
      const sinceFirstYear = <u64>(time + DAYS_BEFORE_1970 * DAY);
      out = writeClock(writeDay(out, <u32>(sinceFirstYear / <u64>DAY)), <u32>(sinceFirstYear % <u64>DAY));
      if (isUtc) store<u8>(out++, LETTER_Z);
    }
    setSpan(cells, index, start, out);
  }
}
