import {
  checkBoolean,
  checkChoice,
  checkInteger,
  checkKeys,
  checkString,
  invalidOption,
} from '../../common/options.ts';
import { combine, constant, mapStage } from '../../engine/build/compose.ts';
import { countersOf, exchange, sortedRows } from '../../engine/build/exchanges.ts';
import { streamedTable } from '../../engine/build/tables.ts';
import type { RowStream } from '../../engine/plan/row-stream.ts';
import type { DatasetPlan, Stage } from '../../engine/plan/stages.ts';
import type { MatchOptions } from '../../operators/keyed/matches.ts';
import type { Edge } from '../networks/edge.ts';
import { checkPruning, type NetworkPlan, PRUNING_OPTIONS, type PruningOptions } from '../networks/network.ts';
import { prunedByStrength, strengthsOf } from '../networks/prune-by-strength.ts';
import { matchWarnings } from './match-warnings.ts';
import { type Shares, sharesOf } from './shares.ts';

export interface CoordinationOptions extends PruningOptions {
  /** What two posts must share: `retweet`, `link`, `hashtag`, `text`, `similar-text`, `reply`, or the name of a column. */
  readonly same: string;
  /** How many seconds apart the two posts may be, at most. The default is 60. */
  readonly within?: number;
  /** Drops the edges whose weight is below this. The default is 2. */
  readonly minWeight?: number;
  /** Keeps only the edges that chance does not explain, corrected for the number of pairs of accounts. */
  readonly significant?: boolean;
  /** Leaves out the objects that more posts than this share, such as a viral post. */
  readonly maxShares?: number;
  /** With `similar-text`, the minimum Jaccard index of two texts' words. The default is 0.8. */
  readonly similarity?: number;
}

export interface CoordinationEdge extends Edge {
  /** How many pairs of posts, one by each account, share an object within the window. */
  weight: number;
  /** How many of the source's posts are in such a pair. */
  sourcePosts: number;
  targetPosts: number;
  /** How many distinct objects those pairs share. */
  objects: number;
  /** How many `occasions` chance would give. */
  expected: number;
  /** The chance of at least this many occasions. It is not corrected for the number of pairs. */
  pValue: number;
  /** The number of separate sittings in which the two matched, and at most `objects`. */
  occasions: number;
}

const COLUMNS = [
  'source',
  'target',
  'weight',
  'sourcePosts',
  'targetPosts',
  'objects',
  'expected',
  'pValue',
  'occasions',
];

export function matchOptionsOf({
  within = 60,
  maxShares = Number.MAX_SAFE_INTEGER,
}: CoordinationOptions): MatchOptions {
  if (!(Number.isFinite(within) && within >= 0))
    throw invalidOption('within', 'a number of seconds, 0 or more', within);
  return { milliseconds: Math.round(within * 1000), maxShares: checkInteger('maxShares', maxShares, 2) };
}

/** The pruned edges among the given shares, sorted by source and then by target. */
export function coordinationEdges(shares: Shares, options: CoordinationOptions): Stage<RowStream<CoordinationEdge>> {
  const { minWeight, ...pruning } = checkPruning({ ...options, minWeight: options.minWeight ?? 2 });
  const significant = checkBoolean('significant', options.significant ?? false);
  const matching = matchOptionsOf(options);
  const matches = exchange(shares, 'listNeighbours', constant(matching));
  const halves = exchange(matches, 'countHalfEdges', constant({ minWeight, milliseconds: matching.milliseconds }));
  const scoring = mapStage(combine([countersOf(matches), countersOf(halves)] as const), ([found, sums], run) => {
    const { accounts = 0, strength = 0, shares: shared = 0 } = sums;
    const totals = { accounts, strength, shares: shared };
    for (const warning of matchWarnings(found, matching, options.same)) run.warn(warning);
    return { totals, significant };
  });
  return prunedByStrength(sortedRows(exchange(halves, 'scoreEdges', scoring), 0), pruning);
}

export function coordination(dataset: DatasetPlan, options: CoordinationOptions): NetworkPlan<CoordinationEdge> {
  checkKeys('coordination', options, ['same', 'within', 'significant', 'maxShares', 'similarity', ...PRUNING_OPTIONS]);
  checkString('same', options.same);
  if (options.similarity !== undefined) checkChoice('With a similarity, same', options.same, ['similar-text']);
  const edges = coordinationEdges(sharesOf(dataset, options, false), options);
  return {
    isDirected: false,
    edges: { ...streamedTable(COLUMNS, edges), fractional: ['expected', 'pValue'] },
    counted: combine({ edges, frequencies: strengthsOf(edges) }),
  };
}
