import type { SideInput } from '../common/side-input.ts';
import { taskScopes } from '../common/task-scope.ts';
import { emojiExtractor } from './emoji.ts';
import { hashtagExtractor, mentionExtractor } from './entities.ts';
import { type LabelSpec, labelExtractor } from './labels.ts';
import { linkExtractor } from './link-tokens.ts';
import { type TermsSpec, termExtractor } from './terms.ts';
import { respellingExtractor } from './token-rewriter.ts';
import type { Dictionary, Extractor } from './tokens.ts';
import { untrackedLinkExtractor } from './tracking-parameters.ts';
import { type UserCodeSpec, userExtractor } from './user-code.ts';
import { sampledWordsExtractor } from './word-sets.ts';
import { type WordsSpec, wordExtractor } from './words.ts';

/** Describes an extractor as plain data, so that it can be part of a plan. */
export type ExtractorSpec =
  | { readonly kind: 'hashtags' | 'mentions' | 'urls' | 'untracked-urls' | 'domains' | 'emoji' | 'set-words' }
  | {
      readonly kind: 'respelled';
      readonly extractor: ExtractorSpec;
      readonly respellings: SideInput<ReadonlyMap<string, string>>;
    }
  | WordsSpec
  | TermsSpec
  | UserCodeSpec
  | LabelSpec;

export function createExtractor(dictionary: Dictionary, spec: ExtractorSpec): Extractor {
  switch (spec.kind) {
    case 'hashtags':
      return hashtagExtractor(dictionary);
    case 'mentions':
      return mentionExtractor(dictionary);
    case 'words':
      return wordExtractor(dictionary, spec);
    case 'urls':
    case 'domains':
      return linkExtractor(dictionary, spec.kind);
    case 'untracked-urls':
      return untrackedLinkExtractor(dictionary);
    case 'respelled': {
      const respellings = taskScopes.get(dictionary.kernel)!.readSideInput(spec.respellings);
      const extract = createExtractor(dictionary, spec.extractor);
      return respellingExtractor(dictionary, extract, (token) => respellings.get(token) ?? token);
    }
    case 'set-words':
      return sampledWordsExtractor(dictionary);
    case 'emoji':
      return emojiExtractor(dictionary);
    case 'terms':
      return termExtractor(dictionary, spec);
    case 'user':
      return userExtractor(dictionary, spec);
    case 'handle':
    case 'period':
    case 'field':
      return labelExtractor(dictionary, spec);
  }
}
