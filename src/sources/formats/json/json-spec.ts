import type { Mapping } from '../../mapping/mapping.ts';

export interface JsonSpec {
  readonly format: 'json';
  /** The keys that lead from a line to its records, if it is not one itself. */
  readonly within?: readonly string[];
  /** The layout that expands the records, if one does. */
  readonly layout?: string;
  readonly mapping: Mapping;
  /** The keys of the sampled records. It is set when there is no layout, so that those keys are the posts' fields. */
  readonly knownKeys?: readonly string[];
}
