/*
 * LZ4's block format is a list of sequences. The last one ends after its literal.
 *
 *   | llllmmmm | more of l | a literal of l bytes | 2 bytes of distance | more of m |    The copy has m + 4 bytes.
 */
import { byteAt } from '../core/bytes';
import { copyBytes, repeatOutput } from './copies';

const CONTINUED: u32 = 15;
const MIN_COPY: u64 = 4;
const DAMAGED: i32 = -1;

let cursor: usize = 0;

/** A length that is cut off is returned as one that fits nowhere. */
function readLength(first: u32, end: usize): u64 {
  let length = <u64>first;
  if (first !== CONTINUED) return length;
  while (cursor < end) {
    const more = byteAt(cursor++);
    length += more;
    if (more !== 0xff) return length;
  }
  return u32.MAX_VALUE;
}

/** Returns the number of bytes written, or -1 if the input is damaged or needs more room. */
export function unpackLz4(input: usize, inputEnd: usize, start: usize, end: usize): i32 {
  let output = start;
  for (cursor = input; cursor < inputEnd; ) {
    const token = byteAt(cursor++);
    const literal = readLength(token >> 4, inputEnd);
    if (literal > <u64>min(inputEnd - cursor, end - output)) return DAMAGED;
    copyBytes(output, cursor, <usize>literal);
    cursor += <usize>literal;
    output += <usize>literal;
    if (cursor === inputEnd) break;

    if (inputEnd - cursor < 2) return DAMAGED;
    const distance = <usize>load<u16>(cursor);
    cursor += 2;
    const length = readLength(token & 15, inputEnd) + MIN_COPY;
    if (distance === 0 || distance > output - start || length > <u64>(end - output)) return DAMAGED;
    repeatOutput(output, distance, <usize>length);
    output += <usize>length;
  }
  return <i32>(output - start);
}
