// Writes the usual texts as CSV cells. `csvCell` in `src/writers/csv.ts` states the rules, and writes the others.
import {
  APOSTROPHE,
  AT,
  BLANK,
  byteAt,
  CARRIAGE_RETURN,
  COMMA,
  findEither,
  isOneOf,
  LINE_FEED,
  lanesEqual,
  lanesInRange,
  NUL,
  QUOTE,
} from '../core/bytes';
import { setSpan, setU32, spanEnd, spanStart } from '../core/memory';
import { codePointAt } from '../core/utf8';

const TAB: u32 = 0x09;
const SEMICOLON: u32 = 0x3b;
/** The bytes of `NA`, as one number. */
const NA: u16 = 0x414e;
const BYTE_ORDER_MARK: u32 = 0xfeff;

/** True of all white space and of every sign that starts a formula, and of a few other characters. */
function mayStartFormula(code: u32): bool {
  if (code < 0x80) return code <= AT && (code <= BLANK || isOneOf(code, "=+-@'"));
  if (code < 0x2000) return code === 0xa0 || code === 0x1680;
  return code <= 0x200a || code - 0x2028 < 8 || code === 0x205f || code === 0x3000 || code - BYTE_ORDER_MARK <= 0x21;
}

function hasSpecialCharacter(start: usize, end: usize): bool {
  for (let pointer = start; pointer < end; pointer += 16) {
    const bytes = v128.load(pointer);
    const signs = v128.or(v128.or(lanesEqual(bytes, QUOTE), lanesEqual(bytes, COMMA)), lanesEqual(bytes, SEMICOLON));
    const controls = v128.or(
      v128.or(lanesInRange(bytes, TAB, LINE_FEED - TAB + 1), lanesEqual(bytes, CARRIAGE_RETURN)),
      lanesEqual(bytes, NUL),
    );
    const marks = v128.and(
      v128.and(lanesEqual(bytes, 0xef), lanesEqual(v128.load(pointer, 1), 0xbb)),
      lanesEqual(v128.load(pointer, 2), 0xbf),
    );
    const hits = i8x16.bitmask(v128.or(v128.or(signs, controls), marks));
    if (hits !== 0) return pointer + ctz(hits) < end;
  }
  return false;
}

function copyDoublingQuotes(start: usize, end: usize, to: usize): usize {
  let pointer = start;
  let out = to;
  while (pointer < end) {
    const bytes = v128.load(pointer);
    v128.store(out, bytes);
    const quotes = i8x16.bitmask(lanesEqual(bytes, QUOTE));
    if (quotes === 0) {
      pointer += 16;
      out += 16;
      continue;
    }
    pointer += ctz(quotes) + 1;
    out += ctz(quotes) + 1;
    if (pointer <= end) store<u8>(out++, QUOTE);
  }
  return out - (pointer - end);
}

/**
 * Fills `cells` with spans, and lists in `odd` the rows that it leaves to the host. Returns their number. `room` takes
 * twice the texts' bytes, and 3 more for each.
 */
export function csvCells(texts: usize, count: u32, guards: bool, cells: usize, room: usize, odd: usize): u32 {
  let out = room;
  let oddCount: u32 = 0;
  for (let row: u32 = 0; row < count; row++) {
    const start = spanStart(texts, row);
    const end = spanEnd(texts, row);
    setSpan(cells, row, start, end);
    if (start === end) continue;
    let isGuarded = false;
    if (guards ? mayStartFormula(codePointAt(start)) : byteAt(start) <= BLANK) {
      // Many posts start with a mention. With a blank in it, such a text is more than a handle.
      isGuarded = byteAt(start) === AT && findEither(start, end, BLANK, BLANK) < end;
      if (!isGuarded) {
        setU32(odd, oddCount++, row);
        continue;
      }
    }
    const isQuoted = hasSpecialCharacter(start, end) || (end - start === 2 && load<u16>(start) === NA);
    if (!isQuoted && !isGuarded) continue;
    const cell = out;
    if (isQuoted) store<u8>(out++, QUOTE);
    if (isGuarded) store<u8>(out++, APOSTROPHE);
    out = copyDoublingQuotes(start, end, out);
    if (isQuoted) store<u8>(out++, QUOTE);
    setSpan(cells, row, cell, out);
  }
  return oddCount;
}
