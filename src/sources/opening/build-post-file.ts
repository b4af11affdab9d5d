import type { Warning } from '../../common/warnings.ts';
import type { Content } from '../io/content.ts';
import { DERIVED } from '../layouts/layout.ts';
import type { FoundLayout } from '../layouts/layouts.ts';
import { whistler } from '../layouts/whistler.ts';
import { chooseMapping } from '../mapping/choose-mapping.ts';
import { completeMapping, withoutMarks } from '../mapping/complete-mapping.ts';
import { OrderEvidence } from '../mapping/dates/order-evidence.ts';
import { PLATFORM_MARK } from '../mapping/fields.ts';
import { columnsOf, type Mapping, WRITTEN_DATE } from '../mapping/mapping.ts';
import { isIsoDate, type Sample } from '../mapping/sample.ts';
import { type Detected, GIVEN } from './detected.ts';
import type { PostFile, ReadOptions, Records } from './post-file.ts';

/** What a format's reader knows about a file before its columns are mapped to fields. */
export interface Opened {
  readonly content: Content;
  readonly detected: readonly Detected[];
  readonly warnings?: readonly Warning[];
  readonly firstLine: number;
  readonly unit?: string;
  readonly sample: Sample;
  readonly layout?: FoundLayout;
  records(mapping: Mapping): Records;
  /** Whether a path that the sample does not list could still be read. */
  offers?(path: string): boolean;
}

const ORDER_NAMES = { dmy: 'day, month, year', mdy: 'month, day, year', ymd: 'year, month, day' };

/** The order of day and month holds for the whole file, so it is settled before any task reads a part. */
async function settleDates(opened: Opened, mapping: Mapping, signal: AbortSignal): Promise<[Mapping, Detected[]]> {
  const what = 'date order';
  if (mapping.dates.order) return [mapping, [{ what, value: ORDER_NAMES[mapping.dates.order], why: GIVEN }]];
  const evidence = new OrderEvidence();
  for (const column of columnsOf(mapping, 'date') ?? []) {
    for (const written of opened.sample.values(column)) if (!isIsoDate(written)) evidence.add(written);
  }
  if (!evidence.isNeeded) return [mapping, []];
  if (!evidence.verdict().order) {
    const { seekEvidence } = await import('./rarer-tools.ts');
    await seekEvidence(evidence, opened.records(mapping), WRITTEN_DATE, signal);
  }
  const { order, why } = evidence.verdict();
  const value = order ? ORDER_NAMES[order] : 'unknown: give --date-format';
  return [{ ...mapping, dates: { ...mapping.dates, order } }, [{ what, value, why }]];
}

export function emptyFile({ name, storedBytes, detected }: Content): PostFile {
  return {
    name,
    bytes: storedBytes,
    fields: [],
    columns: [],
    detected: [...detected, { what: 'format', value: 'empty', why: 'it has no records' }],
    warnings: [],
    firstLine: 1,
    offers: () => false,
    async *chunks() {},
  };
}

/** This is a separate function so that its closure does not keep every file's sample in memory. */
function offering(paths: readonly string[], offers: Opened['offers']): PostFile['offers'] {
  return (column) => paths.includes(column) || offers?.(column) === true;
}

export async function postFileOf(opened: Opened, options: ReadOptions): Promise<PostFile> {
  const { content, layout, firstLine, unit } = opened;
  const isMarked = options.savedPlatform !== undefined || opened.sample.columns.includes(PLATFORM_MARK);
  const sample = { ...opened.sample, isOwnCopy: isMarked && layout?.layout === whistler };
  const chosen = chooseMapping(content.name, withoutMarks(sample), layout?.layout, options);
  const completed = completeMapping(content.name, chosen.mapping, sample, layout?.layout, options);
  const [mapping, dateOrder] = await settleDates(opened, completed.mapping, options.signal);
  const { paths } = sample;
  return {
    name: content.name,
    bytes: content.storedBytes,
    fields: mapping.fields.map(([field]) => field),
    columns: paths.filter((path) => !sample.objects.has(path) && !path.startsWith(DERIVED)),
    mapping,
    detected: [
      ...content.detected,
      ...opened.detected,
      ...(layout
        ? [{ what: 'layout', value: layout.layout.title, why: sample.isOwnCopy ? 'whistler wrote it' : layout.why }]
        : []),
      ...completed.detected.platform,
      ...chosen.detected,
      ...completed.detected.fields,
      ...dateOrder,
    ],
    warnings: [...(opened.warnings ?? []), ...chosen.warnings, ...completed.warnings],
    firstLine,
    unit,
    marksPlatform: completed.marksPlatform,
    idScope: completed.idScope,
    isTextGuessed: chosen.isTextGuessed,
    offers: offering(paths, opened.offers),
    ...opened.records(mapping),
  };
}
