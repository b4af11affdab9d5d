import { totalAccounts } from './accounts.ts';
import { firstWordTotals, scoreCollocations } from './collocations.ts';
import { countHalfEdges, scoreEdges } from './coordination-edges.ts';
import {
  assignCopyGroups,
  listCopyEvidence,
  listLaterCopies,
  shareCopyGroups,
  summariseCopyGroups,
} from './copy-groups.ts';
import { indexPrefixes, pairSimilarSets } from './copy-pairs.ts';
import { mergeGroupScores } from './group-scores.ts';
import { findEvidence, listNeighbours } from './matches.ts';
import { findMergedForms } from './spellings.ts';
import { scoreTrends } from './trends.ts';

/** Every key operator, under the name by which a plan asks a worker for it. */
export const KEY_OPERATORS = {
  firstWordTotals,
  scoreCollocations,
  scoreTrends,
  findMergedForms,
  mergeGroupScores,
  totalAccounts,
  listNeighbours,
  findEvidence,
  countHalfEdges,
  scoreEdges,
  indexPrefixes,
  pairSimilarSets,
  assignCopyGroups,
  summariseCopyGroups,
  listCopyEvidence,
  listLaterCopies,
  shareCopyGroups,
};

export type KeyOperatorName = keyof typeof KEY_OPERATORS;
