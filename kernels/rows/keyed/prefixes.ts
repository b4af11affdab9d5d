/*
 * Writes each set under each word of its prefix. `similar-sets.ts` describes the method.
 *
 *   reads:   | set | post | time | account | id | text |
 *   writes:  | word | size | post | the words after it | the words before it | id |
 */
import { afterText, NUMBER_BYTES } from '../layout';
import { endRow, endText, isBlockFull, startRow, writeColumns, writeNumber } from '../writer';
import { key, setHandlers, startRefusal } from './operator';
import { countWords, minOverlap, nextWord, skipWords } from './set-words';

let similarity: f64 = 0;
let listsEveryPair = false;
let maxPairs: f64 = 0;

/** How many earlier posts have the same set. */
let equalPosts: f64 = 0;
let position = 0;

export function refusePairsOf(id: usize): bool {
  startRefusal();
  writeColumns(id, afterText(id));
  endRow();
  return false;
}

function addPost(post: usize, _end: usize): bool {
  if (equalPosts > 0 && !listsEveryPair) return true;
  const id = afterText(post + 2 * NUMBER_BYTES);
  if ((equalPosts * (equalPosts + 1)) / 2 > maxPairs) return refusePairsOf(id);
  const setEnd = key.data + key.length;
  const size = countWords(key.data, setEnd);
  const last = size - max(minOverlap(size, similarity), 1);
  for (let word = skipWords(key.data, position); position <= last; position++, word = nextWord(word)) {
    if (isBlockFull()) return false;
    startRow();
    writeColumns(word, nextWord(word));
    endText();
    writeNumber(size);
    writeColumns(post, post + NUMBER_BYTES);
    writeColumns(nextWord(word), setEnd);
    if (listsEveryPair) writeColumns(key.data, word);
    endText();
    if (listsEveryPair) writeColumns(id, afterText(id));
    else endText();
    endRow();
  }
  position = 0;
  equalPosts++;
  return true;
}

function endSet(): bool {
  equalPosts = 0;
  return true;
}

export function startIndexingPrefixes(minimum: f64, everyPair: bool, pairLimit: f64): void {
  similarity = minimum;
  listsEveryPair = everyPair;
  maxPairs = pairLimit;
  setHandlers(addPost, endSet);
}
