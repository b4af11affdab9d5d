import type { VNode } from 'preact';
import { counted } from '../../../common/wording.ts';
import { harmless } from '../../../writers/harmless.ts';
import type { Row } from '../../answers.ts';
import { daysLabel } from '../labels.ts';
import { barFigure } from '../parts/bar-list.tsx';
import { Card } from '../parts/card.tsx';
import { add, place } from '../state/place.ts';
import { wordingOf } from './wording.ts';

const sizeOf = ({ posts, accounts }: Row): string =>
  counted(Number(posts), 'post') + (accounts ? ` by ${counted(Number(accounts), 'account')}` : '');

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
        <ol class="findings">
          {table!.rows.map((row) => (
            <li key={row.group}>
              <p>
                <b>{sizeOf(row)}</b>{' '}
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
              </p>
              <q dir="auto">{String(row.text)}</q>
            </li>
          ))}
        </ol>
      )}
    </Card>
  );
}
