/*
 * Finds the texts that hold any of some needles. `src/text/needles.ts` makes the needles, each laid out as:
 *
 *   | 16 bytes | 16 masks | length: u32 | flags: u32 |
 *
 * A byte of text matches if it equals the needle's byte in the bits of the mask, which is how letter case is ignored.
 * The search looks at the low nibbles of four bytes, which rarely depend on case. As in Hyperscan's Teddy, a shuffle for
 * each of them rules out most places, 16 at a time. A table of all four then gives the needles to compare.
 */
import { BLANK, byteAt, CASE_BIT, FIRST_NON_ASCII, isAsciiLetter } from '../core/bytes';
import { allocateZeroed, setSpan, setU32, spanEnd, spanStart, u32At } from '../core/memory';
import { characterWidth, codePointAt, writeCodePoint } from '../core/utf8';
import { createVector, Vector } from '../core/vector';

const NEEDLE_BYTES: usize = 40;
const MASKS: usize = 16;
const LENGTH: usize = 32;
const FLAGS: usize = 36;
const STARTS_WORD: u32 = 1;
const ENDS_WORD: u32 = 2;

const NIBBLES: u32 = 4;
const KEYS: u32 = 1 << (4 * NIBBLES);
/** V8 builds a constant vector again at each use, but keeps one that was loaded in a register. */
const LOW_NIBBLES = memory.data<u64>([0x0f0f0f0f0f0f0f0f, 0x0f0f0f0f0f0f0f0f], 16);
const LETTER_H: u32 = 0x68;
const LETTER_P: u32 = 0x70;
/** More letters than this may be the rest of a handle that is too long, after which a word starts. */
const MAX_LETTERS_BEFORE: usize = 12;

@unmanaged
class NeedleSet {
  /** For each of the four bytes, a vector that has for each nibble a bit for each eighth of the needles. */
  shuffles: usize;
  /** For each key of four nibbles, the offset of its first link in `links`, or 0. */
  heads: usize;
  /** | needle | offset of the next link, or 0 | */
  links: Vector;
}

function allowsNibble(needle: usize, index: u32, nibble: u32): bool {
  return ((nibble ^ byteAt(needle + index)) & byteAt(needle + MASKS + index) & 15) === 0;
}

/** Lists the needle under every key that it allows, given that key's nibbles below `index`. */
function addKeys(set: NeedleSet, needle: usize, index: u32, key: u32): void {
  if (index === NIBBLES) {
    const next = u32At(set.heads, key);
    setU32(set.heads, key, <u32>set.links.length);
    set.links.pushSpan(needle, next);
    return;
  }
  for (let nibble: u32 = 0; nibble < 16; nibble++) {
    if (allowsNibble(needle, index, nibble)) addKeys(set, needle, index + 1, key | (nibble << (4 * index)));
  }
}

/** The needles must stay where they are for as long as the set is used. */
export function createNeedleSet(needles: usize, count: u32): usize {
  const set = changetype<NeedleSet>(allocateZeroed(offsetof<NeedleSet>()));
  set.shuffles = allocateZeroed(NIBBLES * 16);
  set.heads = allocateZeroed(KEYS * 4);
  set.links = createVector();
  set.links.pushSpan(0, 0);
  for (let number: u32 = 0; number < count; number++) {
    const needle = needles + number * NEEDLE_BYTES;
    addKeys(set, needle, 0, 0);
    for (let lane: u32 = 0; lane < NIBBLES * 16; lane++) {
      if (!allowsNibble(needle, lane >> 4, lane & 15)) continue;
      store<u8>(set.shuffles + lane, byteAt(set.shuffles + lane) | (1 << (number & 7)));
    }
  }
  return changetype<usize>(set);
}

function keyAt(pointer: usize): u32 {
  const nibbles = load<u32>(pointer) & 0x0f0f0f0f;
  const pairs = nibbles | (nibbles >> 4);
  return (pairs & 0xff) | ((pairs >> 8) & 0xff00);
}

/** Whether some letters, and nothing else, lie between a blank and `pointer`, so that no word starts there. */
function isInsideWord(start: usize, pointer: usize): bool {
  let first = pointer;
  while (first > start && pointer - first < MAX_LETTERS_BEFORE && isAsciiLetter(byteAt(first - 1))) first--;
  return first < pointer && (first === start || byteAt(first - 1) === BLANK);
}

/** A letter continues a word, unless it starts a link that is glued to it: `http` or `pic.twitter.com`. */
function continuesWord(pointer: usize, end: usize): bool {
  const lower = byteAt(pointer) | CASE_BIT;
  return pointer < end && isAsciiLetter(lower) && lower !== LETTER_H && lower !== LETTER_P;
}

function hasNeedleAt(set: NeedleSet, pointer: usize, start: usize, end: usize): bool {
  for (let link = u32At(set.heads, keyAt(pointer)); link !== 0; link = load<u32>(set.links.data + link, 4)) {
    const needle = load<usize>(set.links.data + link);
    if (v128.any_true(v128.and(v128.xor(v128.load(pointer), v128.load(needle)), v128.load(needle, MASKS)))) continue;
    const after = pointer + load<u32>(needle, LENGTH);
    const flags = load<u32>(needle, FLAGS);
    if (after > end || (flags & ENDS_WORD && continuesWord(after, end))) continue;
    if (!(flags & STARTS_WORD && isInsideWord(start, pointer))) return true;
  }
  return false;
}

function groupsAt(pointer: usize, shuffle: v128, lowNibble: v128): v128 {
  return i8x16.swizzle(shuffle, v128.and(v128.load(pointer), lowNibble));
}

/** Writes to `rows` the numbers of the texts that hold a needle, and returns how many there are. */
export function listTextsWithNeedle(setPointer: usize, texts: usize, count: u32, rows: usize): u32 {
  const set = changetype<NeedleSet>(setPointer);
  const first = v128.load(set.shuffles);
  const second = v128.load(set.shuffles, 16);
  const third = v128.load(set.shuffles, 32);
  const fourth = v128.load(set.shuffles, 48);
  const lowNibble = v128.load(LOW_NIBBLES);
  let found: u32 = 0;
  for (let row: u32 = 0; row < count; row++) {
    const start = spanStart(texts, row);
    const end = spanEnd(texts, row);
    let isFound = false;
    for (let block = start; block < end && !isFound; block += 16) {
      const groups = v128.and(
        v128.and(groupsAt(block, first, lowNibble), groupsAt(block + 1, second, lowNibble)),
        v128.and(groupsAt(block + 2, third, lowNibble), groupsAt(block + 3, fourth, lowNibble)),
      );
      if (!v128.any_true(groups)) continue;
      for (let hits = i8x16.bitmask(i8x16.ne(groups, i8x16.splat(0))); hits !== 0 && !isFound; hits &= hits - 1) {
        isFound = inline.always(hasNeedleAt(set, block + ctz(hits), start, end));
      }
    }
    setU32(rows, found, row);
    found += <u32>isFound;
  }
  return found;
}

/**
 * Copies the texts to `room`, which has twice their size, and fills `replaced` with their spans. Each character outside
 * ASCII whose code is below `size` is replaced by its entry in `table`, or dropped if that is 0.
 */
export function replaceCharacters(
  texts: usize,
  count: u32,
  table: usize,
  size: u32,
  replaced: usize,
  room: usize,
): void {
  let out = room;
  for (let row: u32 = 0; row < count; row++) {
    const first = out;
    const end = spanEnd(texts, row);
    for (let pointer = spanStart(texts, row); pointer < end; ) {
      v128.store(out, v128.load(pointer));
      v128.store(out, v128.load(pointer, 16), 16);
      const others = i8x16.bitmask(v128.load(pointer)) | (i8x16.bitmask(v128.load(pointer, 16)) << 16);
      const plain = min<usize>(ctz(others), end - pointer);
      pointer += plain;
      out += plain;
      for (; pointer < end && byteAt(pointer) >= FIRST_NON_ASCII; pointer += characterWidth(pointer)) {
        const code = codePointAt(pointer);
        const replacement = code < size ? u32At(table, code) : code;
        if (replacement !== 0) out = writeCodePoint(out, replacement);
      }
    }
    setSpan(replaced, row, first, out);
  }
}
