import { setSpan } from '../core/memory';
import { Dictionary } from '../tables/dictionary';

export { extractAsciiWords } from './ascii-words';
export { createLinearModel, forgetTokenSums, listFeatures, sumWeights } from './linear-model';
export { extractScoredTokens, packTexts } from './tokens';
export { forgetProfiles } from './units';

/** Writes where a token's bytes are. They may move when the dictionary grows. */
export function locateToken(dictionaryPointer: usize, id: u32, span: usize): void {
  const dictionary = changetype<Dictionary>(dictionaryPointer);
  setSpan(span, 0, dictionary.tokenStart(id), dictionary.tokenStart(id) + dictionary.tokenLength(id));
}

export function totalTokenBytes(dictionary: usize): usize {
  return changetype<Dictionary>(dictionary).bytes.length;
}
