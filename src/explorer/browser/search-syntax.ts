// Makes a condition of what is typed in the search box.
import type { Condition } from '../requests.ts';

const itemsOf = (list: string): string[] =>
  (list.match(/\s*(?:"[^"]*"|“[^”]*”)\s*(?=,|$)|[^,]+/g) ?? [])
    .map((item) => item.trim().replace(/^["“](.*)["”]$/s, '$1'))
    .filter((item) => item !== '');

const OPPOSITES = { '<': '>=', '<=': '>', '>': '<=', '>=': '<' } as const;

export function conditionOf(typed: string, columns: readonly string[]): Condition | undefined {
  const not = /^\s*-/.test(typed) || undefined;
  const text = typed.replace(/^\s*-?/, '').trim();
  const [, pattern] = /^\/(.+)\/$/s.exec(text) ?? [];
  if (pattern) return { kind: 'pattern', pattern, not };

  const [, name, sign, operand = ''] = /^(.+?)\s*(!=|<=|>=|=|<|>)\s*(.*)$/s.exec(text) ?? [];
  const column =
    columns.find((each) => each === name) ??
    columns.find((each) => each.toLowerCase() === name?.toLowerCase()) ??
    // A mistyped column gets the list of columns. As a phrase, it would silently match no post.
    name?.match(/^\p{L}[\p{L}\p{N}_.]*$/u)?.[0];
  if (column !== undefined && (sign === '=' || sign === '!=')) {
    const values = itemsOf(operand);
    return {
      kind: 'column',
      column,
      values: values.length > 0 ? values : [''],
      not: (sign === '!=') !== Boolean(not) || undefined,
    };
  }
  if (column !== undefined) {
    const order = sign as keyof typeof OPPOSITES;
    return {
      kind: 'order',
      column,
      sign: not ? OPPOSITES[order] : order,
      bound: operand.replace(/(?<=-\d\d) (?=\d\d:)/, 'T'),
    };
  }

  const isAuthor = /^from:/i.test(text);
  const items = itemsOf(text.replace(/^from:/i, ''));
  if (items.length === 0) return undefined;
  if (isAuthor) return { kind: 'author', values: items, not };
  const areAll = (start: RegExp): boolean => items.every((item) => start.test(item));
  // A phrase passes over punctuation, so a comma in quotes is a space.
  const values = items.map((item) => item.replace(/\s*,\s*/g, ' '));
  return { kind: areAll(/^#/) ? 'hashtag' : areAll(/^@/) ? 'mention' : 'word', values, not };
}
