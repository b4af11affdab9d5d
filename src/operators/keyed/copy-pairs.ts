// Finds the pairs of posts whose sets of words are similar. `kernels/rows/keyed/similar-sets.ts` describes the method.
import { WhistlerError } from '../../common/errors.ts';
import { formatCount, quoted } from '../../common/wording.ts';
import { rowLayout } from '../rows/layout.ts';
import { kernelOperator, refusalOf } from './kernel-operator.ts';

/** `post` is the post's position, which follows the order of the files. */
export const POSTS_BY_SET = rowLayout(
  { set: 'text', post: 'number', time: 'number', account: 'text', id: 'text', text: 'text' },
  ['set'],
);
/** `after` and `before` are the set's words on each side of `word`. `before` and `id` are empty unless every pair is wanted. */
const SETS_BY_WORD = rowLayout(
  { word: 'text', size: 'number', post: 'number', after: 'text', before: 'text', id: 'text' },
  ['word'],
);
const PAIRS = rowLayout(
  { earlier: 'number', later: 'number', similarity: 'number', source: 'text', target: 'text' },
  [],
);

/** Ten thousand posts that all resemble each other make this many pairs. */
const MAX_PAIRS = 50_000_000;

export interface PairOptions {
  readonly similarity: number;
  /**
   * False if only the groups matter. Equal sets then count as one, under their first post, most pairs are skipped,
   * and a pair's similarity may be too low.
   */
  readonly everyPair: boolean;
}

const tooManyPairs = refusalOf({ id: 'text' }, ({ id }) => {
  const message = `The post with the id ${quoted(id)} has so many copies that they make over ${formatCount(MAX_PAIRS)} pairs, the limit. List the groups instead, or first drop the posts with equal texts (--distinct text).`;
  return new WhistlerError('LIMIT_EXCEEDED', message);
});

/** Writes each set under each word of its prefix. */
export const indexPrefixes = kernelOperator({
  input: POSTS_BY_SET,
  output: SETS_BY_WORD,
  refusal: tooManyPairs,
  startKernel: (exports, { similarity, everyPair }: PairOptions) =>
    exports.startIndexingPrefixes(similarity, everyPair, MAX_PAIRS),
});

export const pairSimilarSets = kernelOperator({
  input: SETS_BY_WORD,
  output: PAIRS,
  refusal: tooManyPairs,
  tooLarge: () =>
    'More texts have one of their rarest words in common than fit in memory. Raise the similarity, or select fewer posts.',
  startKernel: (exports, { similarity, everyPair }: PairOptions) =>
    exports.startPairingSets(similarity, everyPair, MAX_PAIRS),
});
