// The signs that start hashtags and mentions. Each also has a full-width form, which takes three bytes.
import { byteAt, CASE_BIT, COLON, findEither, lanesEqual, lanesInRange, startsWith, UNDERSCORE } from '../core/bytes';
import { setSpan, setU32, spanEnd, spanStart } from '../core/memory';
import { codePointAt } from '../core/utf8';
import { createVector, Vector } from '../core/vector';

export const EMOJI_STYLE: u32 = 0xfe0f;
export const KEYCAP: u32 = 0x20e3;
const FULL_WIDTH_LEAD: u32 = 0xef;
const FULL_WIDTH_SECOND: u32 = 0xbc;
const FULL_WIDTH_OFFSET: u32 = 0xfee0;

/**
 * The names of the entities that a rule other than X's found last: `name` for `u/name`, or `topic` for `#topic#`. Under
 * X's rules a name is all that follows the sign.
 */
export const entityNames = createVector();

export function addEntity(found: Vector, start: usize, end: usize, nameStart: usize, nameEnd: usize): void {
  if (found.length === 0) entityNames.length = 0;
  found.pushSpan(start, end);
  entityNames.pushSpan(nameStart, nameEnd);
}

export function isSign(code: u32, sign: u32): bool {
  return code === sign || code === sign + FULL_WIDTH_OFFSET;
}

/** The next `sign`, in either width, or `end`. */
export function findSign(from: usize, end: usize, sign: u32): usize {
  let pointer = findEither(from, end, sign, FULL_WIDTH_LEAD);
  while (pointer < end && byteAt(pointer) !== sign && !isSign(codePointAt(pointer), sign)) {
    pointer = findEither(pointer + 3, end, sign, FULL_WIDTH_LEAD);
  }
  return pointer;
}

/** twitter-text drops a hashtag or mention that runs into another sign or into `://`. */
export function runsInto(pointer: usize, end: usize, sign: u32): bool {
  if (pointer >= end) return false;
  return byteAt(pointer) === COLON ? startsWith(pointer, end, '://') : isSign(codePointAt(pointer), sign);
}

/** The end of the ASCII letters, digits and underscores at `from`. */
export function nameEnd(from: usize, end: usize): usize {
  for (let pointer = from; pointer < end; pointer += 16) {
    const bytes = v128.load(pointer);
    const letters = lanesInRange(v128.or(bytes, i8x16.splat(<i8>CASE_BIT)), 0x61, 26);
    const inName = i8x16.bitmask(
      v128.or(letters, v128.or(lanesInRange(bytes, 0x30, 10), lanesEqual(bytes, UNDERSCORE))),
    );
    if (inName !== 0xffff) return min(pointer + ctz(~inName), end);
  }
  return end;
}

/**
 * A search continues this many bytes past the end of a text. If it finds no sign there, the next texts need no search.
 */
const LOOK_AHEAD: usize = 4096;

/**
 * Copies to `chosen` the spans of the texts that may hold `sign`, and their numbers to `rows`; returns how many.
 * Decoding entities and normalising never create a sign, so this can run on the raw text.
 */
export function chooseTextsWithSign(texts: usize, count: u32, sign: u32, chosen: usize, rows: usize): u32 {
  const memoryEnd = <usize>(((<u64>memory.size()) << 16) - 2 * LOOK_AHEAD);
  // The memory between these two pointers is known to hold no sign.
  let clearStart: usize = 0;
  let clearEnd: usize = 0;
  let found: u32 = 0;
  for (let row: u32 = 0; row < count; row++) {
    const start = spanStart(texts, row);
    const end = spanEnd(texts, row);
    if (start < clearStart || start > clearEnd) clearStart = clearEnd = start;
    const searchEnd = end < memoryEnd ? end + LOOK_AHEAD : end;
    while (clearEnd < end) {
      clearEnd = findEither(clearEnd, searchEnd, sign, FULL_WIDTH_LEAD);
      // Most characters with that first byte are the variation selector of an emoji.
      if (clearEnd >= end || byteAt(clearEnd) === sign || byteAt(clearEnd + 1) === FULL_WIDTH_SECOND) break;
      clearEnd++;
    }
    setSpan(chosen, found, start, end);
    setU32(rows, found, row);
    found += <u32>(clearEnd < end);
  }
  return found;
}
