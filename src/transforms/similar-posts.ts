// The stages that find copies, which `copies`, `distinct` and `coordination` share.

import { Components } from '../common/components.ts';
import { checkBoolean, checkInteger, invalidOption } from '../common/options.ts';
import { constant, mapStage, onceInRun } from '../engine/build/compose.ts';
import { exchange, rowsOfTokens, sortedRows } from '../engine/build/exchanges.ts';
import { sumTuples } from '../engine/build/scans.ts';
import { sideInput } from '../engine/plan/side-inputs.ts';
import type { DatasetPlan, RowsStage, Stage } from '../engine/plan/stages.ts';
import type { POSTS_BY_GROUP } from '../operators/keyed/copy-groups.ts';
import { POSTS_BY_SET, type pairSimilarSets } from '../operators/keyed/copy-pairs.ts';
import type { WordSetSpec } from '../text/word-sets.ts';
import { POSITION, withPositions } from './positions.ts';
import { selectRetweets } from './retweets.ts';

export interface SimilarityOptions {
  /** The minimum Jaccard index of two posts' sets of words: above 0 and at most 1. The default is 0.8. */
  readonly similarity?: number;
  /** Posts with fewer distinct words than this are nobody's copy. The default is 5. */
  readonly minWords?: number;
  /** Retweets are left out unless this is true. */
  readonly includeRetweets?: boolean;
}

export const SIMILARITY_OPTIONS = ['similarity', 'minWords', 'includeRetweets'] as const;

/** The fields of the posts that their rows carry, where the files have them. */
export type CarriedField = 'date' | 'author' | 'id' | 'text';

/** Each task holds the vocabulary, and a code has 18 bits. Words beyond it are spelt out in the sets, which is slower but as exact. */
const MAX_VOCABULARY = 200_000;

export function checkSimilarity({
  similarity = 0.8,
  minWords = 5,
  includeRetweets = false,
}: SimilarityOptions): Required<SimilarityOptions> {
  if (!(typeof similarity === 'number' && similarity > 0 && similarity <= 1)) {
    throw invalidOption('similarity', 'a number above 0 and at most 1', similarity);
  }
  return {
    similarity,
    minWords: checkInteger('minWords', minWords, 1),
    includeRetweets: checkBoolean('includeRetweets', includeRetweets),
  };
}

/** The words that occur more than once in a sample, with the rarest first. They make the search fast, and change no result. */
function vocabularyOf(dataset: DatasetPlan, limit: number): Stage<string[]> {
  const sink = { kind: 'histogram', extractor: { kind: 'set-words' }, width: 1 } as const;
  const common = sumTuples({ name: 'vocabulary', dataset, sink, reads: ['text'] }, { leading: 0, limit, minSum: 2 });
  return onceInRun(
    mapStage(common, async (stream) => {
      const words: string[] = [];
      for await (const tuples of stream) for (const { tokens } of tuples) words.push(tokens[0]!);
      return words.reverse();
    }),
  );
}

export interface SimilarPosts {
  /** Every pair of similar posts. */
  pairs(): RowsStage<typeof pairSimilarSets.output.columns>;
  /** The posts that have a copy, by group. A group is a connected component of the pairs. */
  members(): RowsStage<typeof POSTS_BY_GROUP.columns>;
}

export function similarPosts(
  posts: DatasetPlan,
  options: SimilarityOptions,
  carried: readonly CarriedField[],
  maxVocabulary = MAX_VOCABULARY,
): SimilarPosts {
  const { similarity, minWords, includeRetweets } = checkSimilarity(options);
  const eligible = (dataset: DatasetPlan): DatasetPlan => (includeRetweets ? dataset : selectRetweets(dataset, false));
  const vocabulary = vocabularyOf(eligible(posts), maxVocabulary);
  const extractor = mapStage(
    vocabulary,
    (words): WordSetSpec => ({ kind: 'word-set', vocabulary: sideInput(words), minWords }),
  );
  const ifCarried = <Source>(field: CarriedField, source: Source): Source | null =>
    carried.includes(field) ? source : null;
  const rows = rowsOfTokens(
    eligible(withPositions(posts)),
    { name: 'word-sets', extractor: { from: extractor }, reads: ['text'] },
    POSTS_BY_SET,
    {
      post: POSITION,
      time: ifCarried('date', 'date'),
      account: ifCarried('author', { kind: 'handle', role: 'author', prefix: '' } as const),
      id: ifCarried('id', 'id'),
      text: ifCarried('text', 'text'),
    },
    { optional: ['date', 'author', 'id'] },
  );

  const findPairs = (everyPair: boolean): ReturnType<SimilarPosts['pairs']> => {
    const pairing = constant({ similarity, everyPair });
    return exchange(exchange(rows, 'indexPrefixes', pairing), 'pairSimilarSets', pairing);
  };

  return {
    pairs: () => findPairs(true),
    members() {
      const groups = mapStage(sortedRows(findPairs(false), 0), async (links) => {
        const sets = new Components<number>();
        for await (const chunk of links) for (const { earlier, later } of chunk) sets.link(earlier, later);
        return { groups: sideInput(new Map(sets.names.map((post, node) => [post, sets.names[sets.rootOf(node)]!]))) };
      });
      return exchange(rows, 'assignCopyGroups', groups);
    },
  };
}
