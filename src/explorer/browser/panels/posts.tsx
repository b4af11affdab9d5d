import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { formatCount } from '../../../common/wording.ts';
import { LIMITS, PAGE_ROWS, SAMPLE_POSTS } from '../../limits.ts';
import { isSearch } from '../../recipes/conditions.ts';
import type { Panel } from '../../requests.ts';
import { conditionLabel } from '../labels.ts';
import { Card } from '../parts/card.tsx';
import { menuOf } from '../parts/controls.tsx';
import { keyOf } from '../state/address.ts';
import { place } from '../state/place.ts';
import { corpus } from '../state/server.ts';
import { tableOf, useTables } from '../state/tables.ts';
import { ConcordanceLine, Post } from './post.tsx';

/** Each order's name, and its panel for a page. A sample's pages are other samples. */
const ORDERS = {
  latest: ['Latest first', (page) => ({ kind: 'posts', sort: 'date', page })],
  earliest: ['Earliest first', (page) => ({ kind: 'posts', sort: 'date', reverse: true, page })],
  likes: ['Most liked first', (page) => ({ kind: 'posts', sort: 'likes', page })],
  reposts: ['Most reposted first', (page) => ({ kind: 'posts', sort: 'reposts', page })],
  files: ['In file order', (page) => ({ kind: 'posts', page })],
  sample: ['Random sample', (page) => ({ kind: 'sample', seed: page - 1 })],
  right: ['Concordance, by next word', (page) => ({ kind: 'concordance', sort: 'right', page })],
  left: ['Concordance, by word before', (page) => ({ kind: 'concordance', sort: 'left', page })],
  lines: ['Concordance, in file order', (page) => ({ kind: 'concordance', page })],
} satisfies Record<string, [string, (page: number) => Panel]>;

type Order = keyof typeof ORDERS;

function isPossible(order: Order): boolean {
  const panel: Panel = ORDERS[order][1](1);
  if (panel.kind === 'concordance') return place.value.selection.some(isSearch);
  if (panel.kind !== 'posts' || panel.sort === undefined) return true;
  return panel.sort === 'date' ? corpus().days !== undefined : corpus().columns.includes(panel.sort);
}

export function Posts(): VNode {
  const { selection } = place.value;
  const orders = (Object.keys(ORDERS) as Order[]).filter(isPossible);
  const [order, menu] = menuOf(
    'order',
    'Order of the posts',
    orders.map((each) => [each, ORDERS[each][0]] as const),
  );
  const list = keyOf(selection) + order;
  const [turned, turn] = useState({ list, page: 1 });
  const page = turned.list === list ? turned.page : 1;
  const panel: Panel = ORDERS[order][1](page);
  const [counted, listed] = useTables([
    { selection, panel: { kind: 'count' } },
    { selection, panel },
  ]).map(tableOf);

  const isConcordance = panel.kind === 'concordance';
  const total = Number(counted?.rows[0]?.count ?? 0);
  const [first, shown] = [(page - 1) * PAGE_ROWS, listed?.rows.length ?? 0];
  const hasNext = page < LIMITS.pages && (isConcordance ? shown === PAGE_ROWS : first + PAGE_ROWS < total);
  const step = (label: string, by: number, isEnabled: boolean): VNode => (
    // A button that is disabled would lose the keyboard's focus.
    <button
      type="button"
      class="control"
      aria-disabled={!isEnabled}
      onClick={() => isEnabled && turn({ list, page: page + by })}
    >
      {label}
    </button>
  );
  const range = `${formatCount(first + 1)} to ${formatCount(first + shown)}`;
  return (
    <aside class={isConcordance ? 'posts wide' : 'posts'} aria-label="Posts">
      <Card
        name="posts"
        title={isConcordance ? 'Concordance' : 'Posts'}
        heading={<h3>Posts</h3>}
        controls={menu}
        note={isConcordance && `Each use of ${conditionLabel(selection.findLast(isSearch)!)} in the selected posts.`}
        sources={[{ question: { selection, panel } }]}
        empty={page > 1 ? 'There are no more.' : 'No post meets all the conditions. Remove one, or go back.'}
      >
        {([table]) => (
          <ol
            key={list + page}
            class={isConcordance ? 'concordance' : 'list'}
            // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll the list.
            tabIndex={0}
            aria-label="The selected posts"
          >
            {table!.rows.map((row, index) =>
              isConcordance ? (
                <ConcordanceLine key={index} line={row} />
              ) : (
                <Post key={index} post={row} marks={table!.marks![index]!} />
              ),
            )}
          </ol>
        )}
      </Card>
      <footer>
        {panel.kind === 'sample' ? (
          <>
            <span class="note">{shown > 0 && counted && `${shown} of ${formatCount(total)}, at random`}</span>
            {step('Draw again', 1, total > SAMPLE_POSTS)}
          </>
        ) : (
          <>
            <span class="note">
              {shown > 0 && (isConcordance || !counted ? range : `${range} of ${formatCount(total)}`)}
            </span>
            {step('Previous', -1, page > 1)}
            {step('Next', 1, hasNext)}
          </>
        )}
      </footer>
    </aside>
  );
}
