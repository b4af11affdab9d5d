import type { VNode } from 'preact';
import { counted } from '../../../common/wording.ts';
import { harmless } from '../../../writers/harmless.ts';
import type { Row } from '../../answers.ts';
import { timeLabel } from '../labels.ts';
import { barFigure } from '../parts/bar-list.tsx';
import { Card } from '../parts/card.tsx';
import { Cut, Group } from '../parts/findings.tsx';
import { keyOf } from '../state/address.ts';
import { add, place } from '../state/place.ts';
import { wordingOf } from './wording.ts';

const sizeOf = ({ posts, accounts }: Row): string =>
  counted(Number(posts), 'post') + (accounts ? ` by ${counted(Number(accounts), 'account')}` : '');

function Evidence({ group }: { group: number }): VNode {
  return (
    <Card
      name="copy-evidence"
      title={`Evidence of group ${group}`}
      sources={[{ question: { selection: place.value.selection, panel: { kind: 'copy-evidence', group } } }]}
      empty="The group has no posts."
    >
      {([table]) => (
        <>
          {table!.rows.map(({ date, author, text }, index) => (
            <div key={index} class="shared">
              <q dir="auto">{String(text)}</q>
              <p class="moments">
                <time>{timeLabel(date, 'medium')}</time> <bdi>{harmless(String(author ?? ''))}</bdi>
              </p>
            </div>
          ))}
          <Cut table={table!} noun="post" />
        </>
      )}
    </Card>
  );
}

function CopiedText({ row }: { row: Row }): VNode {
  const note = row.firstAuthor ? (
    <>
      , first by <bdi>{harmless(String(row.firstAuthor))}</bdi>
    </>
  ) : null;
  const action = (
    <button type="button" class="link" onClick={() => add(wordingOf(String(row.text)))}>
      Find this wording
    </button>
  );
  const evidence = <Evidence group={Number(row.group)} />;
  return (
    <Group row={row} size={sizeOf(row)} note={note} action={action} quote={String(row.text)} evidence={evidence} />
  );
}

export function Copies(): VNode {
  return (
    <Card
      name="copies"
      title="Copied texts"
      note="The largest groups of posts with nearly the same words, each with its earliest post. Retweets count only if they alone are selected."
      sources={[{ question: { selection: place.value.selection, panel: { kind: 'copies' } } }]}
      empty="No two of these posts have nearly the same words."
      figure={([table]) =>
        barFigure(table!.rows.map((row) => ({ label: String(row.text), value: Number(row.posts), shown: sizeOf(row) })))
      }
    >
      {([table]) => (
        <ol class="findings" key={keyOf(place.value.selection)}>
          {table!.rows.map((row) => (
            <CopiedText key={row.group} row={row} />
          ))}
        </ol>
      )}
    </Card>
  );
}
