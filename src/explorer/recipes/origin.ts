import type { MergingOptions } from '../../text/merged-forms.ts';
import type { Call } from './calls.ts';

/** How the user's command made the posts that are explored. It holds no key, no credential and no withheld name. */
export interface Origin {
  /** The files and the flags for reading, joining, selecting and sharing, quoted for a shell. */
  readonly arguments: string;
  /** The long names of the flags for selecting and sharing among them. */
  readonly flags: readonly string[];
  /** The same as calls of the library. The first is that of `load`. */
  readonly calls: readonly Call[];
  readonly seed: number | undefined;
  /** The options with which the commands merge the spellings of this kind of token. */
  mergingOf(tokens: string): MergingOptions;
}

/** The origin, and what was learnt of the posts by reading them. */
export interface Setting extends Origin {
  readonly columns: readonly string[];
  /** The languages whose stop words are dropped. */
  readonly languages: readonly string[];
}
