// The whole method, from sampled posts to a model: word vectors, k-means, and a mixture of multinomials.
import { likeliestTopics, withOnlyTopics } from '../../text/topics/mixture.ts';
import type { TopicModel } from '../../text/topics/topic-assigner.ts';
import { Kernel } from '../../wasm/kernel.ts';
import { typicalPost, wordRanker } from './describe-topics.ts';
import { kMeans } from './k-means.ts';
import { Learning } from './learning.ts';
import { MixtureFit } from './mixture-fit.ts';
import { postVectors } from './post-vectors.ts';
import { type SampledPosts, textsAt } from './sampled-posts.ts';
import { type TrainingPosts, trainingPosts } from './training-posts.ts';

export interface TopicDescription {
  readonly words: readonly string[];
  /** A typical post. */
  readonly text: string;
}

export interface LearntTopics {
  readonly model: TopicModel;
  /** The first is of topic 1, which is the largest in the sample. */
  readonly descriptions: readonly TopicDescription[];
  /** How many different posts had enough words to learn from. */
  readonly usablePosts: number;
}

interface Settings {
  readonly topics: number;
  readonly seed: number;
  readonly stopWords: readonly string[];
}

const DIMENSIONS_PER_TOPIC = 3;
const MIN_DIMENSIONS = 30;
const MAX_DIMENSIONS = 200;
const EM_PASSES = 5;

/** The topics that have posts, with the largest first. Repeated posts count here, as they do in a topic's row. */
function topicsBySize(assigned: Int32Array, { origins }: TrainingPosts): { topic: number; members: number[] }[] {
  const found = new Map<number, { topic: number; members: number[]; size: number }>();
  for (const [post, topic] of assigned.entries()) {
    if (!found.has(topic)) found.set(topic, { topic, members: [], size: 0 });
    found.get(topic)!.members.push(post);
    found.get(topic)!.size += origins[post]!.copies;
  }
  return [...found.values()].sort((left, right) => right.size - left.size);
}

async function learn(
  sample: SampledPosts,
  { topics, stopWords }: Settings,
  kernel: Kernel,
  learning: Learning,
): Promise<LearntTopics> {
  const posts = await trainingPosts(sample, stopWords, kernel, learning);
  const { vocabulary, origins } = posts;
  const k = Math.min(topics, origins.length, vocabulary.length);
  if (k === 0) {
    const model = { stopWords, vocabulary: [], logPriors: new Float32Array(), logWeights: new Float32Array() };
    return { model, descriptions: [], usablePosts: 0 };
  }

  const dimensions = Math.min(Math.max(k * DIMENSIONS_PER_TOPIC, MIN_DIMENSIONS), MAX_DIMENSIONS);
  const vectors = await postVectors(posts, vocabulary.length, dimensions, kernel, learning);
  const fit = new MixtureFit(posts, vocabulary.length, await kMeans(vectors, k, learning), k);
  for (let pass = 0; pass < EM_PASSES; pass++) {
    await learning.checkpoint();
    fit.refine();
  }

  const { mixture } = fit;
  const found = topicsBySize(likeliestTopics(mixture, posts), posts);
  const order = found.map(({ topic }) => topic);
  const words = found.map(({ members }) => members).map(wordRanker(posts));
  const typical = found.map(({ members }, index) => typicalPost(members, words[index]!, posts, vectors));
  const texts = await textsAt(
    sample,
    typical.map((post) => origins[post]!.position),
    kernel,
  );
  return {
    model: { stopWords, vocabulary, ...withOnlyTopics(mixture, order) },
    descriptions: texts.map((text, index) => ({ words: words[index]!.map((word) => vocabulary[word]!), text })),
    usablePosts: origins.length,
  };
}

export async function learnTopics(
  sample: SampledPosts,
  settings: Settings,
  signal: AbortSignal,
): Promise<LearntTopics> {
  const kernel = new Kernel();
  try {
    return await learn(sample, settings, kernel, new Learning(settings.seed, signal));
  } finally {
    kernel.close();
  }
}
