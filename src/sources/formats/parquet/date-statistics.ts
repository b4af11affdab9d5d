// The statistics of a row group's date column can show that it holds no post of a date range.
import type { RowGroup, SchemaTree } from 'hyparquet';
import { DAY } from '../../../time/zone.ts';
import type { DateRules } from '../../mapping/dates/date-rules.ts';
import { parseDate } from '../../mapping/dates/parse-date.ts';
import { columnsOf, type Mapping } from '../../mapping/mapping.ts';
import type { DateSpan } from '../../partitions/part.ts';
import { cellText, getterOf } from '../json/objects.ts';
import { isWallClock } from './conversions.ts';
import { isInteger, ticksPerMillisecond } from './leaf-cells.ts';
import { chunksOf } from './row-group.ts';
import { type Leaf, placeOf } from './schema.ts';

/** Outside the years 0 to 9999, a date is reported as unreadable. */
const READABLE = { from: Date.parse('0000-01-01T00:00Z'), to: Date.parse('9999-12-31T23:59:59.999Z') };

/**
 * The unit of a number is inferred from its size, so a larger number is a later date only within one of these ranges:
 * seconds and milliseconds from 2001 on. Numbers of 8, 12 or 14 digits could be dates such as 20200131.
 */
const EPOCH_RANGES = [
  [1e9, 1e10],
  [1e12, 1e13],
] as const;

function timeOf(written: string, rules: DateRules): number {
  const time = parseDate(written, rules);
  return typeof time === 'number' ? time : Number.NaN;
}

function spanOfTimes(min: unknown, max: unknown, isLocal: boolean): DateSpan | undefined {
  if (!(min instanceof Date && max instanceof Date)) return undefined;
  // No zone is a whole day from UTC.
  const margin = isLocal ? DAY : 0;
  return { from: min.getTime() - margin, to: max.getTime() + margin };
}

function spanOfNumbers(min: unknown, max: unknown, rules: DateRules): DateSpan | undefined {
  if (!/^\d+$/.test(`${min}${max}`) || rules.unit === 'excel') return undefined;
  if (!EPOCH_RANGES.some(([low, high]) => Number(min) >= low && Number(max) < high)) return undefined;
  return { from: timeOf(String(min), rules), to: timeOf(String(max), rules) };
}

/** Posts without a date are reported whatever the range, so a group that may have any gets no span. */
function spanOf(group: RowGroup, leaf: Leaf, rules: DateRules): DateSpan | undefined {
  const { element } = leaf.node;
  const { statistics } = chunksOf(group, [leaf])[0]!;
  if (!statistics || Number(statistics.null_count ?? leaf.maxDefinition) !== 0) return undefined;
  // The older pair was found by signed comparison, which is right for these types.
  const [min, max] = [statistics.min_value ?? statistics.min, statistics.max_value ?? statistics.max];
  const isLocal = (isWallClock(element) || !!rules.ignoresOffsets) && rules.timeZone !== 'UTC';
  const span = isInteger(element) ? spanOfNumbers(min, max, rules) : spanOfTimes(min, max, isLocal);
  return span && READABLE.from <= span.from && span.from <= span.to && span.to <= READABLE.to ? span : undefined;
}

/** The one leaf that gives every post's date, if its statistics are in the order of time. Those of texts and INT96 are not. */
function dateLeaf(root: SchemaTree, mapping: Mapping): { path: string; leaf: Leaf } | undefined {
  if (mapping.parts.time || mapping.parts.zone) return undefined;
  const places = (columnsOf(mapping, 'date') ?? []).map((path) => ({ path, ...placeOf(root, path) }));
  // A later column counts only where the first is null.
  const { path, leaf } = places.find(({ leaf, column }) => leaf ?? column) ?? {};
  if (!leaf || leaf.node.element.type === 'INT96') return undefined;
  return isInteger(leaf.node.element) || ticksPerMillisecond(leaf.node.element) ? { path: path!, leaf } : undefined;
}

function checkedSpans(
  leaf: Leaf,
  groups: readonly RowGroup[],
  sampled: readonly (readonly unknown[])[],
  rules: DateRules,
): (DateSpan | undefined)[] {
  const spans = groups.map((group) => spanOf(group, leaf, rules));
  const fits = (value: unknown, span: DateSpan | undefined): boolean => {
    const time = timeOf(cellText(value), rules);
    return !span || (time >= span.from && time <= span.to);
  };
  return sampled.every((values, index) => values.every((value) => fits(value, spans[index]))) ? spans : [];
}

/** Whether the row group with this index is known to hold only posts with other dates. */
export type DateTest = (group: number, wanted: DateSpan) => boolean;

/** This is a separate function so that its closure does not keep the sample's rows in memory. */
function lazyTest(...evidence: Parameters<typeof checkedSpans>): DateTest {
  let spans: (DateSpan | undefined)[] | undefined;
  return (group, { from, to }) => {
    spans ??= checkedSpans(...evidence);
    const span = spans[group];
    return !!span && (span.to < from || to < span.from);
  };
}

/** `samples` has the first rows of the first groups. If they contradict their statistics, none of the file's are believed. */
export function outsideDates(
  root: SchemaTree,
  groups: readonly RowGroup[],
  samples: readonly (readonly object[])[],
  mapping: Mapping,
): DateTest | undefined {
  const date = dateLeaf(root, mapping);
  if (!date) return undefined;
  const sampled = samples.map((rows) => rows.map(getterOf(date.path)));
  return lazyTest(date.leaf, groups, sampled, mapping.dates);
}
