import type { VNode } from 'preact';
import { rowsBy } from '../../../charts/figures/figure.ts';
import { counted } from '../../../common/wording.ts';
import { harmless } from '../../../writers/harmless.ts';
import type { Row } from '../../answers.ts';
import { LIMITS } from '../../limits.ts';
import type { Panel } from '../../requests.ts';
import { timeLabel } from '../labels.ts';
import { barFigure } from '../parts/bar-list.tsx';
import { Card, EmptyCard } from '../parts/card.tsx';
import { menuOf } from '../parts/controls.tsx';
import { Cut, Group } from '../parts/findings.tsx';
import { keyOf } from '../state/address.ts';
import { add, place } from '../state/place.ts';
import { corpus } from '../state/server.ts';

type Search = Omit<Extract<Panel, { kind: 'coordination' }>, 'kind'>;

const CAUTION =
  'A group is a lead, and not proof: fans and newsrooms also act in step. Read the evidence before you name anyone.';

const sizeOf = ({ size, posts }: Row): string =>
  `${counted(Number(size), 'account')}, ${counted(Number(posts), 'post')}`;

function Evidence({ search, group }: { search: Search; group: number }): VNode {
  return (
    <Card
      name="evidence"
      title={`Evidence of group ${group}`}
      sources={[{ question: { selection: place.value.selection, panel: { kind: 'evidence', ...search, group } } }]}
      empty="The group has no posts."
    >
      {([table]) => (
        <>
          {[...rowsBy(table!.rows, ({ object }) => String(object))].map(([object, rows]) => (
            <div key={object} class="shared">
              <q dir="auto">{String(rows[0]!.text)}</q>
              <ol class="moments">
                {rows.map(({ date, author }, index) => (
                  <li key={index}>
                    <time>{timeLabel(date, 'medium')}</time> <bdi>{harmless(String(author))}</bdi>
                  </li>
                ))}
              </ol>
            </div>
          ))}
          <Cut table={table!} noun="row" />
        </>
      )}
    </Card>
  );
}

function Accounts({ row, search }: { row: Row; search: Search }): VNode {
  const accounts = String(row.accounts).split(', ');
  // A name that holds a comma cannot be told from two.
  const action = accounts.length === row.size && accounts.length <= LIMITS.values && (
    <button type="button" class="link" onClick={() => add({ kind: 'author', values: accounts })}>
      Select these accounts
    </button>
  );
  const evidence = <Evidence search={search} group={Number(row.group)} />;
  return (
    <Group row={row} size={sizeOf(row)} action={action} quote={harmless(String(row.accounts))} evidence={evidence} />
  );
}

export function Coordination(): VNode {
  const { columns, days } = corpus();
  if (!days || !columns.includes('author'))
    return (
      <EmptyCard
        name="coordination"
        title="Accounts that act in step"
        reason="The search needs posts with authors and dates."
      />
    );
  const [same, sameMenu] = menuOf('same', 'What the accounts share', [
    ['text', 'Same text'],
    ['similar-text', 'Similar text'],
    ['retweet', 'Same retweet'],
    ['link', 'Same link'],
    ['hashtag', 'Same hashtag'],
    ['reply', 'Reply to the same post'],
  ]);
  const [seconds, withinMenu] = menuOf('within', 'How far apart the posts may be', [
    ['60', 'Within a minute'],
    ['10', 'Within 10 seconds'],
    ['300', 'Within 5 minutes'],
    ['3600', 'Within an hour'],
  ]);
  const search = { same, within: Number(seconds) };
  const { selection } = place.value;
  return (
    <Card
      name="coordination"
      title="Accounts that act in step"
      controls={[sameMenu, withinMenu]}
      note={`They share things more often than chance explains. ${CAUTION}`}
      sources={[{ question: { selection, panel: { kind: 'coordination', ...search } } }]}
      empty="No accounts do so more often than chance explains. That does not prove that there was no campaign."
      figure={([table]) =>
        barFigure(
          table!.rows.map((row) => ({ label: String(row.accounts), value: Number(row.size), shown: sizeOf(row) })),
          CAUTION,
        )
      }
    >
      {([table]) => (
        <>
          <ol class="findings" key={keyOf(selection) + same + seconds}>
            {table!.rows.map((row) => (
              <Accounts key={row.group} row={row} search={search} />
            ))}
          </ol>
          <Cut table={table!} noun="group" />
        </>
      )}
    </Card>
  );
}
