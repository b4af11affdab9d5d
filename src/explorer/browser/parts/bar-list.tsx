import type { ComponentChildren, VNode } from 'preact';
import { type Bar, drawBars } from '../../../charts/bars.ts';
import { harmless } from '../../../writers/harmless.ts';
import type { Condition } from '../../requests.ts';
import { add } from '../state/place.ts';
import type { Drawing } from './card.tsx';
import { moveAmongButtons } from './controls.tsx';

export interface Item extends Omit<Bar, 'onPress'> {
  /** What selects the item's posts. */
  readonly condition?: Condition;
  readonly detail?: ComponentChildren;
}

const FIGURE_WIDTH = 520;
/** Each row has a button that keeps its posts, and one that leaves them out. */
const KEY_STEPS = { ArrowDown: 2, ArrowUp: -2, ArrowRight: 1, ArrowLeft: -1 };

export const barFigure = (items: readonly Item[], note?: string): Drawing => ({
  note,
  draw: () => drawBars(items, FIGURE_WIDTH),
});

export function BarList({
  items,
  onChoose = add,
}: {
  items: readonly Item[];
  onChoose?: (condition: Condition) => void;
}): VNode {
  const most = Math.max(...items.map(({ value }) => value)) || 1;
  return (
    <ol class="bars" onKeyDown={(event) => moveAmongButtons(event, KEY_STEPS)}>
      {items.map(({ label, value, shown, condition, detail }, index) => {
        const name = harmless(label);
        const bar = { '--share': `${(100 * value) / most}%` };
        return (
          <li key={index}>
            {condition ? (
              <button
                type="button"
                class="bar"
                style={bar}
                title={`Keep the posts with ${name}`}
                tabIndex={index === 0 ? 0 : -1}
                onClick={() => onChoose(condition)}
              >
                <bdi>{name}</bdi>
              </button>
            ) : (
              <span class="bar" style={bar} title={name}>
                <bdi>{name}</bdi>
              </span>
            )}
            <span class="amount">{shown}</span>
            {condition && (
              <button
                type="button"
                class="exclude"
                aria-label={`Leave out ${name}`}
                title={`Leave out the posts with ${name}`}
                tabIndex={-1}
                onClick={() => onChoose({ ...condition, not: true } as Condition)}
              >
                −
              </button>
            )}
            {detail && <div class="detail">{detail}</div>}
          </li>
        );
      })}
    </ol>
  );
}
