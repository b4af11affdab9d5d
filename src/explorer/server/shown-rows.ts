// Which rows of a command's table a panel shows.
import type { Row } from '../answers.ts';
import { PAGE_ROWS, SPLIT_LINES } from '../limits.ts';
import type { Panel } from '../requests.ts';

const COORDINATION_GROUPS = 50;
const EVIDENCE_POSTS = 200;

const postsIn = ({ count, negative, neutral, positive }: Row): number =>
  Number(count ?? Number(negative) + Number(neutral) + Number(positive));

/** The rows of the groups with the most posts, group by group. */
function ofLargestGroups(rows: readonly Row[], most: number): Row[] {
  const sizes = new Map<unknown, number>();
  for (const row of rows) sizes.set(row.group, (sizes.get(row.group) ?? 0) + postsIn(row));
  const largest = [...sizes].sort((left, right) => right[1] - left[1]).slice(0, most);
  const kept = new Map(largest.map(([group]): [unknown, Row[]] => [group, []]));
  for (const row of rows) kept.get(row.group)?.push(row);
  return [...kept.values()].flat();
}

export function shownRows(panel: Panel, rows: readonly Row[]): readonly Row[] {
  switch (panel.kind) {
    case 'posts':
    case 'concordance':
      return rows.slice((panel.page - 1) * PAGE_ROWS);
    case 'values':
      return ofLargestGroups(rows, panel.k);
    case 'volume':
    case 'sentiment':
      return panel.split === undefined ? rows : ofLargestGroups(rows, SPLIT_LINES);
    case 'coordination':
      return rows.slice(0, COORDINATION_GROUPS);
    case 'evidence':
    case 'copy-evidence':
      return rows.slice(0, EVIDENCE_POSTS);
    default:
      return rows;
  }
}
