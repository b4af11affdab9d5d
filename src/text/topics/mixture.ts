// A mixture of multinomials: each topic is a distribution of words, and all the words of a post come from one topic.
import { postCountOf, type WordLists } from './word-lists.ts';

export interface Mixture {
  /** For each topic, the logarithm of its share of the posts. */
  readonly logPriors: Float32Array;
  /** At `word * topics + topic`, the logarithm of the word's probability in the topic, times the word's weight. */
  readonly logWeights: Float32Array;
}

/**
 * Fills `scores` with the log-likelihood of each topic for the words from `start` to `end`, and returns the best topic.
 * The sums run in the order of the words, so a post gets the same topic in any batch and on any worker.
 */
export function scoreTopics(
  { logPriors, logWeights }: Mixture,
  words: Uint32Array,
  start: number,
  end: number,
  scores: Float64Array,
): number {
  const topics = logPriors.length;
  for (let topic = 0; topic < topics; topic++) scores[topic] = logPriors[topic]!;
  for (let at = start; at < end; at++) {
    const row = words[at]! * topics;
    for (let topic = 0; topic < topics; topic++) scores[topic]! += logWeights[row + topic]!;
  }
  let best = 0;
  for (let topic = 1; topic < topics; topic++) if (scores[topic]! > scores[best]!) best = topic;
  return best;
}

export function likeliestTopics(mixture: Mixture, posts: WordLists): Int32Array {
  const scores = new Float64Array(mixture.logPriors.length);
  return new Int32Array(postCountOf(posts)).map((_, post) =>
    scoreTopics(mixture, posts.words, posts.starts[post]!, posts.starts[post + 1]!, scores),
  );
}

/** Keeps only these topics, in this order. */
export function withOnlyTopics({ logPriors, logWeights }: Mixture, kept: readonly number[]): Mixture {
  const weightAt = (_: number, at: number): number =>
    logWeights[Math.floor(at / kept.length) * logPriors.length + kept[at % kept.length]!]!;
  return {
    logPriors: Float32Array.from(kept, (topic) => logPriors[topic]!),
    logWeights: new Float32Array((logWeights.length / logPriors.length) * kept.length).map(weightAt),
  };
}
