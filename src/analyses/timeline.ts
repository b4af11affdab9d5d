import { checkChoice, checkKeys } from '../common/options.ts';
import { collectRows, computationOf, type DatasetPlan, type TableComputation, wholeTable } from '../engine/plan.ts';
import type { RunContext } from '../engine/run-context.ts';
import { type Calendar, calendarFor, PERIODS, type Period } from '../time/periods.ts';
import { Zone } from '../time/zone.ts';
import { tupleJob } from './tuple-job.ts';

export interface TimelineOptions {
  /** `day` by default. Weeks start on Monday. */
  readonly by?: Period;
  /** The dataset's by default. */
  readonly timeZone?: string;
}

export interface DateCount {
  /** The period's first day, as `2019-06-01`; an hour has its offset, as `2019-06-01T14:00-05:00`. */
  date: string;
  count: number;
}

/** A longer gap points to a wrong date, such as year 0 or 1970. */
const MAX_GAP_YEARS = 10;
/** Of the shorter gaps, no more than this is filled in all, shortest first. */
const MAX_FILLED_YEARS = 100;

/** The given periods in order, with the empty ones between them. Warns of any gap that it leaves. */
export function fillPeriods(keys: Iterable<number>, calendar: Calendar, run: RunContext): number[] {
  const sorted = [...new Set(keys)].sort((a, b) => a - b);
  const gaps = sorted
    .slice(1)
    .map((to, index) => ({ from: sorted[index]!, to, years: (to - sorted[index]!) / calendar.keysPerYear }));
  const left: typeof gaps = [];
  let filledYears = 0;
  for (const gap of gaps.toSorted((a, b) => a.years - b.years)) {
    filledYears += gap.years;
    if (gap.years > MAX_GAP_YEARS || filledYears > MAX_FILLED_YEARS) left.push(gap);
    else for (let key = calendar.next(gap.from); key < gap.to; key = calendar.next(key)) sorted.push(key);
  }
  const longest = left.at(-1);
  if (longest) {
    const others = left.length > 1 ? `, nor in ${left.length - 1} more long gaps` : '';
    const between = `${calendar.label(longest.from)} and ${calendar.label(longest.to)}`;
    const message = `No post is dated between ${between}${others}. Some dates may be wrong. Their posts are counted; the empty periods are left out.`;
    run.warn({ code: 'OUTLYING_DATES', message });
  }
  return sorted.sort((a, b) => a - b);
}

export function timeline(dataset: DatasetPlan, options: TimelineOptions): TableComputation<DateCount> {
  checkKeys('groupByDate', options, ['by', 'timeZone']);
  const { by = 'day', timeZone = dataset.timeZone } = options;
  const calendar = calendarFor(checkChoice('by', by, PERIODS), Zone.named(timeZone));
  const sink = { kind: 'histogram', extractor: { kind: 'period', period: by, timeZone }, width: 1 } as const;
  const job = tupleJob({ name: 'timeline', dataset, sink, reads: ['date'] }, { leading: 0, limit: 0 });
  const rows = computationOf(job, async (tuples, run) => {
    const counts = new Map((await collectRows(tuples)).map(({ tokens, sum }) => [Number(tokens[0]), sum]));
    return fillPeriods(counts.keys(), calendar, run).map((key) => ({
      date: calendar.label(key),
      count: counts.get(key) ?? 0,
    }));
  });
  return wholeTable(['date', 'count'], rows);
}
