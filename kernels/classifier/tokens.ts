/*
 * The tokens that a user's classifier reads. These rules are part of format 1 of the model file, so they never change.
 * For the same reason they use neither the generated Unicode tables nor the rules for links and mentions.
 *
 *   an entry of the model's alphabet:  | the offset to the folded code point: 29 bits | its role: 3 bits |
 */
import {
  AT,
  BLANK,
  byteAt,
  CASE_BIT,
  COLON,
  FIRST_NON_ASCII,
  HASH,
  isAsciiAlphanumeric,
  isAsciiLetter,
  lanesInRange,
  lowerAsciiLanes,
  startsWith,
} from '../core/bytes';
import { SPAN_BYTES, setSpan } from '../core/memory';
import { characterWidth, codePointAt, writeCodePoint } from '../core/utf8';
import { createVector } from '../core/vector';

const IGNORED: i32 = 0;
const SEPARATOR: i32 = 1;
const SYMBOL: i32 = 2;
const LETTER: i32 = 3;
/** A letter of a script that puts no spaces between its words. */
export const UNSPACED: i32 = 4;
export const ROLE_MASK: i32 = 7;
const ROLE_BITS: i32 = 3;

const ALPHABET_SIZE: u32 = 0x20000;
/** The two planes after the alphabet are set aside for Chinese characters. */
const IDEOGRAPHS_END: u32 = 0x40000;
/** A longer run of letters is cut, so that the sum of a token's weights fits in 32 bits. */
const MAX_TOKEN_CHARACTERS: u32 = 200;
const MAX_CHARACTER_BYTES: usize = 4;
/** The bytes of `http`, as one number. */
const HTTP: u32 = 0x70747468;
/** Every link is the token `//`, which no other text gives. */
const LINK: u16 = 0x2f2f;

/** The spans of the latest texts' tokens. */
export const tokens = createVector();
const folded = createVector();

export function entryOf(alphabet: usize, code: u32): i32 {
  if (code < ALPHABET_SIZE) return load<i32>(alphabet + (code << 2));
  return code < IDEOGRAPHS_END ? UNSPACED : IGNORED;
}

/** Whether ASCII letters and digits are letters that fold to lower case, and the blank is a separator. */
export function hasUsualAscii(alphabet: usize): bool {
  for (let code: u32 = 0; code < FIRST_NON_ASCII; code++) {
    const entry = entryOf(alphabet, code);
    const offset = isAsciiLetter(code) ? <i32>(~code & CASE_BIT) : 0;
    if (isAsciiAlphanumeric(code) && entry !== ((offset << ROLE_BITS) | LETTER)) return false;
  }
  return entryOf(alphabet, BLANK) === SEPARATOR;
}

function visibleAsciiEnd(start: usize, end: usize): usize {
  for (let pointer = start; pointer < end; pointer += 16) {
    // The comparison is signed, so it also stops at bytes outside ASCII.
    const stops = i8x16.bitmask(i8x16.le_s(v128.load(pointer), i8x16.splat(<i8>BLANK)));
    if (stops !== 0) return min(pointer + ctz(stops), end);
  }
  return end;
}

/** Skips each leading `RT @name:`, so that a retweet has the tokens of its original. */
function afterRetweetMarks(start: usize, end: usize): usize {
  let text = start;
  while (startsWith(text, end, 'rt @', CASE_BIT)) {
    let pointer = text + 4;
    while (pointer < end && byteAt(pointer) > BLANK && byteAt(pointer) !== COLON) pointer++;
    if (pointer < end && byteAt(pointer) === COLON) pointer++;
    while (pointer < end && byteAt(pointer) <= BLANK) pointer++;
    text = pointer;
  }
  return text;
}

/** Empties `tokens`, and makes room for those of texts with this many bytes in all. */
export function startTokens(bytes: usize): void {
  tokens.reset(bytes * SPAN_BYTES);
  folded.reset((bytes + 1) * MAX_CHARACTER_BYTES);
}

/**
 * Appends to `tokens`. A token is a link, one symbol, or a run of letters of one role. A run of `LETTER` keeps the `#` or `@`
 * before it. With `isUsual`, the ASCII letters at the start of a word are folded 16 at a time.
 */
export function addTokens(alphabet: usize, isUsual: bool, start: usize, end: usize): void {
  let span = tokens.data + tokens.length;
  let out = folded.data + folded.length;
  let pointer = afterRetweetMarks(start, end);
  // Where the latest `#` or `@` ends in the text.
  let signEnd: usize = 0;
  while (pointer < end) {
    let token = out;
    const first = codePointAt(pointer);
    const role = entryOf(alphabet, first) & ROLE_MASK;
    if (role <= SEPARATOR) {
      pointer += characterWidth(pointer);
      continue;
    }
    if (load<u32>(pointer) === HTTP && (startsWith(pointer, end, 'https://') || startsWith(pointer, end, 'http://'))) {
      store<u16>(out, LINK);
      out += 2;
      pointer = visibleAsciiEnd(pointer, end);
    } else if (role === SYMBOL) {
      const symbol = first + (entryOf(alphabet, first) >> ROLE_BITS);
      out = writeCodePoint(out, symbol);
      pointer += characterWidth(pointer);
      if (symbol === HASH || symbol === AT) signEnd = pointer;
    } else {
      if (pointer === signEnd && role === LETTER) {
        span -= SPAN_BYTES;
        token--;
      }
      let count: u32 = 0;
      if (isUsual) {
        const bytes = lowerAsciiLanes(v128.load(pointer));
        const plain = i8x16.bitmask(v128.or(lanesInRange(bytes, 0x61, 26), lanesInRange(bytes, 0x30, 10)));
        count = min<u32>(ctz(~plain), <u32>(end - pointer));
        v128.store(out, bytes);
        out += count;
        pointer += count;
      }
      for (; pointer < end && count < MAX_TOKEN_CHARACTERS; pointer += characterWidth(pointer)) {
        const code = codePointAt(pointer);
        const entry = entryOf(alphabet, code);
        if ((entry & ROLE_MASK) === role) {
          out = writeCodePoint(out, code + (entry >> ROLE_BITS));
          count++;
        } else if ((entry & ROLE_MASK) !== IGNORED) break;
      }
    }
    pointer += <usize>isUsual & <usize>(byteAt(pointer) === BLANK);
    setSpan(span, 0, token, out);
    span += SPAN_BYTES;
  }
  tokens.length = span - tokens.data;
  folded.length = out - folded.data;
}
