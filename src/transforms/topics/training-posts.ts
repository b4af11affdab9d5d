// Turns the sampled posts into lists of words, without stop words, rare words, repeated words or repeated posts.
import { Dictionary } from '../../text/tokens.ts';
import { MIN_WORDS, postsPerWord, type WordLists } from '../../text/topics/word-lists.ts';
import { wordExtractor } from '../../text/words.ts';
import type { Kernel } from '../../wasm/kernel.ts';
import type { Learning } from './learning.ts';
import { boundsOfTexts, loadTexts, type SampledPosts } from './sampled-posts.ts';

/** Where a post first stands in the sample, and how many of the sampled posts have the same words. */
interface Origin {
  readonly position: number;
  copies: number;
}

interface DistinctPosts extends WordLists {
  readonly origins: readonly Origin[];
}

/** No post has a word twice. */
export interface TrainingPosts extends DistinctPosts {
  /** The commonest word comes first. */
  readonly vocabulary: readonly string[];
}

const MIN_POSTS_PER_WORD = 3;
const MAX_VOCABULARY = 20_000;
/** These two keep the client's memory small however long the posts are. */
const MAX_POST_BYTES = 2000;
const MAX_SAMPLE_BYTES = 12e6;

async function bytesOf(sample: SampledPosts): Promise<number> {
  let bytes = 0;
  for await (const stored of sample.batches()) {
    for (const [start, end] of boundsOfTexts(stored, MAX_POST_BYTES)) bytes += end - start;
  }
  return bytes;
}

/** Its words are ids in the dictionary. */
async function readDistinctPosts(
  sample: SampledPosts,
  dictionary: Dictionary,
  stopWords: readonly string[],
  learning: Learning,
): Promise<DistinctPosts> {
  const { kernel } = dictionary;
  const extract = wordExtractor(dictionary, { kind: 'words', unit: 'word', stopWords });
  const keptShare = MAX_SAMPLE_BYTES / (await bytesOf(sample));
  // A post's key is the bytes of its words' ids.
  const origins = new Map<string, Origin>();
  let first = 0;
  for await (const stored of sample.batches()) {
    const rows = [...new Array(stored.size).keys()].filter(() => learning.random.chance(keptShare));
    const tokens = extract(loadTexts(kernel, stored, MAX_POST_BYTES).select(rows));
    const offsets = [0, ...kernel.u32s(tokens.ends, rows.length)].map((words) => (tokens.ids >>> 0) + words * 4);
    for (const [index, row] of rows.entries()) {
      const key = kernel.bytes.toString('latin1', offsets[index], offsets[index + 1]);
      if (!origins.has(key)) origins.set(key, { position: first + row, copies: 0 });
      origins.get(key)!.copies++;
    }
    kernel.releaseScratch();
    first += stored.size;
    await learning.checkpoint();
  }

  const keys = [...origins.keys()];
  const starts = new Uint32Array(keys.length + 1);
  for (const [post, { length }] of keys.entries()) starts[post + 1] = starts[post]! + length / 4;
  const words = new Uint32Array(starts.at(-1)!);
  const bytes = Buffer.from(words.buffer);
  for (const [post, key] of keys.entries()) bytes.write(key, starts[post]! * 4, 'latin1');
  return { words, starts, origins: [...origins.values()] };
}

/** Renumbers the words by `indexes`, drops repeats and those whose index is -1, and then the posts with too few left. */
function withKnownWords(posts: DistinctPosts, indexes: Int32Array): DistinctPosts {
  const words = new Uint32Array(posts.words.length);
  const starts = [0];
  const lastPost = new Int32Array(MAX_VOCABULARY).fill(-1);
  const origins = posts.origins.filter((_, post) => {
    const start = starts.at(-1)!;
    let end = start;
    for (let at = posts.starts[post]!; at < posts.starts[post + 1]!; at++) {
      const index = indexes[posts.words[at]!]!;
      if (index < 0 || lastPost[index] === post) continue;
      lastPost[index] = post;
      words[end++] = index;
    }
    return end - start >= MIN_WORDS && starts.push(end) > 0;
  });
  return { words: words.subarray(0, starts.at(-1)), starts: Uint32Array.from(starts), origins };
}

export async function trainingPosts(
  sample: SampledPosts,
  stopWords: readonly string[],
  kernel: Kernel,
  learning: Learning,
): Promise<TrainingPosts> {
  const dictionary = new Dictionary(kernel);
  const posts = await readDistinctPosts(sample, dictionary, stopWords, learning);
  const counts = postsPerWord(posts, dictionary.size + 1);
  // Ids follow the order in which the files first use the words, so ties do not depend on partitions.
  const ids = counts
    .map((_, id) => id)
    .filter((id) => counts[id]! >= MIN_POSTS_PER_WORD)
    .sort((left, right) => counts[right]! - counts[left]! || left - right)
    .subarray(0, MAX_VOCABULARY);
  const vocabulary = dictionary.spell(kernel.scratchCopy(ids), ids.length);
  dictionary.destroy();
  const indexes = new Int32Array(counts.length).fill(-1);
  for (const [index, id] of ids.entries()) indexes[id] = index;
  return { ...withKnownWords(posts, indexes), vocabulary };
}
