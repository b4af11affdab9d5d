// A post's set of words, by which copies are found. `kernels/rows/word-sets.ts` describes it as one text.

import { Batch, type Column } from '../batch/batch.ts';
import { RecordError } from '../common/errors.ts';
import type { SideInput } from '../common/side-input.ts';
import { taskScopes } from '../common/task-scope.ts';
import { formatCount } from '../common/wording.ts';
import { SPAN_BYTES } from '../wasm/kernel.ts';
import { hashtagExtractor } from './entities.ts';
import type { Dictionary, SyncExtractor, Tokens } from './tokens.ts';
import { wordExtractor } from './words.ts';

export interface WordSetSpec {
  readonly kind: 'word-set';
  /** The common words, with the rarest first. */
  readonly vocabulary: SideInput<readonly string[]>;
  /** A post with fewer distinct words has an empty set. */
  readonly minWords: number;
}

const SAMPLED_SHARE = 1 / 8;
/** A set is written once for each word of its prefix, so its cost grows with the square of its size. */
const MAX_WORDS = 10_000;

function tooManyWords(line: number | undefined): RecordError {
  const message = `the post has more than ${formatCount(MAX_WORDS)} distinct words, the limit for finding copies. Remove or split it.`;
  return new RecordError('LIMIT_EXCEEDED', message, line);
}

function countOf({ kernel, size }: Batch, { ends }: Tokens): number {
  return kernel.u32s(ends, size).at(-1) ?? 0;
}

/** Each hashtag of the batch as a text of its own, without its sign. */
function bodiesOf({ kernel, pointer }: Dictionary, tags: Tokens, size: number): Batch {
  const text = { type: 'text', spans: kernel.scratch(size * SPAN_BYTES) } as const;
  kernel.exports.spellTagBodies(pointer, tags.ids, size, text.spans);
  const column = (field: string): Column | undefined => (field === 'text' ? text : undefined);
  return Batch.of({ kernel, size, file: '', platform: 'x', column, lineOf: () => undefined, note() {} });
}

/** Gives the words of a post, and then those of its hashtags. The dictionary must be empty. */
function setWordsExtractor(dictionary: Dictionary): SyncExtractor {
  const { kernel } = dictionary;
  const extractWords = wordExtractor(dictionary, { kind: 'words', unit: 'word', stopWords: [] });
  const extractTags = hashtagExtractor(dictionary);
  return (batch) => {
    const tags = extractTags(batch);
    const bodies = bodiesOf(dictionary, tags, countOf(batch, tags));
    const inTags = extractWords(bodies);
    // The next extraction overwrites these ids.
    const tagWords = kernel.scratchCopy(kernel.u32s(inTags.ids, countOf(bodies, inTags)).slice());
    const { ids, ends } = extractWords(batch);
    return { ids: kernel.exports.addTagWords(ids, ends, batch.size, tags.ends, tagWords, inTags.ends), ends };
  };
}

/** Gives the words of the first posts of each batch, which are enough to tell the common words. */
export function sampledWordsExtractor(dictionary: Dictionary): SyncExtractor {
  const { kernel } = dictionary;
  const extract = setWordsExtractor(dictionary);
  return (batch) => {
    const sample = batch.filter((row) => row < batch.size * SAMPLED_SHARE);
    const words = extract(sample);
    const ends = new Uint32Array(batch.size).fill(countOf(sample, words));
    ends.set(kernel.u32s(words.ends, sample.size));
    return { ids: words.ids, ends: kernel.scratchCopy(ends) };
  };
}

/** Calls `visit` for each post that has more than `limit` tokens. */
function forLongPosts(
  batch: Batch,
  tokens: Tokens,
  limit: number,
  visit: (ids: Uint32Array, post: number) => void,
): void {
  const ends = batch.kernel.u32s(tokens.ends, batch.size);
  for (let post = 0, start = 0; post < batch.size; start = ends[post++]!) {
    if (ends[post]! - start > limit) visit(batch.kernel.u32s(tokens.ids + start * 4, ends[post]! - start), post);
  }
}

/**
 * Returns a function that gives the span of each post's set. The dictionary must be empty, because its first ids are the
 * words' codes.
 */
export function wordSetSpeller(
  dictionary: Dictionary,
  { vocabulary, minWords }: WordSetSpec,
): (batch: Batch) => number {
  const { kernel, pointer } = dictionary;
  const extract = setWordsExtractor(dictionary);
  dictionary.internStrings(taskScopes.get(kernel)!.readSideInput(vocabulary));
  const codes = dictionary.size;

  return (batch) => {
    const words = extract(batch);
    forLongPosts(batch, words, kernel.exports.maxRankedIds(), (ids) => ids.sort());
    kernel.exports.sortIdSets(words.ids, words.ends, batch.size);
    forLongPosts(batch, words, MAX_WORDS, (_, post) => {
      throw tooManyWords(batch.lineOf(post));
    });
    const spans = kernel.scratch(batch.size * SPAN_BYTES);
    kernel.exports.spellSets(pointer, codes, minWords, words.ids, words.ends, batch.size, spans);
    return spans;
  };
}
