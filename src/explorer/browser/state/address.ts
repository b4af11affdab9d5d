// What the page shows, as the part of its address after the `#`, which no browser sends anywhere.
import type { Condition, Selection } from '../../requests.ts';

export interface Place {
  readonly selection: Selection;
  readonly pinned?: Selection;
  /** The settings of the panels that differ from their defaults. */
  readonly view: Readonly<Record<string, string>>;
}

const PINNED = 'pinned-';
const VIEW = 'view-';

/** A list is JSON only if commas could not tell its items apart. */
const listText = (items: readonly string[]): string =>
  items.some((item) => /^\[|,/.test(item)) ? JSON.stringify(items) : items.join(',');

function listOf(text: string): string[] {
  try {
    return text.startsWith('[') ? JSON.parse(text).map(String) : text.split(',');
  } catch {
    return [text];
  }
}

function textOf(condition: Condition): string {
  switch (condition.kind) {
    case 'pattern':
      return condition.pattern;
    case 'column':
      return listText([condition.column, ...condition.values]);
    case 'order':
      return listText([condition.column, condition.sign, condition.bound]);
    case 'dates':
      return listText([condition.from ?? '', condition.to ?? '']);
    case 'retweet':
      return '';
    case 'topic':
      return String(condition.topic);
    default:
      return listText(condition.values);
  }
}

/** The server checks the values. */
function conditionsOf(name: string, text: string): Condition[] {
  const kind = name.replace(/^not-/, '');
  const not = kind === name ? undefined : true;
  const values = listOf(text);
  const [first = '', second = '', third = ''] = values;
  switch (kind) {
    case 'word':
    case 'hashtag':
    case 'mention':
    case 'author':
      return [{ kind, values, not }];
    case 'pattern':
      return [{ kind, pattern: text, not }];
    case 'column':
      return [{ kind, column: first, values: values.slice(1), not }];
    case 'order':
      return [{ kind, column: first, sign: second as '<', bound: third }];
    case 'dates':
      return [{ kind, from: first || undefined, to: second || undefined }];
    case 'retweet':
      return [{ kind, not }];
    case 'topic':
      return [{ kind, topic: Number(text), not }];
    default:
      return [];
  }
}

const entriesOf = (selection: Selection, prefix = ''): [string, string][] =>
  selection.map((condition) => [
    `${prefix}${'not' in condition && condition.not ? 'not-' : ''}${condition.kind}`,
    textOf(condition),
  ]);

export function hashOf({ selection, pinned = [], view }: Place): string {
  const settings = Object.entries(view).map(([name, value]) => [VIEW + name, value]);
  const entries = [...entriesOf(selection), ...entriesOf(pinned, PINNED), ...settings];
  return `#${String(new URLSearchParams(entries)).replaceAll('%2C', ',')}`;
}

export function placeOf(hash: string): Place {
  const entries = [...new URLSearchParams(hash.slice(1))];
  const under = (prefix: string): [string, string][] =>
    entries.filter(([name]) => name.startsWith(prefix)).map(([name, text]) => [name.slice(prefix.length), text]);
  const [selection = [], pinned = []] = ['', PINNED].map((prefix) =>
    under(prefix).flatMap((entry) => conditionsOf(...entry)),
  );
  return { selection, pinned: pinned.length > 0 ? pinned : undefined, view: Object.fromEntries(under(VIEW)) };
}

export const keyOf = (selection: Selection): string => hashOf({ selection, view: {} });
