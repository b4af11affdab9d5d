import { Dictionary } from '../tables/dictionary';

export { extractAsciiWords } from './ascii-words';
export { createLinearModel, forgetTokenSums, listFeatures, sumWeights } from './linear-model';
export { extractScoredTokens, packTexts } from './tokens';
export { forgetProfiles } from './units';

export function totalTokenBytes(dictionary: usize): usize {
  return changetype<Dictionary>(dictionary).bytes.length;
}
