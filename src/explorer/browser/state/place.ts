// The selection and the panels' settings. Each change goes through the address, so Back undoes a new selection.
import { signal } from '@preact/signals';
import type { Condition, Selection } from '../../requests.ts';
import { hashOf, keyOf, type Place, placeOf } from './address.ts';

export const place = signal<Place>(placeOf(location.hash));

export function followAddress(): void {
  // The cookie now holds the token, so it need not be in a bookmark or on a shared screen.
  history.replaceState(null, '', location.pathname + location.hash);
  addEventListener('popstate', () => {
    place.value = placeOf(location.hash);
  });
}

export function go(changes: Partial<Place>, how: 'pushState' | 'replaceState' = 'pushState'): void {
  const hash = hashOf({ ...place.value, ...changes });
  if (hash === hashOf(place.value)) return;
  // What was pressed is about to be replaced, and the keyboard should go on from its panel.
  if (how === 'pushState')
    document.activeElement
      ?.closest('[data-fleeting]')
      ?.closest<HTMLElement>('[tabindex="-1"]')
      ?.focus({ preventScroll: true });
  history[how](null, '', hash);
  place.value = placeOf(hash);
}

/** A panel's setting, which is one of the choices, and by default the first. */
export function setting<Choice extends string>(
  name: string,
  choices: readonly Choice[],
): [Choice, (choice: Choice) => void] {
  const { [name]: chosen, ...others } = place.value.view;
  return [
    choices.find((choice) => choice === chosen) ?? choices[0]!,
    (choice) => go({ view: choice === choices[0] ? others : { ...others, [name]: choice } }, 'replaceState'),
  ];
}

/** Narrows the selection, or the one in `from`. */
export function add(condition: Condition, from: Partial<Place> = {}): void {
  const { selection, view } = { ...place.value, ...from };
  const isNew = condition.kind === 'topic' || !selection.some((other) => keyOf([other]) === keyOf([condition]));
  if (isNew) go({ selection: [...selection, condition], view });
}

/** A topic was learnt from the posts that the conditions before it left, so it goes when one of those does. */
export const without = (selection: Selection, index: number): Selection =>
  selection.filter((condition, at) => at < index || (at > index && condition.kind !== 'topic'));

/** The place of the condition of this kind that can change without changing a topic, or -1. */
export function changeable(kind: Condition['kind']): number {
  const { selection } = place.value;
  const last = selection.findLastIndex((condition) => condition.kind === kind || condition.kind === 'topic');
  return selection[last]?.kind === kind ? last : -1;
}

/** Replaces the condition of this kind, or removes it. */
export function replace(kind: Condition['kind'], condition: Condition | undefined): void {
  const { selection } = place.value;
  const index = changeable(kind);
  const own = condition ? [condition] : [];
  go({ selection: index < 0 ? [...selection, ...own] : selection.toSpliced(index, 1, ...own) });
}
