import type { VNode } from 'preact';
import { formatCount } from '../../../common/wording.ts';
import type { Selection, Tokens } from '../../requests.ts';
import { selectionLabel } from '../labels.ts';
import { EmptyCard } from '../parts/card.tsx';
import { keyOf } from '../state/address.ts';
import { place } from '../state/place.ts';
import { corpus } from '../state/server.ts';
import { Ranking } from './rankings.tsx';
import { conditionFor, TOKEN_NAMES } from './tokens.ts';

interface SideProps {
  readonly name: string;
  readonly selection: Selection;
  readonly against?: Selection;
}

function Side({ name, selection, against }: SideProps): VNode {
  // That a selection by author has those authors is no finding.
  const ranksAuthors =
    corpus().columns.includes('author') && !selection.some((each) => each.kind === 'author' && !each.not);
  const kinds: Tokens[] = ['words', 'hashtags', ranksAuthors ? 'authors' : 'mentions'];
  // Against all posts, what a selection has more of is what it has more of than the rest.
  const other = against?.length ? against : undefined;
  return (
    <>
      <p class="intro">
        Typical of <b>{selectionLabel(selection)}</b>, against <b>{other ? selectionLabel(other) : 'the rest'}</b>. The
        numbers are the uses on each side.
      </p>
      <div class="grid">
        {kinds.map((of) => (
          <Ranking
            key={of}
            name={`${name}-${of}`}
            title={`Typical ${TOKEN_NAMES[of].toLowerCase()}`}
            heading={<h3>{TOKEN_NAMES[of]}</h3>}
            about={`Against ${other ? selectionLabel(other) : 'the rest'}. Bars show the log-likelihood, and numbers the uses on each side.`}
            empty="Nothing stands out."
            selection={selection}
            panel={(k) => ({ kind: 'compare', of, k, against: other && [...other] })}
            itemOf={({ token, count, otherCount, logLikelihood }) => ({
              label: String(token),
              value: Number(logLikelihood),
              shown: `${formatCount(Number(count))} vs ${formatCount(Number(otherCount))}`,
              condition: conditionFor(of, String(token)),
            })}
          />
        ))}
      </div>
    </>
  );
}

export function Differences(): VNode {
  const { selection, pinned } = place.value;
  const other = pinned && keyOf(pinned) !== keyOf(selection) ? pinned : undefined;
  if (selection.length === 0 && !other) {
    const reason = 'Select some posts first: search, drag over the timeline, or press a row of a ranking.';
    return <EmptyCard name="differences" title="What sets a selection apart" reason={reason} />;
  }
  return (
    <>
      {selection.length > 0 && <Side name="typical" selection={selection} against={other} />}
      {other && <Side name="pinned" selection={other} against={selection} />}
    </>
  );
}
