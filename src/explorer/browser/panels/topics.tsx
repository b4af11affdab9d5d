import type { VNode } from 'preact';
import { formatCount } from '../../../common/wording.ts';
import { formatShare } from '../../../report/browser/report/format.ts';
import type { Table } from '../../answers.ts';
import { BarList, barFigure, type Item } from '../parts/bar-list.tsx';
import { Card } from '../parts/card.tsx';
import { add, place } from '../state/place.ts';

const itemsOf = ({ rows }: Table): Item[] =>
  rows.map(({ topic, posts, share, words, hashtags, text }) => ({
    label: `${topic}. ${words}`,
    value: Number(posts),
    shown: `${formatCount(Number(posts))} (${formatShare(Number(share), 1)})`,
    condition: { kind: 'topic', topic: Number(topic) },
    detail: (
      <>
        {hashtags !== '' && <bdi class="tags">{String(hashtags)}</bdi>}
        <q dir="auto">{String(text)}</q>
      </>
    ),
  }));

export function Topics(): VNode {
  const { selection, view } = place.value;
  // Staying on this tab would at once look for the topics within the topic.
  const { tab: _, ...firstTab } = view;
  return (
    <Card
      name="topics"
      title="Topics"
      note="A model learns them from the selected posts. Each has its typical words and hashtags, and a typical post."
      sources={[{ question: { selection, panel: { kind: 'topics' } } }]}
      empty="No topic was found in these posts."
      figure={([table]) => barFigure(itemsOf(table!))}
    >
      {([table]) => <BarList items={itemsOf(table!)} onChoose={(condition) => add(condition, { view: firstTab })} />}
    </Card>
  );
}
