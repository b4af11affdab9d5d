import { DOT, HYPHEN, lanesEqual, lanesInRange, lowerAsciiLanes, UNDERSCORE } from '../core/bytes';
import { setSpan, spanEnd, spanStart } from '../core/memory';

/** The bytes must be in lower case. */
function plainLanes(bytes: v128): v128 {
  const signs = v128.or(lanesEqual(bytes, UNDERSCORE), v128.or(lanesEqual(bytes, DOT), lanesEqual(bytes, HYPHEN)));
  return v128.or(signs, v128.or(lanesInRange(bytes, 0x61, 26), lanesInRange(bytes, 0x30, 10)));
}

/**
 * Writes the names to `out` in lower case, and their spans to `lowered`. Returns false as soon as one has a byte other
 * than an ASCII letter, a digit, `_`, `.` or `-`.
 */
export function lowerPlainNames(names: usize, count: u32, out: usize, lowered: usize): bool {
  for (let index: u32 = 0; index < count; index++) {
    const start = spanStart(names, index);
    const length = spanEnd(names, index) - start;
    for (let offset: usize = 0; offset < length; offset += 16) {
      const bytes = lowerAsciiLanes(v128.load(start + offset));
      const plain = <usize>ctz(~i8x16.bitmask(plainLanes(bytes)));
      if (plain < min<usize>(length - offset, 16)) return false;
      v128.store(out + offset, bytes);
    }
    setSpan(lowered, index, out, out + length);
    out += length;
  }
  return true;
}
