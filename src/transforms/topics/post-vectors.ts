// Places posts in a space where those with related words lie close together.
import { inverseDocumentFrequencies, postCountOf, type WordLists } from '../../text/topics/word-lists.ts';
import type { Kernel } from '../../wasm/kernel.ts';
import { topEigenpairs } from './eigenvectors.ts';
import type { Learning } from './learning.ts';
import { addScaled, normalise } from './vectors.ts';
import { wordAssociations } from './word-associations.ts';

export interface PostVectors {
  readonly count: number;
  readonly dimensions: number;
  /** The post's direction from the average post, as a unit vector. The next call overwrites it. */
  vectorOf(post: number): Float32Array;
}

/** A post that none of the eigenvectors describes has a vector of rounding errors, which must not be made unit. */
const NEGLIGIBLE_LENGTH = 1e-4;

/** The vectors keep their lengths, so a word that belongs to no story has little effect on a post. */
async function wordVectors(
  posts: WordLists,
  size: number,
  dimensions: number,
  kernel: Kernel,
  learning: Learning,
): Promise<Float32Array> {
  const pairs = await topEigenpairs(wordAssociations(posts, size, kernel, learning), dimensions, learning);
  kernel.releaseScratch();
  const vectors = new Float32Array(size * dimensions);
  for (const [dimension, { value, vector }] of pairs.filter((pair) => pair.value > 0).entries()) {
    const ofWords = vector();
    for (let word = 0; word < size; word++) vectors[word * dimensions + dimension] = ofWords[word]! * value;
    await learning.checkpoint();
  }
  return vectors;
}

export async function postVectors(
  posts: WordLists,
  vocabularySize: number,
  dimensions: number,
  kernel: Kernel,
  learning: Learning,
): Promise<PostVectors> {
  const { words, starts } = posts;
  const count = postCountOf(posts);
  const ofWords = await wordVectors(posts, vocabularySize, dimensions, kernel, learning);
  const idf = inverseDocumentFrequencies(posts, vocabularySize);
  const vector = new Float32Array(dimensions);
  const sumOfWords = (post: number): Float32Array => {
    vector.fill(0);
    for (let at = starts[post]!; at < starts[post + 1]!; at++) {
      addScaled(vector, idf[words[at]!]!, ofWords, words[at]! * dimensions);
    }
    normalise(vector, NEGLIGIBLE_LENGTH);
    return vector;
  };
  const total = new Float32Array(dimensions);
  for (let post = 0; post < count; post++) addScaled(total, 1, sumOfWords(post));
  return {
    count,
    dimensions,
    vectorOf(post) {
      addScaled(sumOfWords(post), -1 / count, total);
      normalise(vector, NEGLIGIBLE_LENGTH);
      return vector;
    },
  };
}
