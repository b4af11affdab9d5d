// Chooses the period of the timeline, and turns its bars back into dates.
import type { TimeAxis } from '../../../charts/chart-data.ts';
import { spansOf } from '../../../charts/spans.ts';
import type { CalendarPeriod } from '../../../time/periods.ts';
import type { Selection } from '../../requests.ts';

const DAY = 86_400_000;
const DAYS: Readonly<Record<CalendarPeriod, number>> = {
  hour: 1 / 24,
  day: 1,
  week: 7,
  month: 30.5,
  quarter: 91.5,
  year: 366,
};
/** With more bars than this, a single one is hard to press. */
const USUAL_BARS = 240;
const MAX_BARS = 6000;

export interface DateRange {
  readonly from: string;
  readonly to: string;
}

/** An end such as `2019-06-30` comes after every time of that day. */
const endKey = (date: string): string => `${date}~`;

/** The part of the range that the selection's dates leave. */
export function within(range: DateRange, selection: Selection): DateRange {
  let { from, to } = range;
  for (const condition of selection) {
    if (condition.kind !== 'dates') continue;
    if (condition.from !== undefined && condition.from > from) from = condition.from;
    if (condition.to !== undefined && endKey(condition.to) < endKey(to)) to = condition.to;
  }
  return { from, to };
}

/** What a drag selects. Outside the selection's dates lie those of a pinned one, and a drag there replaces them. */
export function draggedDates(range: DateRange, selection: Selection): DateRange {
  const common = within(range, selection);
  return common.from < endKey(common.to) ? common : range;
}

/** The periods that can show these ranges. The one that suits them best comes first. */
export function periodsFor(ranges: readonly DateRange[]): CalendarPeriod[] {
  const times = ranges.flatMap(({ from, to }) => [from, to].map((date) => Date.parse(date.slice(0, 10)) || 0));
  const days = (Math.max(...times) - Math.min(...times)) / DAY + 1;
  const upTo = (bars: number): CalendarPeriod[] =>
    (Object.keys(DAYS) as CalendarPeriod[]).filter((period) => days / DAYS[period] <= bars || period === 'year');
  return [upTo(USUAL_BARS)[0]!, ...upTo(MAX_BARS)];
}

export function rangeOfBars(axis: TimeAxis, first: number, last: number): DateRange {
  const [from, lastStart] = [axis.dates[first]!, axis.dates[last]!];
  if (axis.by === 'hour') return { from, to: lastStart.replace(/(T\d\d):\d\d/, '$1:59:59.999') };
  return { from, to: new Date(spansOf(axis)[last]!.end - DAY).toISOString().slice(0, 10) };
}
