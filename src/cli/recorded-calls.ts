// Records the calls of the library that a command's flags lead to, so that the explorer can show them as a program.
import { TweetDataset } from '../api/dataset.ts';
import { shownPath } from '../common/address.ts';
import type { Call } from '../explorer/recipes/calls.ts';
import type { Conditions } from '../transforms/where.ts';
import type { SharingFlags } from './sharing-options.ts';
import { shownValue } from './withheld-values.ts';

const records = new WeakMap<object, { readonly dataset: TweetDataset; readonly calls: readonly Call[] }>();

/** Returns a stand-in for the dataset. Each dataset that is made from it knows the calls that made it. */
export function recording(dataset: TweetDataset, calls: readonly Call[]): TweetDataset {
  const standIn = new Proxy(dataset, {
    get(target, method: string) {
      const member = Reflect.get(target, method);
      if (typeof member !== 'function') return member;
      return (...args: unknown[]) => {
        const follow = (result: unknown): unknown =>
          result instanceof TweetDataset ? recording(result, [...calls, { method, args }]) : result;
        const result = member.apply(target, args);
        return result instanceof Promise ? result.then(follow) : follow(result);
      };
    },
  });
  records.set(standIn, { dataset, calls });
  return standIn;
}

const FLAGS_OF_CONDITIONS = {
  word: 'withWord',
  hashtag: 'withHashtag',
  mention: 'withMention',
  author: 'withAuthor',
  pattern: 'matching',
};

/** Withholds from the conditions what --pseudonymise withholds from the flags. */
function shownConditions(conditions: Conditions, flags: SharingFlags): object {
  const unlessWithheld = (flag: string, prefix: string, value: unknown): unknown => {
    if (Array.isArray(value)) return [...new Set(value.map((item) => unlessWithheld(flag, prefix, item)))];
    // A list may hold an item that starts as the name of a file does.
    const typed = prefix + String(value).replaceAll('file:', '');
    return value === undefined || shownValue(flag, typed, flags) === typed ? value : 'WITHHELD';
  };
  const mapped = <Value>(object: object, change: (key: string, value: Value) => unknown): object =>
    Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(key, value)]));
  const { not, columns } = conditions;
  return {
    ...conditions,
    ...mapped<string>(FLAGS_OF_CONDITIONS, (key, flag) =>
      unlessWithheld(flag, '', conditions[key as keyof Conditions]),
    ),
    not: not && shownConditions(not, flags),
    columns:
      columns &&
      mapped<object>(columns, (column, tests) =>
        mapped(tests, (_, value) => unlessWithheld('where', `"${column}"=`, value)),
      ),
  };
}

/** The dataset that a stand-in stands for, and the calls that made it, as they may be shown. */
export function recordOf(standIn: TweetDataset, flags: SharingFlags): { dataset: TweetDataset; calls: Call[] } {
  const { dataset, calls } = records.get(standIn)!;
  const shown = calls.map(({ method, args: [first, ...rest] }): Call => {
    if (method === 'load' || method === 'join') {
      return { method, args: [Array.isArray(first) ? first.map(shownPath) : shownPath(String(first)), ...rest] };
    }
    if (method === 'pseudonymise') return { method, args: [shownValue(method, String(first), flags), ...rest] };
    return { method, args: [method === 'where' ? shownConditions(first as Conditions, flags) : first, ...rest] };
  });
  return { dataset, calls: shown };
}
