// The selection's conditions, each with the number of posts that it leaves.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { formatCount } from '../../common/wording.ts';
import { harmless } from '../../writers/harmless.ts';
import type { Selection } from '../requests.ts';
import { conditionLabel, selectionLabel, shareLabel } from './labels.ts';
import { Dialog } from './parts/controls.tsx';
import { RecipeOf } from './parts/recipe.tsx';
import { keyOf } from './state/address.ts';
import { go, place, without } from './state/place.ts';
import { corpus } from './state/server.ts';
import { type Entry, retryAll, stopAll, tableOf, useTables } from './state/tables.ts';

const TOPIC_WORDS = 3;

const useCount = (selection: Selection): Entry => useTables([{ selection, panel: { kind: 'count' } }])[0]!;

function Count({ selection }: { selection: Selection }): VNode {
  const outcome = useCount(selection).outcome.value;
  if (outcome && 'rows' in outcome) return <span class="count">{formatCount(Number(outcome.rows[0]!.count))}</span>;
  return (
    <span class="count" title={outcome?.error}>
      {outcome ? '?' : '…'}
    </span>
  );
}

function TopicWords({ among, topic }: { among: Selection; topic: number }): VNode {
  const [table] = useTables([{ selection: among, panel: { kind: 'topics' } }]).map(tableOf);
  const words = table?.rows.find((row) => row.topic === topic)?.words;
  return <>{words ? `: ${harmless(String(words).split(', ', TOPIC_WORDS).join(', '))}` : ''}</>;
}

function Chip({ selection, index }: { selection: Selection; index: number }): VNode {
  const condition = selection[index]!;
  const label = conditionLabel(condition);
  const isNegated = 'not' in condition && condition.not;
  const name = (
    <bdi>
      {label}
      {condition.kind === 'topic' && <TopicWords among={selection.slice(0, index)} topic={condition.topic} />}
    </bdi>
  );
  return (
    <li class={isNegated ? 'chip not' : 'chip'} data-fleeting>
      {condition.kind === 'dates' || condition.kind === 'order' ? (
        name
      ) : (
        <button
          type="button"
          title={`${label}. Press to ${isNegated ? 'keep these posts' : 'leave these posts out'} instead`}
          onClick={() =>
            go({ selection: without(selection, index).toSpliced(index, 0, { ...condition, not: !isNegated }) })
          }
        >
          {name}
        </button>
      )}
      <Count selection={selection.slice(0, index + 1)} />
      <button
        type="button"
        aria-label={`Remove ${label}`}
        title="Remove"
        onClick={() => go({ selection: without(selection, index) })}
      >
        ×
      </button>
    </li>
  );
}

function Total({ selection }: { selection: Selection }): VNode {
  const outcome = useCount(selection).outcome.value;
  const [isExplained, setExplained] = useState(false);
  if (!outcome || 'error' in outcome) {
    return (
      <button type="button" class={outcome ? 'link' : 'link waiting'} onClick={outcome ? retryAll : stopAll}>
        {outcome ? 'Try again' : 'Stop'}
      </button>
    );
  }
  const count = Number(outcome.rows[0]!.count);
  return (
    <>
      {selection.length > 0 && count > 0 && <span class="note">{shareLabel(count, corpus().posts)} of all</span>}
      <span class="downloads">
        <button
          type="button"
          aria-label="Show the command and the library call: Count"
          title="Show the command and the library call"
          onClick={() => setExplained(true)}
        >
          Code
        </button>
      </span>
      {isExplained && (
        <Dialog title="Reproduce: Count" onClose={() => setExplained(false)}>
          <RecipeOf question={{ selection, panel: { kind: 'count' } }} />
        </Dialog>
      )}
    </>
  );
}

function Pin(): VNode {
  const { selection, pinned, view } = place.value;
  if (!pinned) {
    return (
      <button
        type="button"
        class="control"
        disabled={selection.length === 0}
        title="Keep this selection, and make another to compare with it"
        onClick={() => go({ pinned: selection, view: { ...view, tab: 'differences' } })}
      >
        Pin to compare
      </button>
    );
  }
  const label = selectionLabel(pinned);
  return (
    <>
      {keyOf(pinned) === keyOf(selection) && <span class="note">Now change the selection.</span>}
      <span class="chip pinned">
        <button
          type="button"
          title={`Swap the selection with ${label}`}
          onClick={() => go({ selection: pinned, pinned: selection.length > 0 ? selection : pinned })}
        >
          Pinned: <bdi>{label}</bdi>
        </button>
        <Count selection={pinned} />
        <button type="button" aria-label="Unpin" title="Unpin" onClick={() => go({ pinned: undefined })}>
          ×
        </button>
      </span>
    </>
  );
}

export function Chips(): VNode {
  const { selection } = place.value;
  return (
    <div class="selection" tabIndex={-1}>
      <ol aria-label="Conditions, each with the number of posts that it leaves" aria-live="polite">
        <li class="chip all">
          <button type="button" title="Remove all conditions" onClick={() => go({ selection: [] })}>
            All posts
          </button>
          <span class="count">{formatCount(corpus().posts)}</span>
        </li>
        {selection.map((_, index) => (
          <Chip key={keyOf(selection.slice(0, index + 1))} selection={selection} index={index} />
        ))}
      </ol>
      <Total selection={selection} />
      <div class="pin" data-fleeting>
        <Pin />
      </div>
    </div>
  );
}
