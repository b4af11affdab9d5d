// The strings of JSON Lines. Each function stops at a line feed, and the text is known to end with one.
import { byteAt, LINE_FEED, QUOTE, SLASH } from '../core/bytes';
import { writeCodePoint } from '../core/utf8';
import { BACKSLASH } from './padding';

const LETTER_U: u32 = 0x75;
const REPLACEMENT: u32 = 0xfffd;
const NOT_HEX: u32 = 0x10000;

/** Quotes, backslashes and line feeds. V8 builds a constant vector anew at each use, which costs more than loading it. */
const SPECIALS = memory.data<u64>(
  [
    0x2222222222222222, 0x2222222222222222, 0x5c5c5c5c5c5c5c5c, 0x5c5c5c5c5c5c5c5c, 0x0a0a0a0a0a0a0a0a,
    0x0a0a0a0a0a0a0a0a,
  ],
  16,
);

function specialLanes(bytes: v128, quote: v128, backslash: v128, lineFeed: v128): u32 {
  return i8x16.bitmask(v128.or(v128.or(i8x16.eq(bytes, quote), i8x16.eq(bytes, backslash)), i8x16.eq(bytes, lineFeed)));
}

/** A bit for each quote, backslash or line feed among 32 bytes. */
function specialsAt(pointer: usize, quote: v128, backslash: v128, lineFeed: v128): u32 {
  const high = specialLanes(v128.load(pointer, 16), quote, backslash, lineFeed);
  return specialLanes(v128.load(pointer), quote, backslash, lineFeed) | (high << 16);
}

/** Finds the first quote, backslash or line feed. A key usually ends within one vector, and a value within two. */
export function findSpecial(from: usize, isKey: bool): usize {
  const quote = v128.load(SPECIALS);
  const backslash = v128.load(SPECIALS, 16);
  const lineFeed = v128.load(SPECIALS, 32);
  const hits = isKey
    ? specialLanes(v128.load(from), quote, backslash, lineFeed)
    : specialsAt(from, quote, backslash, lineFeed);
  if (hits !== 0) return from + ctz(hits);
  let pointer = from + (isKey ? 16 : 32);
  let more: u64 = 0;
  for (; more === 0; pointer += 64) {
    const high = <u64>specialsAt(pointer + 32, quote, backslash, lineFeed);
    more = <u64>specialsAt(pointer, quote, backslash, lineFeed) | (high << 32);
  }
  return pointer - 64 + <usize>ctz(more);
}

/** The value of four hexadecimal digits. The result is at least `NOT_HEX` if any byte is not such a digit. */
function hexValue(pointer: usize): u32 {
  const bytes = load<u32>(pointer);
  // Adding to a byte of ASCII carries into its top bit if it is at least some value.
  const lower = bytes | 0x20202020;
  const digits = (bytes + 0x50505050) & ~(bytes + 0x46464646);
  const letters = (lower + 0x1f1f1f1f) & ~(lower + 0x19191919);
  if (((digits | letters) & ~bytes & 0x80808080) !== 0x80808080) return NOT_HEX;
  const nibbles = (bytes & 0x0f0f0f0f) + ((letters >> 7) & 0x01010101) * 9;
  const pairs = (nibbles << 4) | (nibbles >> 8);
  return ((pairs & 0xff) << 8) | ((pairs >> 16) & 0xff);
}

/** What a backslash and this byte stand for, or 0. */
function escapedByte(byte: u32): u32 {
  if (byte === 0x6e) return LINE_FEED;
  if (byte === QUOTE || byte === SLASH || byte === BACKSLASH) return byte;
  if (byte === 0x72) return 0x0d;
  if (byte === 0x74) return 0x09;
  if (byte === 0x62) return 0x08;
  return byte === 0x66 ? 0x0c : 0;
}

/** Finds the closing quote, starting at the first backslash. If the result is not a quote, the string is invalid. */
export function findStringEnd(backslash: usize): usize {
  let pointer = backslash;
  while (byteAt(pointer) === BACKSLASH) {
    const kind = byteAt(pointer + 1);
    if (kind === LETTER_U ? hexValue(pointer + 2) >= NOT_HEX : escapedByte(kind) === 0) break;
    pointer += kind === LETTER_U ? 6 : 2;
    if (byteAt(pointer) !== BACKSLASH) pointer = inline.always(findSpecial(pointer, false));
  }
  return pointer;
}

/** Where `unescapeString` stopped writing. */
export let unescapedEnd: usize = 0;

/**
 * Writes an unescaped copy of a string, and returns where it stopped: at the closing quote, unless the string is invalid.
 * A lone surrogate becomes U+FFFD.
 */
export function unescapeString(start: usize, to: usize): usize {
  const quote = v128.load(SPECIALS);
  const backslash = v128.load(SPECIALS, 16);
  const lineFeed = v128.load(SPECIALS, 32);
  let out = to;
  let pointer = start;
  while (true) {
    v128.store(out, v128.load(pointer));
    v128.store(out, v128.load(pointer, 16), 16);
    const plain = ctz(specialsAt(pointer, quote, backslash, lineFeed));
    out += plain;
    pointer += plain;
    if (plain === 32) continue;
    if (byteAt(pointer) !== BACKSLASH) break;
    if (byteAt(pointer + 1) !== LETTER_U) {
      const byte = escapedByte(byteAt(pointer + 1));
      if (byte === 0) break;
      store<u8>(out++, byte);
      pointer += 2;
      continue;
    }
    let code = hexValue(pointer + 2);
    if (code >= NOT_HEX) break;
    pointer += 6;
    if (code - 0xd800 < 0x400 && byteAt(pointer) === BACKSLASH && byteAt(pointer + 1) === LETTER_U) {
      const low = hexValue(pointer + 2) - 0xdc00;
      if (low < 0x400) {
        code = 0x10000 + ((code - 0xd800) << 10) + low;
        pointer += 6;
      }
    }
    out = writeCodePoint(out, code - 0xd800 < 0x800 ? REPLACEMENT : code);
  }
  unescapedEnd = out;
  return pointer;
}
