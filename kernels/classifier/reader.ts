/*
 * Reads a group of posts at a time, so that each loop is long enough for its cache misses to overlap. Training and
 * classifying both start from what this leaves in `distinct` and `pairs`.
 */
import { allocateZeroed, SPAN_BYTES, setSpan, setU32, spanEnd, spanStart, u32At } from '../core/memory';
import { createVector, Vector } from '../core/vector';
import { addGrams, pairKey } from './features';
import { createTokenRecords, KEY_OFFSET, POST_OFFSET, TokenRecords } from './token-records';
import { addTokens, hasUsualAscii, startTokens, tokens } from './tokens';

/** When a limit is reached, the tokens and their records are forgotten. No result depends on these limits. */
const MAX_RECORD_BYTES: usize = 15_000_000;
const MAX_TOKEN_BYTES: usize = 1 << 23;
/** A group ends with the post that takes its text past this size. */
const GROUP_BYTES: usize = 4096;

/** The addresses of the records of each post's tokens, each once. */
export const distinct = createVector();
/** The keys of each post's neighbouring tokens, unless the post has had both of them before. */
export const pairs = createVector();
/** For each post, the addresses at which its parts of `distinct` and of `pairs` end, in the layout of a span. */
export const postEnds = createVector();
const tokenEnds = createVector();
const listed = createVector();

@unmanaged
export class Reader {
  alphabet: usize;
  known: TokenRecords;
  /** The offset of the first record that the latest group has added. */
  firstNew: usize;
  post: u32;
  /** Whether the alphabet treats ASCII as `addTokens` can assume. */
  hasUsualAscii: bool;

  addFeaturesOf(record: usize, keys: Vector): void {
    keys.push(load<u32>(record, KEY_OFFSET));
    addGrams(this.alphabet, this.known.tokenStart(record), this.known.tokenEnd(record), keys);
  }

  /** Reads the first of the texts, and returns how many that is. */
  read(texts: usize, available: u32): u32 {
    const known = this.known;
    if (known.records.length > MAX_RECORD_BYTES || known.longTokens.length > MAX_TOKEN_BYTES) {
      known.clear();
      this.post = 0;
    }
    let posts: u32 = 0;
    let bytes: usize = 0;
    for (; posts < available && bytes < GROUP_BYTES; posts++) bytes += spanEnd(texts, posts) - spanStart(texts, posts);
    startTokens(bytes);
    const ends = tokenEnds.reset(posts << 2);
    for (let post: u32 = 0; post < posts; post++) {
      addTokens(this.alphabet, this.hasUsualAscii, spanStart(texts, post), spanEnd(texts, post));
      setU32(ends, post, tokens.spanCount);
    }
    this.firstNew = known.records.length;
    known.findAll(tokens.data, tokens.spanCount, distinct.reset(tokens.spanCount << 2));
    this.listEachOnce(posts);
    return posts;
  }

  /** `distinct` starts with the offset of every token's record, and is rewritten in place. */
  private listEachOnce(posts: u32): void {
    const records = this.known.records.data;
    const offsets = distinct.data;
    const ends = postEnds.reset(posts * SPAN_BYTES);
    let nextRecord = offsets;
    let nextPair = pairs.reset(tokens.spanCount << 2);
    let index: u32 = 0;
    for (let at: u32 = 0; at < posts; at++) {
      const post = ++this.post;
      const end = u32At(tokenEnds.data, at);
      let previous: u32 = 0;
      let wasNew: u32 = 0;
      for (let hasPrevious: u32 = 0; index < end; index++, hasPrevious = 1) {
        const record = records + u32At(offsets, index);
        const key = load<u32>(record, KEY_OFFSET);
        const isNew = <u32>(load<u32>(record, POST_OFFSET) !== post);
        store<u32>(record, post, POST_OFFSET);
        store<usize>(nextRecord, record);
        nextRecord += isNew << 2;
        store<u32>(nextPair, pairKey(previous, key));
        nextPair += ((isNew | wasNew) & hasPrevious) << 2;
        previous = key;
        wasNew = isNew;
      }
      setSpan(ends, at, nextRecord, nextPair);
    }
    distinct.length = nextRecord - offsets;
    pairs.length = nextPair - pairs.data;
  }
}

/** The alphabet must outlast the reader. `lanes` is a multiple of 4, and is 0 for training. */
export function createClassifierReader(alphabet: usize, lanes: u32): usize {
  const reader = changetype<Reader>(allocateZeroed(offsetof<Reader>()));
  reader.alphabet = alphabet;
  reader.hasUsualAscii = hasUsualAscii(alphabet);
  reader.known = createTokenRecords(lanes);
  return changetype<usize>(reader);
}

/**
 * Training uses this. It returns an array: the number of the post's features, the number of its tokens, where the spans
 * of those tokens are, and the features' keys.
 */
export function listClassifierFeatures(readerPointer: usize, texts: usize, post: u32): usize {
  const reader = changetype<Reader>(readerPointer);
  reader.read(texts + post * SPAN_BYTES, 1);
  listed.length = 0;
  listed.push(0);
  listed.push(tokens.spanCount);
  listed.push(<u32>tokens.data);
  for (let index: u32 = 0; index < distinct.u32Count; index++)
    reader.addFeaturesOf(u32At(distinct.data, index), listed);
  for (let index: u32 = 0; index < pairs.u32Count; index++) listed.push(u32At(pairs.data, index));
  setU32(listed.data, 0, listed.u32Count - 3);
  return listed.data;
}
