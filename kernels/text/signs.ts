// The signs that start hashtags and mentions. Each has a full-width twin, of three bytes.
import { byteAt, CASE_BIT, COLON, findEither, lanesEqual, lanesInRange, startsWith, UNDERSCORE } from '../core/bytes';
import { codePointAt } from '../core/utf8';

const FULL_WIDTH_LEAD: u32 = 0xef;
const FULL_WIDTH_OFFSET: u32 = 0xfee0;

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
