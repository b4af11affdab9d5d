/*
 * The features of a user's classifier. They are part of format 1 of the model file, so they never change.
 *
 *   a feature's key:  | 30 bits of a hash | its kind: 2 bits |
 *
 * No kind is 0, so no key is.
 */
import { AT, byteAt, HASH } from '../core/bytes';
import { u32At } from '../core/memory';
import { characterWidth, codePointAt } from '../core/utf8';
import { createVector, Vector } from '../core/vector';
import { entryOf, ROLE_MASK, UNSPACED } from './tokens';

const TOKEN: u32 = 1;
const PAIR: u32 = 2;
const GRAM: u32 = 3;
const KIND_MASK: u32 = 3;

const MIN_GRAM: u32 = 2;
const MAX_GRAM: u32 = 5;
const MIN_UNSPACED_GRAM: u32 = 1;
const MAX_UNSPACED_GRAM: u32 = 3;
/** Stands before and after a word in its n-grams. */
const EDGE: u32 = 0x20;

const SEED: u32 = 0x811c9dc5;
const SPREAD: u32 = 0x9e3779b1;

const codes = createVector();

function extend(hash: u32, value: u32): u32 {
  const product = (hash ^ value) * SPREAD;
  return product ^ (product >> 15);
}

function keyOf(hash: u32, kind: u32): u32 {
  return ((hash * SPREAD) & ~KIND_MASK) | kind;
}

export function tokenKey(token: usize, end: usize): u32 {
  let hash = SEED;
  for (let pointer = token; pointer < end; pointer += characterWidth(pointer))
    hash = extend(hash, codePointAt(pointer));
  return keyOf(hash, TOKEN);
}

/** Takes the keys of two tokens. */
export function pairKey(first: u32, second: u32): u32 {
  return keyOf(extend(extend(SEED, first), second), PAIR);
}

function addGramsOfCodes(shortest: u32, longest: u32, keys: Vector): void {
  const list = codes.data;
  const count = codes.u32Count;
  let out = keys.reserve((count * longest) << 2);
  for (let start: u32 = 0; start < count; start++) {
    let hash = SEED;
    const sizes = min(longest, count - start);
    for (let size: u32 = 1; size <= sizes; size++) {
      hash = extend(hash, u32At(list, start + size - 1));
      store<u32>(out, keyOf(hash, GRAM));
      out += (<usize>(size >= shortest)) << 2;
    }
  }
  keys.length = out - keys.data;
}

/** Appends the keys of the token's character n-grams. A mention has none, and a hashtag those of its word. */
export function addGrams(alphabet: usize, token: usize, end: usize, keys: Vector): void {
  if (byteAt(token) === AT) return;
  const isUnspaced = (entryOf(alphabet, codePointAt(token)) & ROLE_MASK) === UNSPACED;
  codes.length = 0;
  if (!isUnspaced) codes.push(EDGE);
  for (let pointer = token + <usize>(byteAt(token) === HASH); pointer < end; pointer += characterWidth(pointer)) {
    codes.push(codePointAt(pointer));
  }
  if (isUnspaced) addGramsOfCodes(MIN_UNSPACED_GRAM, MAX_UNSPACED_GRAM, keys);
  else {
    codes.push(EDGE);
    addGramsOfCodes(MIN_GRAM, MAX_GRAM, keys);
  }
}
