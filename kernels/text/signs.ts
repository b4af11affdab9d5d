// The signs that start hashtags and mentions. Each has a full-width twin, of three bytes.
import { byteAt, findEither, startsWith } from '../core/bytes';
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
  return pointer < end && (isSign(codePointAt(pointer), sign) || startsWith(pointer, end, '://'));
}
