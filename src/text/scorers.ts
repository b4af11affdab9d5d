import type { Batch } from '../batch/batch.ts';
import { type LexiconSpec, lexiconScorer } from './lexicons/lexicon-scorer.ts';
import { type ModelSpec, modelScorer } from './scoring/model-scorer.ts';
import { type UserScorerSpec, userScorer } from './user-code.ts';

/** A number for each post of a batch, by the name of its column. NaN leaves a post unscored. */
export type Scores = ReadonlyMap<string, Float64Array>;

export type Scorer = (batch: Batch) => Scores | Promise<Scores>;

/** A scorer as plain data, as it stands in a plan. */
export type ScorerSpec = ModelSpec | LexiconSpec | UserScorerSpec;

export function createScorer(spec: ScorerSpec): Scorer {
  switch (spec.kind) {
    case 'model':
      return modelScorer(spec);
    case 'user':
      return userScorer(spec);
    case 'lexicon':
      return lexiconScorer(spec);
  }
}
