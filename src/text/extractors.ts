import { hashtagExtractor, mentionExtractor } from './entities.ts';
import { type LabelSpec, labelExtractor } from './labels.ts';
import type { Dictionary, Extractor } from './tokens.ts';
import { type WordsSpec, wordExtractor } from './words.ts';

/** An extractor as plain data, as it stands in a plan. */
export type ExtractorSpec = { readonly kind: 'hashtags' } | { readonly kind: 'mentions' } | WordsSpec | LabelSpec;

export function createExtractor(dictionary: Dictionary, spec: ExtractorSpec): Extractor {
  switch (spec.kind) {
    case 'hashtags':
      return hashtagExtractor(dictionary);
    case 'mentions':
      return mentionExtractor(dictionary);
    case 'words':
      return wordExtractor(dictionary, spec);
    case 'period':
    case 'field':
      return labelExtractor(dictionary, spec);
  }
}
