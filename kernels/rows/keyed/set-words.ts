// Reads a set of words as it stands in a row. `../word-sets.ts` describes its bytes, and a row adds 1 to each.
import { BLANK, byteAt } from '../../core/bytes';
import { CODE_BYTES } from '../word-sets';

const ENCODED_BLANK = BLANK + 1;
/** Keeps a product such as 0.7 × 10 from being rounded up past a whole number. */
const ROUNDING_SLACK: f64 = 1e-9;

export function isSpeltOut(word: usize): bool {
  return byteAt(word) === ENCODED_BLANK;
}

export function nextWord(word: usize): usize {
  if (!isSpeltOut(word)) return word + CODE_BYTES;
  let end = word + 1;
  while (byteAt(end) !== ENCODED_BLANK) end++;
  return end + 1;
}

export function skipWords(word: usize, count: i32): usize {
  for (; count > 0; count--) word = nextWord(word);
  return word;
}

/** `end` is where the column after the set starts. */
export function countWords(word: usize, end: usize): i32 {
  let count = 0;
  for (; isSpeltOut(word); word = nextWord(word)) count++;
  return count + <i32>((end - 1 - word) / CODE_BYTES);
}

/** The fewest words that a set must share with any similar set. */
export function minOverlap(size: i32, similarity: f64): i32 {
  return <i32>Math.ceil(size * similarity - ROUNDING_SLACK);
}
