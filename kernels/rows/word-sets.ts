/*
 * A post's set of words, as one text:
 *
 *   | a space, the word and a space, for each word without a code | a code for each other word |
 *
 * A code is the word's id, as three printable bytes. The words are sorted by these bytes, so equal sets give equal texts.
 */
import { BLANK } from '../core/bytes';
import { copyShort, setSpan, setU32, u32At } from '../core/memory';
import { createVector, Vector } from '../core/vector';
import { Dictionary } from '../tables/dictionary';

export const CODE_BYTES: usize = 3;
const DIGIT_BITS: u32 = 6;
const DIGIT_MASK: u32 = (1 << DIGIT_BITS) - 1;
const FIRST_DIGIT: u32 = BLANK + 1;

const tagBodies = createVector();
const joined = createVector();
const spelt = createVector();

/** The spans hold offsets until then, because the vector moves when it grows. */
function pointInto(vector: Vector, spans: usize, count: u32): void {
  for (let index: u32 = 0; index < count * 2; index++) setU32(spans, index, u32At(spans, index) + <u32>vector.data);
}

/** Fills `spans` with each hashtag without its sign, as a copy, because interning moves the dictionary's own bytes. */
export function spellTagBodies(dictionaryPointer: usize, tags: usize, count: u32, spans: usize): void {
  const dictionary = changetype<Dictionary>(dictionaryPointer);
  tagBodies.reset(0);
  for (let index: u32 = 0; index < count; index++) {
    const length = dictionary.tokenLength(u32At(tags, index)) - 1;
    copyShort(tagBodies.reserve(length), dictionary.tokenStart(u32At(tags, index)) + 1, length);
    setSpan(spans, index, tagBodies.length, tagBodies.length + length);
    tagBodies.length += length;
  }
  pointInto(tagBodies, spans, count);
}

function endBefore(ends: usize, index: u32): u32 {
  return index === 0 ? 0 : u32At(ends, index - 1);
}

function appendIds(ids: usize, start: u32, end: u32): void {
  const bytes = (<usize>(end - start)) << 2;
  copyShort(joined.reserve(bytes), ids + (start << 2), bytes);
  joined.length += bytes;
}

/**
 * Returns each post's words followed by those of its hashtags, and changes `ends` to match. `tagEnds` says where each
 * post's hashtags end, and `tagWordEnds` where each hashtag's words end.
 */
export function addTagWords(
  words: usize,
  ends: usize,
  posts: u32,
  tagEnds: usize,
  tagWords: usize,
  tagWordEnds: usize,
): usize {
  joined.reset(0);
  for (let post: u32 = 0, start: u32 = 0; post < posts; post++) {
    appendIds(words, start, u32At(ends, post));
    appendIds(tagWords, endBefore(tagWordEnds, endBefore(tagEnds, post)), endBefore(tagWordEnds, u32At(tagEnds, post)));
    start = u32At(ends, post);
    setU32(ends, post, joined.u32Count);
  }
  return joined.data;
}

/** Few words of a post lack a code, so an insertion sort will do. */
function sortBySpelling(dictionary: Dictionary, ids: usize, start: u32, end: u32): void {
  for (let next = start + 1; next < end; next++) {
    const id = u32At(ids, next);
    let place = next;
    for (; place > start && dictionary.compare(id, u32At(ids, place - 1)) < 0; place--) {
      setU32(ids, place, u32At(ids, place - 1));
    }
    setU32(ids, place, id);
  }
}

function spellSet(dictionary: Dictionary, codes: u32, ids: usize, start: u32, end: u32): void {
  let codedEnd = end;
  while (codedEnd > start && u32At(ids, codedEnd - 1) > codes) codedEnd--;
  sortBySpelling(dictionary, ids, codedEnd, end);
  for (let at = codedEnd; at < end; at++) {
    const length = dictionary.tokenLength(u32At(ids, at));
    const out = spelt.reserve(length + 2);
    store<u8>(out, BLANK);
    copyShort(out + 1, dictionary.tokenStart(u32At(ids, at)), length);
    store<u8>(out + 1 + length, BLANK);
    spelt.length += length + 2;
  }
  let out = spelt.reserve((codedEnd - start) * CODE_BYTES);
  for (let at = start; at < codedEnd; at++, out += CODE_BYTES) {
    const id = u32At(ids, at);
    store<u8>(out, FIRST_DIGIT + (id >> (2 * DIGIT_BITS)));
    store<u8>(out, FIRST_DIGIT + ((id >> DIGIT_BITS) & DIGIT_MASK), 1);
    store<u8>(out, FIRST_DIGIT + (id & DIGIT_MASK), 2);
  }
  spelt.length = out - spelt.data;
}

/**
 * Fills `spans` with each post's set, which lasts until the next call. It is empty if the post has fewer than `minWords`
 * ids. The ids must be ascending, and those up to `codes` are codes.
 */
export function spellSets(
  dictionary: usize,
  codes: u32,
  minWords: f64,
  ids: usize,
  ends: usize,
  posts: u32,
  spans: usize,
): void {
  spelt.reset(0);
  for (let post: u32 = 0; post < posts; post++) {
    const start = endBefore(ends, post);
    const end = u32At(ends, post);
    const offset = spelt.length;
    if (<f64>(end - start) >= minWords) spellSet(changetype<Dictionary>(dictionary), codes, ids, start, end);
    setSpan(spans, post, offset, spelt.length);
  }
  pointInto(spelt, spans, posts);
}
