/** Posts as lists of words. A word is its index in a vocabulary, and post `n` lies from `starts[n]` to `starts[n + 1]`. */
export interface WordLists {
  readonly words: Uint32Array;
  readonly starts: Uint32Array;
}

export const postCountOf = ({ starts }: WordLists): number => starts.length - 1;

/** One word says too little about a post, so a post needs two different ones to have a topic. */
export const MIN_WORDS = 2;

/** For each word, the number of posts that hold it. */
export function postsPerWord({ words, starts }: WordLists, vocabularySize: number): Uint32Array {
  const counts = new Uint32Array(vocabularySize);
  const lastPost = new Int32Array(vocabularySize).fill(-1);
  for (let post = 0; post < starts.length - 1; post++) {
    for (let at = starts[post]!; at < starts[post + 1]!; at++) {
      if (lastPost[words[at]!] !== post) counts[words[at]!]!++;
      lastPost[words[at]!] = post;
    }
  }
  return counts;
}

/** For each word, a measure of its rarity that is at least 1. */
export function inverseDocumentFrequencies(posts: WordLists, vocabularySize: number): Float64Array {
  const count = postCountOf(posts);
  return Float64Array.from(postsPerWord(posts, vocabularySize), (held) => Math.log((1 + count) / (1 + held)) + 1);
}
