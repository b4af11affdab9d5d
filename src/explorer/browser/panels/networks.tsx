import type { VNode } from 'preact';
import type { ChartNetwork, ChartNode } from '../../../charts/chart-data.ts';
import { NetworkView } from '../../../charts/network-view.ts';
import { communityLegend } from '../../../charts/palette.ts';
import { counted } from '../../../common/wording.ts';
import { explorer } from '../../../report/browser/report/network-explorer.ts';
import type { Table } from '../../answers.ts';
import type { Condition } from '../../requests.ts';
import { Card } from '../parts/card.tsx';
import { Chart, Legend } from '../parts/chart.tsx';
import { menuOf } from '../parts/controls.tsx';
import { add, place } from '../state/place.ts';
import { corpus } from '../state/server.ts';

const FIGURE_WIDTH = 860;
const NOTE =
  "These are the most frequent nodes. Size shows posts, and colour shows community. Only each node's strongest links are drawn.";
const OF_TOKENS = [
  ['hashtags', 'Hashtags used together'],
  ['mentions', 'Accounts mentioned together'],
  ['words', 'Words used together'],
] as const;
const OF_AUTHORS = [
  ['author-retweet', 'Who retweets whom'],
  ['author-mention', 'Who mentions whom'],
  ['author-reply', 'Who replies to whom'],
  ['author-hashtag', 'Who uses which hashtags'],
] as const;

function networkOf([edges, nodes]: Table[]): ChartNetwork {
  const places = new Map(nodes!.rows.map(({ node }, index) => [node, index]));
  return {
    isDirected: nodes!.columns.includes('inDegree'),
    nodes: nodes!.rows as unknown as ChartNode[],
    links: edges!.rows.map(({ source, target, weight }) => [places.get(source)!, places.get(target)!, Number(weight)]),
  };
}

/** An account that only receives links is selected by its mentions, since it may have written none of the posts. */
function conditionOf(of: string, { node, outDegree }: Table['rows'][number]): Condition {
  const name = String(node);
  if (!/^[#@]/.test(name)) return { kind: 'word', values: [name] };
  if (name.startsWith('#')) return { kind: 'hashtag', values: [name] };
  return of === 'mentions' || outDegree === 0
    ? { kind: 'mention', values: [name] }
    : { kind: 'author', values: [name.slice(1)] };
}

function Network({ of, tables }: { of: string; tables: Table[] }): VNode {
  const network = networkOf(tables);
  const { rows } = tables[1]!;
  const draw = (width: number): Node[] => {
    const describe = (index: number): string =>
      `${counted(Number(rows[index]!.frequency), 'post')}, ${counted(Number(rows[index]!.degree), 'link')} in this network. Press it to select its posts.`;
    const opener = (name: string) => () => add(conditionOf(of, rows.find(({ node }) => node === name)!));
    const view = explorer(network, 'node', describe, opener);
    const chart = view.draw(width);
    chart.setAttribute('aria-label', 'Network');
    return [view.above as Node, view.below as Node, chart];
  };
  return (
    <>
      <Chart of={tables} draw={draw} />
      <Legend entries={communityLegend(network)} />
      <p class="note">{NOTE}</p>
    </>
  );
}

export function Networks(): VNode {
  const choices = [...OF_TOKENS, ...(corpus().columns.includes('author') ? OF_AUTHORS : [])];
  const [of, menu] = menuOf('network', 'Network', choices);
  const { selection } = place.value;
  return (
    <Card
      name="network"
      title={choices.find(([choice]) => choice === of)![1]}
      heading={<h3>{menu}</h3>}
      sources={[
        { name: 'Edges', question: { selection, panel: { kind: 'edges', of } } },
        { name: 'Nodes', question: { selection, panel: { kind: 'nodes', of } } },
      ]}
      empty="None of the most frequent nodes are linked in these posts."
      figure={(tables) => {
        const network = networkOf(tables);
        return {
          note: NOTE,
          legend: communityLegend(network),
          draw: () => new NetworkView(network, FIGURE_WIDTH).element,
        };
      }}
    >
      {(tables) => <Network of={of} tables={tables} />}
    </Card>
  );
}
