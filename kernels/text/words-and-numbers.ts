// The tokens that a search for `covid-19` sees. Counting leaves the numbers out.
import { Dictionary } from '../tables/dictionary';
import { extractRuns } from './words';

/** Like `extractWords`, with the dictionary's first `elisions` tokens as its list, but it keeps runs without a letter. */
export function extractWordsAndNumbers(
  dictionary: usize,
  texts: usize,
  posts: u32,
  ends: usize,
  rules: usize,
  elisions: u32,
): usize {
  return extractRuns(changetype<Dictionary>(dictionary), texts, posts, ends, rules, 0, elisions, true);
}
