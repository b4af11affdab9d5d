// Checks and passes over the JSON values of one line. Each function takes the start of a value and returns its end, or
// FAILED. The line feed stops every loop.
import {
  BLANK,
  byteAt,
  CARRIAGE_RETURN,
  CASE_BIT,
  COLON,
  COMMA,
  DOT,
  HYPHEN,
  isAsciiDigit,
  LINE_FEED,
  lanesInRange,
  PLUS,
  QUOTE,
  startsWith,
} from '../core/bytes';
import { findSpecial, findStringEnd, unescapedEnd, unescapeString } from './json-strings';

export const FAILED: usize = 0;
export const OPEN_BRACKET: u32 = 0x5b;
export const OPEN_BRACE: u32 = 0x7b;
/** The ASCII code of a closing bracket or brace is this much higher than that of the opening one. */
export const TO_CLOSING: u32 = 2;
export const CLOSE_BRACE: u32 = OPEN_BRACE + TO_CLOSING;
export const CLOSE_BRACKET: u32 = OPEN_BRACKET + TO_CLOSING;
/** `src/sources/formats/json/scanner.ts` has the same number. */
export const MAX_DEPTH: u32 = 128;

const TAB: u32 = 0x09;
const ZERO: u32 = 0x30;
const LETTER_E: u32 = 0x65;
// The bytes of `true`, `alse` and `null`, as little-endian numbers.
const TRUE: u32 = 0x65757274;
const ALSE: u32 = 0x65736c61;
const NULL: u32 = 0x6c6c756e;
const LETTER_F: u32 = 0x66;

/** For each depth, the byte that closes the value around the one that is open there. */
const CLOSERS = memory.data(<i32>MAX_DEPTH + 2);

export let isTooDeep = false;
/** Whether the line has a number or a blank that we accept, although JavaScript's parser would not. */
export let isLoose = false;

export function startLine(): void {
  isTooDeep = isLoose = false;
}

export function failTooDeep(): usize {
  isTooDeep = true;
  return FAILED;
}

export function opensContainer(byte: u32): bool {
  return (byte | CASE_BIT) === OPEN_BRACE;
}

export function skipBlanks(pointer: usize): usize {
  for (let byte = byteAt(pointer); byte <= BLANK; byte = byteAt(++pointer)) {
    if (byte === BLANK) continue;
    if (byte === LINE_FEED) break;
    if (byte !== TAB && byte !== CARRIAGE_RETURN) isLoose = true;
  }
  return pointer;
}

function skipString(start: usize, isKey: bool): usize {
  let end = inline.always(findSpecial(start + 1, isKey));
  if (byteAt(end) === QUOTE) return end + 1;
  end = findStringEnd(end);
  return byteAt(end) === QUOTE ? end + 1 : FAILED;
}

/** The text of the string that `readString` read last. */
export let textStart: usize = 0;
export let textEnd: usize = 0;

/** Reads a string. If it has escapes, its text is written to `room`. */
export function readString(start: usize, room: usize, isKey: bool): usize {
  let end = inline.always(findSpecial(start + 1, isKey));
  textStart = start + 1;
  textEnd = end;
  if (byteAt(end) !== QUOTE) {
    end = unescapeString(start + 1, room);
    if (byteAt(end) !== QUOTE) return FAILED;
    textStart = room;
    textEnd = unescapedEnd;
  }
  return end + 1;
}

function skipDigits(pointer: usize): usize {
  while (isAsciiDigit(byteAt(pointer))) pointer++;
  return pointer;
}

function isInNumber(byte: u32): bool {
  return isAsciiDigit(byte) || byte === DOT || byte === HYPHEN || byte === PLUS || (byte | CASE_BIT) === LETTER_E;
}

/** Takes the end of a number's first digits. */
function skipFraction(from: usize): usize {
  let pointer = from;
  if (byteAt(pointer) === DOT && isAsciiDigit(byteAt(pointer + 1))) pointer = skipDigits(pointer + 1);
  if ((byteAt(pointer) | CASE_BIT) === LETTER_E) {
    const digits = pointer + (byteAt(pointer + 1) === PLUS || byteAt(pointer + 1) === HYPHEN ? 2 : 1);
    if (isAsciiDigit(byteAt(digits))) pointer = skipDigits(digits);
  }
  for (; isInNumber(byteAt(pointer)); pointer++) isLoose = true;
  return pointer;
}

/** Takes the first digit. */
function skipNumber(start: usize): usize {
  let pointer = start;
  for (let digits: usize = 16; digits === 16; pointer += digits) {
    digits = ctz(~i8x16.bitmask(lanesInRange(v128.load(pointer), ZERO, 10)));
  }
  if (<u32>(byteAt(start) === ZERO) & <u32>(pointer - start > 1)) isLoose = true;
  return byteAt(pointer) === COMMA || byteAt(pointer) === CLOSE_BRACE ? pointer : skipFraction(pointer);
}

/** Python writes NaN, which is read as null, and Infinity. */
function skipRareScalar(start: usize): usize {
  const unsigned = start + (byteAt(start) === HYPHEN ? 1 : 0);
  if (isAsciiDigit(byteAt(unsigned))) return skipNumber(unsigned);
  if (startsWith(start, start + 3, 'NaN')) return start + 3;
  return startsWith(unsigned, unsigned + 8, 'Infinity') ? unsigned + 8 : FAILED;
}

/** Passes a number, a boolean or a null. */
export function skipScalar(start: usize): usize {
  const first = byteAt(start);
  if (isAsciiDigit(first)) return inline.always(skipNumber(start));
  if (first === LETTER_F) return load<u32>(start, 1) === ALSE ? start + 5 : FAILED;
  return load<u32>(start) === NULL || load<u32>(start) === TRUE ? start + 4 : skipRareScalar(start);
}

/** Whether a scalar that has been checked is `null` or `NaN`. */
export function isNull(start: usize): bool {
  const first = byteAt(start);
  return first === (NULL & 0xff) || first === 0x4e;
}

/** Takes the end of a key, and returns the start of its value. */
export function skipColon(keyEnd: usize): usize {
  let colon = keyEnd;
  if (byteAt(colon) !== COLON) {
    colon = inline.always(skipBlanks(colon));
    if (byteAt(colon) !== COLON) return FAILED;
  }
  return inline.always(skipBlanks(colon + 1));
}

/** Takes the end of a member or item, and returns the start of the next one, or the place of `closer`. */
export function skipComma(valueEnd: usize, closer: u32): usize {
  let comma = valueEnd;
  if (byteAt(comma) !== COMMA) {
    comma = inline.always(skipBlanks(comma));
    if (byteAt(comma) !== COMMA) return byteAt(comma) === closer ? comma : FAILED;
  }
  return inline.always(skipBlanks(comma + 1));
}

/** Passes an object or list at the given depth, in one loop, because a call costs as much as a short value. */
function skipContainer(start: usize, outerDepth: u32): usize {
  let depth = outerDepth;
  let closer: u32 = 0;
  let pointer = start;
  while (true) {
    // A value starts here.
    const first = byteAt(pointer);
    if (opensContainer(first)) {
      if (depth >= MAX_DEPTH) return failTooDeep();
      store<u8>(CLOSERS + depth++, closer);
      closer = first + TO_CLOSING;
      pointer = inline.always(skipBlanks(pointer + 1));
    } else {
      pointer = first === QUOTE ? inline.always(skipString(pointer, false)) : inline.always(skipScalar(pointer));
      if (pointer === FAILED) return FAILED;
      pointer = inline.always(skipComma(pointer, closer));
      if (pointer === FAILED) return FAILED;
    }
    while (byteAt(pointer) === closer) {
      if (--depth === outerDepth) return pointer + 1;
      closer = byteAt(CLOSERS + depth);
      pointer = inline.always(skipComma(pointer + 1, closer));
      if (pointer === FAILED) return FAILED;
    }
    if (closer !== CLOSE_BRACE) continue;
    if (byteAt(pointer) !== QUOTE) return FAILED;
    pointer = inline.always(skipString(pointer, true));
    if (pointer !== FAILED) pointer = inline.always(skipColon(pointer));
    if (pointer === FAILED) return FAILED;
  }
}

/** Passes any value. `depth` is the number of objects and lists around it. */
export function skipValue(start: usize, depth: u32): usize {
  const first = byteAt(start);
  if (first === QUOTE) return inline.always(skipString(start, false));
  return opensContainer(first) ? skipContainer(start, depth) : inline.always(skipScalar(start));
}
