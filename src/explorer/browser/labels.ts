// How conditions, values and times are worded.
import { formatDay, formatPeriod } from '../../charts/date-labels.ts';
import { labelOf } from '../../charts/figures/figure.ts';
import { formatShare, languageName } from '../../report/browser/report/format.ts';
import { harmless } from '../../writers/harmless.ts';
import type { Condition, Selection } from '../requests.ts';
import { corpus } from './state/server.ts';

const MAX_LISTED = 3;
const DAY = 86_400_000;

export const isLanguage = (column: string): boolean => column === 'lang' || column === 'detectedLang';

export const valueLabel = (column: string, value: unknown): string =>
  harmless(isLanguage(column) && value ? languageName(String(value)) : labelOf(value));

function anyOf(values: readonly string[]): string {
  const more = values.length - MAX_LISTED;
  return more > 1 ? `${values.slice(0, MAX_LISTED).join(', ')} or ${more} more` : values.join(' or ');
}

const isDay = (date: string): boolean => /^\d{4}-\d\d-\d\d$/.test(date) && !Number.isNaN(Date.parse(date));

function boundLabel(date: string): string {
  if (!isDay(date.slice(0, 10))) return date;
  return date.includes('T') ? formatPeriod(date, 'hour') : formatDay(date);
}

function datesLabel(from: string | undefined, to: string | undefined): string {
  if (from === undefined) return to === undefined ? 'Any date' : `Up to ${boundLabel(to)}`;
  if (to === undefined) return `From ${boundLabel(from)}`;
  if (to.includes('T') && from.slice(0, 11) === to.slice(0, 11)) return `${boundLabel(from)} to ${to.slice(11, 16)}`;
  const areMonths =
    isDay(from) && isDay(to) && from.endsWith('-01') && new Date(Date.parse(to) + DAY).getUTCDate() === 1;
  const period = from.endsWith('-01-01') && to.endsWith('-12-31') ? 'year' : 'month';
  return [...new Set([from, to].map((date) => (areMonths ? formatPeriod(date, period) : boundLabel(date))))].join(
    ' to ',
  );
}

function positiveLabel(condition: Condition): string {
  switch (condition.kind) {
    case 'word':
      return anyOf(condition.values.map((word) => `“${word}”`));
    case 'hashtag':
    case 'mention':
      return anyOf(condition.values.map((name) => name.replace(/^[#@]?/, condition.kind === 'hashtag' ? '#' : '@')));
    case 'author':
      return `by ${anyOf(condition.values)}`;
    case 'pattern':
      return `/${condition.pattern}/`;
    case 'column': {
      const { column, values } = condition;
      return `${isLanguage(column) ? 'in' : `${column}:`} ${anyOf(values.map((value) => valueLabel(column, value)))}`;
    }
    case 'order':
      return `${condition.column} ${condition.sign} ${condition.bound}`;
    case 'dates':
      return datesLabel(condition.from, condition.to);
    case 'retweet':
      return 'retweets';
    case 'topic':
      return `topic ${condition.topic}`;
  }
}

export const conditionLabel = (condition: Condition): string =>
  harmless(('not' in condition && condition.not ? 'not ' : '') + positiveLabel(condition));

export const selectionLabel = (selection: Selection): string =>
  selection.map(conditionLabel).join(' · ') || 'All posts';

/** A small share keeps two digits. */
export const shareLabel = (part: number, whole: number): string =>
  part < whole / 10 ? `${Number(((100 * part) / whole).toPrecision(2))}%` : formatShare(part, whole);

const clocks = new Map<string, Intl.DateTimeFormat>();

/** In the time zone of the posts, and not in the reader's. */
export function timeLabel(date: unknown, timeStyle?: 'short' | 'medium'): string {
  if (typeof date !== 'string' || Number.isNaN(Date.parse(date))) return '';
  const { timeZone } = corpus();
  // Not every browser takes an offset for a time zone.
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):?(\d\d)?$/.exec(/^Etc/i.test(timeZone) ? '' : timeZone) ?? [];
  const offset = (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
  const key = timeStyle ?? 'day';
  if (!clocks.has(key))
    clocks.set(
      key,
      new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle, timeZone: sign ? 'UTC' : timeZone }),
    );
  return clocks.get(key)!.format(Date.parse(date) + offset);
}

export const daysLabel = (first: unknown, last: unknown): string =>
  [...new Set([timeLabel(first), timeLabel(last)])].join(' to ');

/** The columns whose values can group posts. */
export const groupingColumns = (): string[] =>
  corpus().columns.filter(
    (column) => !/^(?:id|text|date|links|url|likes|reposts|(?:retweetOf|replyTo|quoteOf)Id|)$|"/.test(column),
  );
