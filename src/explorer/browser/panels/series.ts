// The lines of the timeline, from the tables of `timeline` or `sentiment`.
import type { TimeAxis } from '../../../charts/chart-data.ts';
import { formatPeriod } from '../../../charts/date-labels.ts';
import { drawSeries } from '../../../charts/figures/draw-series.ts';
import { type Line, rowsBy } from '../../../charts/figures/figure.ts';
import { counted, formatCount } from '../../../common/wording.ts';
import type { CalendarPeriod } from '../../../time/periods.ts';
import type { Row, Table } from '../../answers.ts';
import type { Condition } from '../../requests.ts';
import { valueLabel } from '../labels.ts';
import type { Stretch } from './brush.ts';

/** More confidence bands than this would cover each other. */
const MAX_BANDS = 2;

interface OwnLine extends Line {
  /** The posts that each period's value is based on. */
  readonly sizes: readonly number[];
  readonly condition?: Condition;
}

export interface Series {
  readonly axis: TimeAxis;
  readonly measure: 'count' | 'mean';
  readonly lines: readonly OwnLine[];
}

/** A table that is not split gives one line, which has its name in `names`. */
export function seriesOf(
  tables: readonly Table[],
  by: CalendarPeriod,
  split: string | undefined,
  names: readonly string[],
): Series {
  const measure = tables[0]!.columns.includes('mean') ? 'mean' : 'count';
  const dates = [...new Set(tables.flatMap(({ rows }) => rows.map(({ date }) => String(date))))];
  dates.sort((left, right) => Date.parse(left) - Date.parse(right));
  const groups =
    split === undefined
      ? tables.map(({ rows }, index) => [names[index]!, rows] as const)
      : [...rowsBy(tables[0]!.rows, ({ group }) => String(group ?? ''))];
  const lines = groups.map(([name, rows]): OwnLine => {
    const byDate = new Map(rows.map((row) => [row.date, row]));
    const own = dates.map((date): Row => byDate.get(date) ?? {});
    const cells = (column: string): (number | null)[] => own.map((row) => (row[column] ?? null) as number | null);
    const sizes = own.map((row) =>
      ['count', 'negative', 'neutral', 'positive'].reduce((sum, column) => sum + Number(row[column] ?? 0), 0),
    );
    return {
      name: split === undefined ? name : valueLabel(split, name),
      values: measure === 'mean' ? cells('mean') : sizes,
      sizes,
      interval:
        measure === 'mean' && groups.length <= MAX_BANDS ? { low: cells('low'), high: cells('high') } : undefined,
      condition: split === undefined ? undefined : { kind: 'column', column: split, values: [name] },
    };
  });
  return { axis: { by, dates }, measure, lines };
}

export const drawLines = ({ axis, measure, lines }: Series, width: number, height: number): SVGSVGElement =>
  drawSeries({ kind: 'series', axis, measure, panels: [{ name: '', items: lines }] }, lines, width, height);

export function busiestPeriod({ axis, lines }: Series): number {
  const totals = axis.dates.map((_, period) => lines.reduce((sum, { sizes }) => sum + sizes[period]!, 0));
  return totals.reduce((best, total, period) => (total > totals[best]! ? period : best), 0);
}

export function describeStretch({ axis, measure, lines }: Series, [first, last]: Stretch): string {
  const periods = [...new Set([first, last])].map((period) => formatPeriod(axis.dates[period]!, axis.by));
  const amounts = lines.map(({ name, values, sizes }) => {
    let [posts, sum] = [0, 0];
    for (let period = first; period <= last; period++)
      [posts, sum] = [posts + sizes[period]!, sum + sizes[period]! * (values[period] ?? 0)];
    const mean = posts === 0 ? 'no score' : (sum / posts).toFixed(2);
    if (lines.length > 1) return `${name} ${measure === 'mean' ? mean : formatCount(posts)}`;
    return measure === 'mean' && posts > 0 ? `${mean}, from ${counted(posts, 'post')}` : counted(posts, 'post');
  });
  return `${periods.join(' to ').replace(' to Week', ' to the week')}: ${amounts.join(' · ')}`;
}
