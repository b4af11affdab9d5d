import type { EvidenceOptions } from '../analyses/coordination/evidence.ts';
import {
  type CopiesOptions,
  type CopyEvidence,
  type CopyGroup,
  type CopyPair,
  copyEvidence,
  copyGroups,
  copyPairs,
} from '../analyses/copies.ts';
import { WhistlerError } from '../common/errors.ts';
import type { DatasetPlan } from '../engine/plan/stages.ts';
import { TableQuery } from './query.ts';
import type { Session } from './session.ts';

/** A query whose rows are groups of posts with nearly the same words. */
export class CopiesQuery extends TableQuery<CopyGroup> {
  readonly #dataset: DatasetPlan;
  readonly #options: CopiesOptions;

  /** @internal */
  constructor(session: Session, dataset: DatasetPlan, options: CopiesOptions) {
    super(session, copyGroups(dataset, options));
    this.#dataset = dataset;
    this.#options = { ...options };
  }

  /**
   * The posts of the groups, or of one group, sorted by group and time.
   * @example
   * await posts.copies().evidence({ group: 1 }).write('group-1.csv');
   */
  evidence(options: EvidenceOptions = {}): TableQuery<CopyEvidence> {
    return new TableQuery(this.session, copyEvidence(this.#dataset, this.#options, options));
  }

  /**
   * Every pair of similar posts, by their ids, in the order of the files.
   * @example
   * await posts.copies({ similarity: 0.9 }).pairs().write('pairs.csv');
   */
  pairs(): TableQuery<CopyPair> {
    if (this.#options.k)
      throw new WhistlerError('INVALID_OPTION', 'k limits the groups, not the pairs. Leave it out to list the pairs.');
    return new TableQuery(this.session, copyPairs(this.#dataset, this.#options));
  }
}
