import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { harmless } from '../../../writers/harmless.ts';
import { setting } from '../state/place.ts';

/** Each choice's value, and its name. */
export type Choices<Choice extends string> = readonly (readonly [Choice, string])[];

interface MenuProps<Choice extends string> {
  readonly label: string;
  readonly choices: Choices<Choice>;
  readonly value: Choice;
  onChange(choice: Choice): void;
}

export function Menu<Choice extends string>({ label, choices, value, onChange }: MenuProps<Choice>): VNode {
  return (
    <select
      aria-label={label}
      title={label}
      value={value}
      onChange={({ currentTarget }) => onChange(currentTarget.value as Choice)}
    >
      {choices.map(([choice, name]) => (
        <option key={choice} value={choice}>
          {harmless(name)}
        </option>
      ))}
    </select>
  );
}

/** A panel's setting, and the menu that changes it. */
export function menuOf<const Choice extends string>(
  name: string,
  label: string,
  choices: Choices<Choice>,
): [Choice, VNode] {
  const [value, onChange] = setting(
    name,
    choices.map(([choice]) => choice),
  );
  return [value, <Menu key={name} {...{ label, choices, value, onChange }} />];
}

/** Lets the arrow keys move among a list's buttons, so that the whole list is one stop for the Tab key. */
export function moveAmongButtons(
  event: KeyboardEvent,
  steps: Readonly<Record<string, number>>,
): HTMLElement | undefined {
  const buttons = [...(event.currentTarget as HTMLElement).querySelectorAll('button')];
  const step = steps[event.key];
  if (step === undefined || event.altKey) return undefined;
  event.preventDefault();
  const next = buttons[buttons.indexOf(event.target as HTMLButtonElement) + step];
  next?.focus();
  return next;
}

export function Dialog({
  title,
  onClose,
  children,
}: {
  title: string;
  onClose(): void;
  children: ComponentChildren;
}): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current!.showModal(), []);
  return (
    <dialog ref={dialog} aria-label={title} onClose={onClose}>
      <header>
        <h2>{title}</h2>
        <button type="button" class="control" onClick={() => dialog.current!.close()}>
          Close
        </button>
      </header>
      {children}
    </dialog>
  );
}
