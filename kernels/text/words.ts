import { BLANK, byteAt, isAsciiLower, lanesEqual, NUL } from '../core/bytes';
import { allocateZeroed, SPAN_BYTES, setU32, spanEnd, spanStart, u32At } from '../core/memory';
import { characterWidth, holdsLetter } from '../core/utf8';
import { createVector, Vector } from '../core/vector';
import { Dictionary } from '../tables/dictionary';
import { splitElisions } from './elisions';
import { foldWords } from './fold';

const ONE_BLANK = memory.data<u8>([<u8>BLANK]);

/** The words of this many posts are interned together, so that the dictionary's cache misses overlap. */
const GROUP_POSTS: u32 = 16;

const foldedTexts = allocateZeroed(GROUP_POSTS * offsetof<Vector>());
const runs = createVector();
const elisionParts = createVector();
const words = createVector();
const characters = createVector();

function zeroBits(pointer: usize): u64 {
  return <u64>i8x16.bitmask(lanesEqual(v128.load(pointer), NUL));
}

/**
 * Fills `spans` with the runs of non-zero bytes in a folded text. Each edge is in turn a start or an end, which is the
 * layout of spans.
 */
function findRuns(text: Vector, spans: Vector): void {
  const end = text.data + text.length;
  for (let offset: usize = 0; offset < 64; offset += 16) v128.store(end + offset, i8x16.splat(0));
  let out = spans.reset((text.length / 2 + 1) * SPAN_BYTES);
  let carry: u64 = 0;
  for (let block = text.data; block <= end; block += 64) {
    const inWord = ~(
      zeroBits(block) |
      (zeroBits(block + 16) << 16) |
      (zeroBits(block + 32) << 32) |
      (zeroBits(block + 48) << 48)
    );
    let edges = inWord ^ ((inWord << 1) | carry);
    carry = inWord >> 63;
    const next = out + ((<usize>popcnt(edges)) << 2);
    // This always writes eight edges, even if fewer are left, which makes the loop's branch easier to predict.
    for (; out < next; out += 32) {
      for (let offset: usize = 0; offset < 32; offset += 4) {
        store<usize>(out + offset, block + <usize>ctz(edges));
        edges &= edges - 1;
      }
    }
    out = next;
  }
  spans.length = out - spans.data;
}

/** Returns the spans of a post's runs, split after elisions. They point into a text that lasts for `GROUP_POSTS` posts. */
function splitPost(dictionary: Dictionary, texts: usize, post: u32, rules: usize, stopWords: u32, listed: u32): Vector {
  const folded = changetype<Vector>(foldedTexts + (post % GROUP_POSTS) * offsetof<Vector>());
  const hasApostrophe = foldWords(spanStart(texts, post), spanEnd(texts, post), byteAt(rules + post), folded);
  findRuns(folded, runs);
  if (!hasApostrophe || listed === 0) return runs;
  splitElisions(dictionary, stopWords, listed, runs, elisionParts);
  return elisionParts;
}

/** Adds a post's runs to `words`. Unless `keepsNumbers` is set, it drops those without a letter. */
function keepWords(postRuns: Vector, keepsNumbers: bool): void {
  let out = words.reserve(postRuns.length);
  for (let span = postRuns.data, last = span + postRuns.length; span < last; span += SPAN_BYTES) {
    const start = spanStart(span, 0);
    if (!isAsciiLower(byteAt(start)) && !keepsNumbers && !holdsLetter(start, spanEnd(span, 0))) continue;
    store<u64>(out, load<u64>(span));
    out += SPAN_BYTES;
  }
  words.length = out - words.data;
}

/** Interns `words`, and drops the stop words. Each post's end turns from an index in `words` into one in the result. */
function internWords(dictionary: Dictionary, ends: usize, posts: u32, stopWords: u32): void {
  const ids = dictionary.extracted.reserve(words.spanCount << 2);
  dictionary.internAll(words.data, words.spanCount, ids);
  let kept: u32 = 0;
  for (let post: u32 = 0, index: u32 = 0; post < posts; post++) {
    const end = u32At(ends, post);
    if (stopWords === 0) kept = index = end;
    for (; index < end; index++) {
      const id = u32At(ids, index);
      setU32(ids, kept, id);
      kept += <u32>(id > stopWords);
    }
    setU32(ends, post, dictionary.extracted.u32Count + kept);
  }
  dictionary.extracted.length += kept << 2;
}

/** Extracts the words and, with `keepsNumbers`, the runs without a letter. `extractWords` explains the rest. */
export function extractRuns(
  dictionary: Dictionary,
  texts: usize,
  posts: u32,
  ends: usize,
  rules: usize,
  stopWords: u32,
  listed: u32,
  keepsNumbers: bool,
): usize {
  dictionary.extracted.reset(0);
  for (let first: u32 = 0; first < posts; first += GROUP_POSTS) {
    const end = min(first + GROUP_POSTS, posts);
    words.reset(0);
    for (let post = first; post < end; post++) {
      keepWords(splitPost(dictionary, texts, post, rules, stopWords, listed), keepsNumbers);
      setU32(ends, post, words.spanCount);
    }
    internWords(dictionary, ends + (first << 2), end - first, stopWords);
  }
  return dictionary.extracted.data;
}

function internCharacters(dictionary: Dictionary, stopWords: u32): void {
  characters.reset(0);
  for (let index: u32 = 0, count = words.spanCount; index < count; index++) {
    const start = spanStart(words.data, index);
    const end = spanEnd(words.data, index);
    if (stopWords > 0 && dictionary.intern(start, end - start) <= stopWords) continue;
    if (characters.length > 0) characters.pushSpan(ONE_BLANK, ONE_BLANK + 1);
    for (let pointer = start; pointer < end; pointer += characterWidth(pointer)) {
      characters.pushSpan(pointer, pointer + characterWidth(pointer));
    }
  }
  const count = characters.spanCount;
  dictionary.internAll(characters.data, count, dictionary.extracted.reserve(count << 2));
  dictionary.extracted.length += count << 2;
}

/**
 * Extracts words or, with `asCharacters`, the characters of the words joined by blanks.
 * The dictionary's first `stopWords` tokens are the words to drop. Words are split after the elisions that are among
 * its first `listed` tokens, so an elision that is also a stop word is dropped.
 */
export function extractWords(
  dictionaryPointer: usize,
  texts: usize,
  posts: u32,
  ends: usize,
  rules: usize,
  stopWords: u32,
  listed: u32,
  asCharacters: bool,
): usize {
  const dictionary = changetype<Dictionary>(dictionaryPointer);
  if (!asCharacters) return extractRuns(dictionary, texts, posts, ends, rules, stopWords, listed, false);
  dictionary.extracted.reset(0);
  for (let post: u32 = 0; post < posts; post++) {
    words.reset(0);
    keepWords(splitPost(dictionary, texts, post, rules, stopWords, listed), false);
    internCharacters(dictionary, stopWords);
    setU32(ends, post, dictionary.extracted.u32Count);
  }
  return dictionary.extracted.data;
}
