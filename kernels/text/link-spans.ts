// Finds the spans of text that are links. The rule is generous, so that no part of a link is counted as a word.
// `src/text/link-tokens.ts` trims these spans to the links that are counted. `docs/counting-rules.md` lists the forms.
import {
  BLANK,
  byteAt,
  CASE_BIT,
  COLON,
  DOT,
  endsWith,
  FIRST_NON_ASCII,
  HYPHEN,
  isAsciiAlphanumeric,
  isAsciiLower,
  isOneOf,
} from '../core/bytes';
import { setSpan, setU32, spanEnd, spanStart } from '../core/memory';
import { characterWidth, codePointAt, hasFlag, previousCharacter } from '../core/utf8';
import { createVector, Vector } from '../core/vector';
import { DIGIT, LETTER, MARK, SPACE, UNSPACED } from '../generated/unicode';

/** Slashes, dots, `w`s and case bits. V8 builds a constant vector anew at each use, which costs more than loading it. */
const CLUES = memory.data<u64>(
  [
    0x2f2f2f2f2f2f2f2f, 0x2f2f2f2f2f2f2f2f, 0x2e2e2e2e2e2e2e2e, 0x2e2e2e2e2e2e2e2e, 0x7777777777777777,
    0x7777777777777777, 0x2020202020202020, 0x2020202020202020,
  ],
  16,
);
/** The bytes of `http`, as a little-endian number. */
export const HTTP: u32 = 0x70747468;
export const LETTER_S: u32 = 0x73;
export const ELLIPSIS: u32 = 0x2026;
export const PICTURE_HOST = 'pic.twitter.com';

const postLinks = createVector();
const batchLinks = createVector();

function cluesAt(pointer: usize, slash: v128, dot: v128, letterW: v128, caseBit: v128): i32 {
  const bytes = v128.load(pointer);
  const afterW = i8x16.eq(v128.or(v128.load(pointer - 1), caseBit), letterW);
  return i8x16.bitmask(v128.or(i8x16.eq(bytes, slash), v128.and(i8x16.eq(bytes, dot), afterW)));
}

/**
 * Finds the next byte that suggests a link: a slash, or a dot after a `w`. Returns `end` if there is none. Reads one
 * byte before `from`.
 */
function findClue(from: usize, end: usize): usize {
  const slash = v128.load(CLUES);
  const dot = v128.load(CLUES, 16);
  const letterW = v128.load(CLUES, 32);
  const caseBit = v128.load(CLUES, 48);
  for (let pointer = from; pointer < end; pointer += 32) {
    const hits =
      cluesAt(pointer, slash, dot, letterW, caseBit) | (cluesAt(pointer + 16, slash, dot, letterW, caseBit) << 16);
    if (hits !== 0) return min(pointer + ctz(hits), end);
  }
  return end;
}

/**
 * A link ends at white space. It also ends at a script without spaces, such as Chinese, unless that script follows `/`,
 * `=` or `#`.
 */
function linkEnd(from: usize, end: usize): usize {
  let pointer = from;
  let stoppers = SPACE | UNSPACED;
  while (pointer < end) {
    // The comparison is signed, so it also stops at bytes outside ASCII.
    const stops = i8x16.bitmask(i8x16.le_s(v128.load(pointer), i8x16.splat(<i8>BLANK)));
    pointer += ctz(stops | 0x10000);
    if (stops === 0) continue;
    if (pointer >= end || byteAt(pointer) < FIRST_NON_ASCII) break;
    if (hasFlag(pointer, UNSPACED) && isOneOf(byteAt(pointer - 1), '/=#')) stoppers = SPACE;
    if (hasFlag(pointer, stoppers)) break;
    pointer += characterWidth(pointer);
  }
  return min(pointer, end);
}

/** The start of the `http` or `https` that ends at `pointer`, or 0. */
function schemeStart(start: usize, pointer: usize): usize {
  const length: usize = (byteAt(pointer - 1) | CASE_BIT) === LETTER_S ? 5 : 4;
  return pointer - start >= length && (load<u32>(pointer - length) | 0x20202020) === HTTP ? pointer - length : 0;
}

function continuesWord(start: usize, pointer: usize): bool {
  if (pointer === start) return false;
  const previous = previousCharacter(pointer);
  return hasFlag(previous, LETTER | MARK | DIGIT) && !hasFlag(previous, UNSPACED);
}

function isLabelByte(byte: u32): bool {
  return isAsciiAlphanumeric(byte) || byte === HYPHEN;
}

/** The start of the host name that ends at `slash`, or 0. */
function hostStart(start: usize, slash: usize): usize {
  let pointer = slash;
  while (pointer > start && isAsciiLower(byteAt(pointer - 1))) pointer--;
  if (slash - pointer < 2) return 0;
  let host: usize = 0;
  while (pointer > start + 1 && byteAt(pointer - 1) === DOT && isLabelByte(byteAt(pointer - 2))) {
    pointer--;
    while (pointer > start && isLabelByte(byteAt(pointer - 1))) pointer--;
    if (!continuesWord(start, pointer)) host = pointer;
  }
  return host;
}

function linkStart(start: usize, clue: usize): usize {
  if (clue === start) return 0;
  if (byteAt(clue) === DOT) {
    return endsWith(start, clue, 'www', CASE_BIT) && !continuesWord(start, clue - 3) ? clue - 3 : 0;
  }
  if (byteAt(clue - 1) === COLON) return schemeStart(start, clue - 1);
  // Scrapers glue picture links to the word before.
  return endsWith(start, clue, PICTURE_HOST) ? clue - PICTURE_HOST.length : hostStart(start, clue);
}

/** A shortened retweet can end in `https…`. */
function cutLinkStart(start: usize, end: usize): usize {
  if (end - start < 7 || codePointAt(end - 3) !== ELLIPSIS || previousCharacter(end) !== end - 3) return 0;
  return schemeStart(start, byteAt(end - 4) === COLON ? end - 4 : end - 3);
}

/** Fills `found` with the spans of a text's links. */
export function findLinks(start: usize, end: usize, found: Vector): void {
  found.length = 0;
  let clue = findClue(start, end);
  while (clue < end) {
    const link = linkStart(start, clue);
    const next = link === 0 ? clue + 1 : linkEnd(clue, end);
    if (link !== 0) found.pushSpan(link, next);
    clue = findClue(next, end);
  }
  const cutLink = cutLinkStart(start, end);
  if (cutLink !== 0) found.pushSpan(cutLink, end);
}

/**
 * Returns one array with the link spans of all posts, and fills `ends` with the index at which each post's spans end.
 */
export function listLinks(texts: usize, posts: u32, ends: usize): usize {
  batchLinks.reset(0);
  for (let post: u32 = 0; post < posts; post++) {
    findLinks(spanStart(texts, post), spanEnd(texts, post), postLinks);
    for (let index: u32 = 0; index < postLinks.spanCount; index++) {
      batchLinks.pushSpan(spanStart(postLinks.data, index), spanEnd(postLinks.data, index));
    }
    setU32(ends, post, batchLinks.spanCount);
  }
  return batchLinks.data;
}

/**
 * Fills `narrowed` with the part of each text from the blank before its first clue. Decoding entities and normalising
 * never make a clue or remove a blank, so only that part needs them.
 */
export function narrowToLinks(texts: usize, posts: u32, narrowed: usize): void {
  for (let post: u32 = 0; post < posts; post++) {
    const start = spanStart(texts, post);
    const end = spanEnd(texts, post);
    let first = inline.always(findClue(start, end));
    while (first > start && first < end && byteAt(first) !== BLANK) first--;
    setSpan(narrowed, post, first, end);
  }
}
