// Each condition of a selection, both as calls of the library and as flags of the command.
import type { Condition } from '../requests.ts';
import { type Call, call } from './calls.ts';
import type { Origin } from './origin.ts';

/** A flag's long name without its dashes, and its value if it takes one. */
export type Flag = readonly [name: string, value?: string];

export interface Narrowing {
  readonly calls: readonly Call[];
  readonly flags: readonly Flag[];
}

const oneOrList = (values: readonly string[]): string | readonly string[] =>
  values.length === 1 ? values[0]! : values;
const isBare = (text: string): boolean => /^[\p{L}\p{N}_.@-]+$/u.test(text);
const inQuotes = (text: string): string => (isBare(text) ? text : `"${text.replaceAll('"', '""')}"`);

function valuesFlag(column: string, values: readonly string[], not: boolean | undefined): Flag {
  return ['where', `${inQuotes(column)}${not ? '!=' : '='}${values.map(inQuotes).join(',')}`];
}

export function narrowingOf(condition: Condition, origin: Origin): Narrowing {
  const not = 'not' in condition && condition.not;
  const where = (wanted: object, options = {}): Call[] => [
    call('where', { ...(not ? { not: wanted } : wanted), ...options }),
  ];
  const whereColumn = (column: string, test: unknown): Call => call('where', { columns: { [column]: test } });
  const prefix = not ? 'without' : 'with';
  switch (condition.kind) {
    case 'word':
    case 'hashtag':
    case 'mention': {
      const { kind, values } = condition;
      // In a flag, `file:` would name a list. Letter case does not matter in a search.
      const list = values.map((value) => value.trim().replace(/^file:/, 'File:')).join(',');
      const merging = kind === 'mention' ? {} : origin.mergingOf('words');
      return { calls: where({ [kind]: oneOrList(values) }, merging), flags: [[`${prefix}-${kind}`, list]] };
    }
    case 'author': {
      const { values } = condition;
      const flag: Flag = values.every(isBare)
        ? [`${prefix}-author`, values.join(',')]
        : valuesFlag('author', values, not);
      return { calls: where({ author: oneOrList(values) }), flags: [flag] };
    }
    case 'pattern':
      return {
        calls: where({ pattern: condition.pattern }),
        flags: [[not ? 'not-matching' : 'matching', condition.pattern]],
      };
    case 'column': {
      const { column, values } = condition;
      const test = not ? { '!=': oneOrList(values) } : oneOrList(values);
      return { calls: [whereColumn(column, test)], flags: [valuesFlag(column, values, not)] };
    }
    case 'order': {
      const { column, sign, bound } = condition;
      return { calls: [whereColumn(column, { [sign]: bound })], flags: [['where', inQuotes(column) + sign + bound]] };
    }
    case 'dates': {
      const { from, to } = condition;
      const flags = Object.entries({ from, to }).filter(([, date]) => date !== undefined);
      return { calls: flags.length === 0 ? [] : [call('rangeByDates', from, to)], flags };
    }
    case 'retweet':
      return { calls: [call('where', { retweet: !not })], flags: [[not ? 'no-retweets' : 'only-retweets']] };
    case 'topic': {
      const { topic } = condition;
      const calls = [call('withTopics', { seed: origin.seed }), whereColumn('topic', not ? { '!=': topic } : topic)];
      return { calls, flags: [[`${prefix}-topic`, String(topic)]] };
    }
  }
}

export function samplingOf(size: number, seed: number): Narrowing {
  return {
    calls: [call('sample', { size, seed })],
    flags: [
      ['seed', String(seed)],
      ['sample', String(size)],
    ],
  };
}

export const isSearch = (
  condition: Condition,
): condition is Extract<Condition, { kind: 'word' | 'hashtag' | 'mention' | 'pattern' }> =>
  ['word', 'hashtag', 'mention', 'pattern'].includes(condition.kind) && !('not' in condition && condition.not);
