import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { counted } from '../../../common/wording.ts';
import { harmless } from '../../../writers/harmless.ts';
import type { Row } from '../../answers.ts';
import { daysLabel, timeLabel } from '../labels.ts';
import { barFigure } from '../parts/bar-list.tsx';
import { Card } from '../parts/card.tsx';
import { keyOf } from '../state/address.ts';
import { add, place } from '../state/place.ts';
import { Cut } from './coordination.tsx';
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

function Group({ row }: { row: Row }): VNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <li>
      <p>
        <b>
          Group {String(row.group)}: {sizeOf(row)}
        </b>{' '}
        <span class="note">
          {daysLabel(row.first, row.last)}
          {row.firstAuthor ? (
            <>
              , first by <bdi>{harmless(String(row.firstAuthor))}</bdi>
            </>
          ) : (
            ''
          )}
        </span>
        <button type="button" class="link" onClick={() => add(wordingOf(String(row.text)))}>
          Find this wording
        </button>
        <button type="button" class="link" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          Evidence
        </button>
      </p>
      <q dir="auto">{String(row.text)}</q>
      {isOpen && <Evidence group={Number(row.group)} />}
    </li>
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
            <Group key={row.group} row={row} />
          ))}
        </ol>
      )}
    </Card>
  );
}
