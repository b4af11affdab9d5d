// Writes texts as JSON strings, as `JSON.stringify` does. It leaves those with a rare control character to the host.
import { BLANK, byteAt, CARRIAGE_RETURN, LINE_FEED, lanesEqual, lanesInRange, NUL, QUOTE } from '../core/bytes';
import { setSpan, setU32, spanEnd, spanStart } from '../core/memory';

const TAB: u32 = 0x09;
const BACKSLASH: u32 = 0x5c;

/** What follows the backslash, or NUL for a rare character. */
function escapeOf(byte: u32): u32 {
  if (byte >= BLANK) return byte;
  return byte === LINE_FEED ? 0x6e : byte === CARRIAGE_RETURN ? 0x72 : byte === TAB ? 0x74 : NUL;
}

/** Returns the pointer after the string, or 0 at a rare character. */
function writeString(start: usize, end: usize, to: usize): usize {
  store<u8>(to, QUOTE);
  let pointer = start;
  let out = to + 1;
  while (pointer < end) {
    const bytes = v128.load(pointer);
    v128.store(out, bytes);
    const signs = v128.or(lanesEqual(bytes, QUOTE), lanesEqual(bytes, BACKSLASH));
    const hits = i8x16.bitmask(v128.or(signs, lanesInRange(bytes, NUL, BLANK)));
    if (hits === 0) {
      pointer += 16;
      out += 16;
      continue;
    }
    pointer += ctz(hits);
    out += ctz(hits);
    if (pointer >= end) break;
    const escaped = escapeOf(byteAt(pointer++));
    if (escaped === NUL) return 0;
    store<u16>(out, BACKSLASH | (escaped << 8));
    out += 2;
  }
  out -= pointer - end;
  store<u8>(out, QUOTE);
  return out + 1;
}

/** Its arguments and its result are those of `csvCells`. An empty text gives an empty cell. */
export function jsonCells(texts: usize, count: u32, cells: usize, room: usize, odd: usize): u32 {
  let out = room;
  let oddCount: u32 = 0;
  for (let row: u32 = 0; row < count; row++) {
    const start = spanStart(texts, row);
    const end = spanEnd(texts, row);
    const cellEnd = start === end ? out : writeString(start, end, out);
    if (cellEnd === 0) setU32(odd, oddCount++, row);
    else {
      setSpan(cells, row, out, cellEnd);
      out = cellEnd;
    }
  }
  return oddCount;
}
