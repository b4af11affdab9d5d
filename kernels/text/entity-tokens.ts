import { AT, HASH, lowerAsciiLanes } from '../core/bytes';
import { lowerCase } from '../core/host';
import { setU32, spanEnd, spanStart } from '../core/memory';
import { characterWidth, codePointAt, lowerCodePoint, propertiesOf, writeCodePoint } from '../core/utf8';
import { createVector } from '../core/vector';
import { IRREGULAR_CASE } from '../generated/unicode';
import { Dictionary } from '../tables/dictionary';
import { findHashtags } from './hashtags';
import { findMentions } from './mentions';

const found = createVector();
const token = createVector();

function lowerUnicode(start: usize, end: usize, out: usize): usize {
  let next = out;
  for (let pointer = start; pointer < end; pointer += characterWidth(pointer)) {
    const code = codePointAt(pointer);
    const properties = propertiesOf(code);
    if (properties & IRREGULAR_CASE) return lowerCase(start, end, out);
    next = writeCodePoint(next, lowerCodePoint(code, properties));
  }
  return next - out;
}

/** Writes the text in lower case, which can be half as long again, and returns its length. */
function lower(start: usize, end: usize, out: usize): usize {
  const length = end - start;
  for (let offset: usize = 0; offset < length; offset += 16) {
    const bytes = v128.load(start + offset);
    const nonAscii = i8x16.bitmask(bytes);
    if (nonAscii !== 0 && offset + ctz(nonAscii) < length) return lowerUnicode(start, end, out);
    v128.store(out + offset, lowerAsciiLanes(bytes));
  }
  return length;
}

function internFound(dictionary: Dictionary, sign: u32): void {
  for (let index: u32 = 0; index < found.spanCount; index++) {
    const start = spanStart(found.data, index);
    const end = spanEnd(found.data, index);
    const out = token.reset((end - start) * 2);
    store<u8>(out, sign);
    dictionary.extracted.push(dictionary.intern(out, 1 + lower(start + characterWidth(start), end, out + 1)));
  }
}

/** Like every extractor, returns the token ids of all posts in a row, and fills `ends` with where each post's end. */
export function extractHashtags(dictionaryPointer: usize, texts: usize, posts: u32, ends: usize): usize {
  const dictionary = changetype<Dictionary>(dictionaryPointer);
  dictionary.extracted.reset(0);
  for (let post: u32 = 0; post < posts; post++) {
    findHashtags(spanStart(texts, post), spanEnd(texts, post), found);
    internFound(dictionary, HASH);
    setU32(ends, post, dictionary.extracted.u32Count);
  }
  return dictionary.extracted.data;
}

export function extractMentions(
  dictionaryPointer: usize,
  texts: usize,
  posts: u32,
  ends: usize,
  wholeHandles: bool,
): usize {
  const dictionary = changetype<Dictionary>(dictionaryPointer);
  dictionary.extracted.reset(0);
  for (let post: u32 = 0; post < posts; post++) {
    findMentions(spanStart(texts, post), spanEnd(texts, post), wholeHandles, found);
    internFound(dictionary, AT);
    setU32(ends, post, dictionary.extracted.u32Count);
  }
  return dictionary.extracted.data;
}
