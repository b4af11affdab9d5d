// Gives each post of a batch its topic, without making a string.
import type { Batch } from '../../batch/batch.ts';
import type { Kernel } from '../../wasm/kernel.ts';
import { Dictionary, type SyncExtractor } from '../tokens.ts';
import { wordExtractor } from '../words.ts';
import { type Mixture, scoreTopics } from './mixture.ts';
import { MIN_WORDS } from './word-lists.ts';

/** All that a worker needs to assign topics. */
export interface TopicModel extends Mixture {
  readonly stopWords: readonly string[];
  readonly vocabulary: readonly string[];
}

/** Topics are numbered from 1, and a post with too few known words gets this. */
export const NO_TOPIC = 0;

/** A task cannot spill a step's dictionary, so it is started again once it has met this many unknown words. */
const MAX_UNKNOWN_WORDS = 40_000;

interface Reader {
  readonly dictionary: Dictionary;
  readonly extract: SyncExtractor;
  /** The id of the vocabulary's first word. The others follow it, and then come the unknown words. */
  readonly firstId: number;
}

function openReader(kernel: Kernel, { stopWords, vocabulary }: TopicModel): Reader {
  const dictionary = new Dictionary(kernel);
  const extract = wordExtractor(dictionary, { kind: 'words', unit: 'word', stopWords });
  const firstId = dictionary.size + 1;
  dictionary.internStrings(vocabulary);
  return { dictionary, extract, firstId };
}

export function topicAssigner(kernel: Kernel, model: TopicModel): (batch: Batch) => Uint8Array {
  const known = model.vocabulary.length;
  const scores = new Float64Array(model.logPriors.length);
  const isInPost = new Uint8Array(known);
  let reader = openReader(kernel, model);
  return (batch) => {
    if (reader.dictionary.size > reader.firstId + known + MAX_UNKNOWN_WORDS) {
      reader.dictionary.destroy();
      reader = openReader(kernel, model);
    }
    const { extract, firstId } = reader;
    const tokens = extract(batch);
    const ends = kernel.u32s(tokens.ends, batch.size);
    const words = kernel.u32s(tokens.ids, ends.at(-1) ?? 0);
    const topics = new Uint8Array(batch.size).fill(NO_TOPIC);
    for (let post = 0, at = 0; post < topics.length; post++) {
      // The post's different known words overwrite the ids that have been read.
      let length = 0;
      for (const end = ends[post]!; at < end; at++) {
        const word = words[at]! - firstId;
        if (word >= known || isInPost[word]) continue;
        isInPost[word] = 1;
        words[length++] = word;
      }
      for (let index = 0; index < length; index++) isInPost[words[index]!] = 0;
      if (length >= MIN_WORDS) topics[post] = scoreTopics(model, words, 0, length, scores) + 1;
    }
    return topics;
  };
}
