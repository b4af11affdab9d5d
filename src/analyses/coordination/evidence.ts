// The groups of a coordination network, which are its connected components, and the posts behind their edges.
import { Components } from '../../common/components.ts';
import { WhistlerError } from '../../common/errors.ts';
import { checkInteger, checkKeys } from '../../common/options.ts';
import { counted } from '../../common/wording.ts';
import { mapStage, onceInRun } from '../../engine/build/compose.ts';
import { exchange, sortedRows } from '../../engine/build/exchanges.ts';
import { mappedTable, type TableStage } from '../../engine/build/tables.ts';
import type { RowStream } from '../../engine/plan/row-stream.ts';
import { sideInput } from '../../engine/plan/side-inputs.ts';
import type { DatasetPlan, Stage } from '../../engine/plan/stages.ts';
import type { findEvidence, Memberships } from '../../operators/keyed/matches.ts';
import type { Row } from '../../operators/rows/layout.ts';
import type { Edge } from '../networks/edge.ts';
import { nodesOf } from '../networks/graph.ts';
import { collectEdges } from '../networks/nodes.ts';
import { type CoordinationOptions, coordinationEdges, matchOptionsOf } from './coordination.ts';
import { type Shares, sharesOf } from './shares.ts';

export interface EvidenceOptions {
  /** Lists only the posts of the group with this number in the table of groups. */
  readonly group?: number;
}

export interface CoordinationEvidence {
  group: number;
  /** What the post shared. A post that matches on several objects has a row for each. */
  object: string;
  date: Date;
  author: string;
  id: string | null;
  text: string;
}

export interface AccountGroup {
  /** In the order of their names. */
  readonly accounts: string[];
  readonly edges: Edge[];
}

/** The groups with the most accounts come first, and in a tie the one with the first name. */
export function accountGroups(edges: Stage<RowStream<Edge>>): Stage<AccountGroup[]> {
  const groups = mapStage(edges, async (stream) => {
    const all = await collectEdges(stream);
    const components = new Components();
    for (const { source, target } of all) components.link(source, target);
    const byRoot = new Map<number, Edge[]>();
    for (const edge of all) {
      const root = components.rootOf(components.numberOf(edge.source));
      if (!byRoot.get(root)?.push(edge)) byRoot.set(root, [edge]);
    }
    return [...byRoot.values()]
      .map((own) => ({ accounts: nodesOf(own), edges: own }))
      .sort((left, right) => right.accounts.length - left.accounts.length);
  });
  return onceInRun(groups);
}

export function chosenGroup(choice: EvidenceOptions): number | undefined {
  checkKeys('evidence', choice, ['group']);
  return choice.group === undefined ? undefined : checkInteger('group', choice.group, 1);
}

export function checkGroupExists(only: number | undefined, groups: number): void {
  if (only !== undefined && only > groups) {
    throw new WhistlerError(
      'INVALID_OPTION',
      `There is no group ${only}: these options give ${counted(groups, 'group')}.`,
    );
  }
}

function membershipsOf(groups: readonly AccountGroup[], only: number | undefined): Memberships {
  checkGroupExists(only, groups.length);
  const memberships = new Map<string, { group: number; partners: Set<string> }>();
  for (const [index, { accounts, edges }] of groups.entries()) {
    if (only !== undefined && only !== index + 1) continue;
    for (const account of accounts) memberships.set(account, { group: index + 1, partners: new Set() });
    for (const { source, target } of edges) {
      memberships.get(source)!.partners.add(target);
      memberships.get(target)!.partners.add(source);
    }
  }
  return memberships;
}

export type MatchedShare = Row<typeof findEvidence.output.columns, string>;

/** The shares that have a match along an edge of the groups, sorted by group, object and time. */
export function matchedShares(
  shares: Shares,
  groups: Stage<AccountGroup[]>,
  options: CoordinationOptions,
  only?: number,
): Stage<RowStream<MatchedShare>> {
  const matching = mapStage(groups, (all) => ({
    ...matchOptionsOf(options),
    memberships: sideInput(membershipsOf(all, only)),
  }));
  return sortedRows(exchange(shares, 'findEvidence', matching), 0);
}

export function coordinationEvidence(
  dataset: DatasetPlan,
  options: CoordinationOptions,
  choice: EvidenceOptions,
): TableStage<CoordinationEvidence> {
  const only = chosenGroup(choice);
  const shares = sharesOf(dataset, options, true);
  return mappedTable(
    ['group', 'object', 'date', 'author', 'id', 'text'],
    matchedShares(shares, accountGroups(coordinationEdges(shares, options)), options, only),
    ({ group, object, time, account, id, text }) => ({
      group,
      object,
      date: new Date(time),
      author: account,
      id: id || null,
      text,
    }),
  );
}
