import type { Dictionary, SyncExtractor } from './tokens.ts';

export interface WordsSpec {
  readonly kind: 'words';
  /** With `char`, the tokens are the characters of the words joined by single spaces. */
  readonly unit: 'word' | 'char';
  readonly stopWords: readonly string[];
}

/** The dictionary must be new: the kernel knows stop words by their being its first entries. */
export function wordExtractor(dictionary: Dictionary, { unit, stopWords }: WordsSpec): SyncExtractor {
  dictionary.internStrings(stopWords);
  const { kernel, pointer, size: stopCount } = dictionary;
  return (batch) => {
    const { size, source } = batch;
    const ends = kernel.scratch(size * 4);
    const texts = batch.spans('text');
    return {
      ids: kernel.exports.extractWords(pointer, texts, size, ends, source.wholeHandles, stopCount, unit === 'char'),
      ends,
    };
  };
}
