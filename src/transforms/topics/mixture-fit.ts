// Fits a mixture of multinomials by leave-one-out expectation-maximisation (EM). In plain EM, a post's own rare words
// hold it in the topic where it started, so here each post is judged by the words of the other posts alone.
import { type Mixture, scoreTopics } from '../../text/topics/mixture.ts';
import { inverseDocumentFrequencies, postCountOf, postsPerWord, type WordLists } from '../../text/topics/word-lists.ts';

const SMOOTHING = 0.1;
/** This share of each topic is the words of the whole sample, so that one stray word cannot rule a topic out. */
const BACKGROUND_SHARE = 0.5;
/** A topic that is this much less likely than a post's best gets no part of the post, which saves most of the work. */
const NEGLIGIBLE_LOG_ODDS = Math.log(1e-3);
/** A topic whose sure posts fall below this share of its first size is about to vanish, so it gets its first posts back. */
const MIN_KEPT_SHARE = 0.1;

/** Less is known of a rare word's topics, so a word's weight is 1 over the root of its IDF, scaled to a mean of 1. */
function weighWords(posts: WordLists, vocabularySize: number): { weights: Float64Array; background: Float64Array } {
  const held = postsPerWord(posts, vocabularySize);
  const rarities = inverseDocumentFrequencies(posts, vocabularySize).map(Math.sqrt);
  const total = rarities.reduce((sum, rarity, word) => sum + held[word]! / rarity, 0);
  return {
    weights: rarities.map((rarity) => posts.words.length / total / rarity),
    background: rarities.map((rarity, word) => held[word]! / rarity / total),
  };
}

/** Turns log-likelihoods into probabilities that add up to 1. */
function toShares(scores: Float64Array): void {
  let [highest, sum] = [Number.NEGATIVE_INFINITY, 0];
  for (let topic = 0; topic < scores.length; topic++) highest = Math.max(highest, scores[topic]!);
  for (let topic = 0; topic < scores.length; topic++) {
    const logOdds = scores[topic]! - highest;
    scores[topic] = logOdds < NEGLIGIBLE_LOG_ODDS ? 0 : Math.exp(logOdds);
    sum += scores[topic]!;
  }
  for (let topic = 0; topic < scores.length; topic++) scores[topic]! /= sum;
}

export class MixtureFit {
  readonly mixture: Mixture;
  readonly #posts: WordLists;
  readonly #clusters: Int32Array;
  readonly #topics: number;
  readonly #weights: Float64Array;
  /** Each word's share of the weighted uses of all words. */
  readonly #background: Float64Array;
  /** At `post * topics + topic`, the part of the post that belongs to the topic. */
  readonly #parts: Float32Array;
  /** At `word * topics + topic`, the word's weighted and smoothed uses in the topic. */
  readonly #uses: Float32Array;
  /** For each topic, the sum of its uses. */
  readonly #totals: Float64Array;

  /** At first, each post belongs wholly to its cluster. No post may have a word twice. */
  constructor(posts: WordLists, vocabularySize: number, clusters: Int32Array, topics: number) {
    const { weights, background } = weighWords(posts, vocabularySize);
    this.#posts = posts;
    this.#clusters = clusters;
    this.#topics = topics;
    this.#weights = weights;
    this.#background = background;
    this.#parts = new Float32Array(clusters.length * topics);
    this.#uses = new Float32Array(vocabularySize * topics);
    this.#totals = new Float64Array(topics);
    this.mixture = { logPriors: new Float32Array(topics), logWeights: new Float32Array(vocabularySize * topics) };
    for (const [post, cluster] of clusters.entries()) this.#parts[post * topics + cluster] = 1;
    this.#estimate();
  }

  /** One pass, which changes `mixture` in place. */
  refine(): void {
    const { words, starts } = this.#posts;
    const scores = new Float64Array(this.#topics);
    for (let post = 0; post < starts.length - 1; post++) {
      scoreTopics(this.mixture, words, starts[post]!, starts[post + 1]!, scores);
      this.#leaveOut(post, scores);
      toShares(scores);
      this.#parts.set(scores, post * scores.length);
    }
    this.#restoreVanishing();
    this.#estimate();
  }

  #restoreVanishing(): void {
    const [parts, clusters, topics] = [this.#parts, this.#clusters, this.#topics];
    const spare = new Float64Array(topics);
    for (let post = 0; post < clusters.length; post++) {
      spare[clusters[post]!]! -= MIN_KEPT_SHARE;
      for (let topic = 0; topic < topics; topic++) if (parts[post * topics + topic]! > 0.5) spare[topic]!++;
    }
    for (const [post, cluster] of clusters.entries()) {
      if (spare[cluster]! < 0) parts.fill(0, post * topics, (post + 1) * topics)[post * topics + cluster] = 1;
    }
    // The posts that went back may have been all that another topic had.
    if (spare.some((posts) => posts < 0)) this.#restoreVanishing();
  }

  #weightOfPost(post: number): number {
    const { words, starts } = this.#posts;
    let weight = 0;
    for (let at = starts[post]!; at < starts[post + 1]!; at++) weight += this.#weights[words[at]!]!;
    return weight;
  }

  #logWeight(word: number, shareOfTopic: number): number {
    const probability = (1 - BACKGROUND_SHARE) * shareOfTopic + BACKGROUND_SHARE * this.#background[word]!;
    return this.#weights[word]! * Math.log(probability);
  }

  /** Scores again the topics that have a part of the post, without that part. */
  #leaveOut(post: number, scores: Float64Array): void {
    const { words, starts } = this.#posts;
    const topics = this.#topics;
    const weight = this.#weightOfPost(post);
    for (let topic = 0; topic < topics; topic++) {
      const part = this.#parts[post * topics + topic]!;
      if (part === 0) continue;
      const total = this.#totals[topic]! - part * weight;
      let score = this.mixture.logPriors[topic]!;
      for (let at = starts[post]!; at < starts[post + 1]!; at++) {
        const word = words[at]!;
        score += this.#logWeight(word, (this.#uses[word * topics + topic]! - part * this.#weights[word]!) / total);
      }
      scores[topic] = score;
    }
  }

  /** The M step. */
  #estimate(): void {
    const { words, starts } = this.#posts;
    const { logPriors, logWeights } = this.mixture;
    const [topics, weights, postCount] = [this.#topics, this.#weights, postCountOf(this.#posts)];
    const uses = this.#uses.fill(SMOOTHING);
    const totals = this.#totals.fill(SMOOTHING * weights.length);
    const sizes = new Float64Array(topics).fill(SMOOTHING);
    for (let post = 0; post < postCount; post++) {
      const weight = this.#weightOfPost(post);
      for (let topic = 0; topic < topics; topic++) {
        const part = this.#parts[post * topics + topic]!;
        if (part === 0) continue;
        sizes[topic]! += part;
        totals[topic]! += part * weight;
        for (let at = starts[post]!; at < starts[post + 1]!; at++) {
          uses[words[at]! * topics + topic]! += part * weights[words[at]!]!;
        }
      }
    }
    for (let word = 0, at = 0; word < weights.length; word++) {
      for (let topic = 0; topic < topics; topic++, at++)
        logWeights[at] = this.#logWeight(word, uses[at]! / totals[topic]!);
    }
    logPriors.set(sizes.map((size) => Math.log(size / (postCount + SMOOTHING * topics))));
  }
}
