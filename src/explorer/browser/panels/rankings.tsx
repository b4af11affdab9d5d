import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { formatCount } from '../../../common/wording.ts';
import type { Table } from '../../answers.ts';
import type { Panel, Selection, Tokens } from '../../requests.ts';
import { groupingColumns, valueLabel } from '../labels.ts';
import { BarList, barFigure, type Item } from '../parts/bar-list.tsx';
import { Card } from '../parts/card.tsx';
import { menuOf } from '../parts/controls.tsx';
import { add, place } from '../state/place.ts';
import { corpus } from '../state/server.ts';
import { conditionFor, TOKEN_NAMES } from './tokens.ts';

const [FEW, MANY] = [10, 50];

interface RankingProps {
  readonly name: string;
  readonly title: string;
  readonly heading?: ComponentChildren;
  /** What its figure says under the title. */
  readonly about?: string;
  readonly empty: string;
  readonly selection?: Selection;
  panel(k: number): Panel;
  itemOf(row: Table['rows'][number]): Item;
}

export function Ranking({ panel, itemOf, about, selection = place.value.selection, ...card }: RankingProps): VNode {
  const [k, setK] = useState(FEW);
  return (
    <Card
      {...card}
      sources={[{ question: { selection, panel: panel(k) } }]}
      figure={([table]) => barFigure(table!.rows.map(itemOf), about)}
    >
      {([table]) => (
        <>
          <BarList items={table!.rows.map(itemOf)} onChoose={(condition) => add(condition, { selection })} />
          {table!.rows.length >= FEW && (
            <button type="button" class="link more" onClick={() => setK(k === FEW ? MANY : FEW)}>
              {k === FEW ? 'Show more' : 'Show fewer'}
            </button>
          )}
        </>
      )}
    </Card>
  );
}

const amountOf = (count: unknown): Pick<Item, 'value' | 'shown'> => ({
  value: Number(count),
  shown: formatCount(Number(count)),
});

function TokenRanking({ of, heading }: { of: Tokens; heading?: VNode }): VNode {
  return (
    <Ranking
      name={of}
      title={TOKEN_NAMES[of]}
      heading={heading}
      empty={`These posts have no ${TOKEN_NAMES[of].toLowerCase()}.`}
      panel={(k) => ({ kind: 'ranking', of, k })}
      itemOf={({ token, count }) => ({
        label: String(token),
        ...amountOf(count),
        condition: conditionFor(of, String(token)),
      })}
    />
  );
}

function ValueRanking(): VNode {
  const { languageColumn } = corpus();
  const others = groupingColumns().filter((name) => name !== languageColumn && name !== 'author');
  const choices = [[languageColumn, 'Languages'] as const, ...others.map((name) => [name, name] as const)];
  const [column, menu] = menuOf('column', 'Column', choices);
  return (
    <Ranking
      name="values"
      title={column === languageColumn ? 'Languages' : `Posts by ${column}`}
      heading={others.length > 0 ? <h3>{menu}</h3> : undefined}
      empty="No post is selected."
      panel={(k) => ({ kind: 'values', column, k })}
      itemOf={({ group, count }) => ({
        label: valueLabel(column, group),
        ...amountOf(count),
        condition: { kind: 'column', column, values: [String(group ?? '')] },
      })}
    />
  );
}

function ChosenRanking({ name, among }: { name: string; among: readonly Tokens[] }): VNode {
  const [of, menu] = menuOf(
    name,
    'What to rank',
    among.map((kind) => [kind, TOKEN_NAMES[kind]] as const),
  );
  return <TokenRanking of={of} heading={<h3>{menu}</h3>} />;
}

export function Rankings(): VNode {
  return (
    <div class="grid">
      <TokenRanking of="hashtags" />
      <TokenRanking of="mentions" />
      {corpus().columns.includes('author') && <TokenRanking of="authors" />}
      <ChosenRanking name="words" among={['words', 'phrases']} />
      <ValueRanking />
      <ChosenRanking name="shared" among={['domains', 'urls', 'emoji']} />
    </div>
  );
}
