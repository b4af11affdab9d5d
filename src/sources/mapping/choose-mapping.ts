import type { Warning } from '../../common/warnings.ts';
import { DERIVED, type Layout } from '../layouts/layout.ts';
import { type Detected, GIVEN } from '../opening/detected.ts';
import type { ReadOptions } from '../opening/post-file.ts';
import { ColumnChooser } from './choose-columns.ts';
import { isStandard, REFERENCE_FIELDS, STANDARD_FIELDS, uniqueNames } from './fields.ts';
import type { Mapping } from './mapping.ts';
import { meaningsOf } from './name-words.ts';
import { REPAIRS, type Repair } from './repairs.ts';
import { hasClock, isDate, isNumber, judgedValues, mostly, type Sample, valuesAt } from './sample.ts';
import { damageWarnings, emptyTextWarnings, roundedId } from './sample-warnings.ts';
import { USUAL_NAMES } from './usual-names.ts';

export interface Chosen {
  readonly mapping: Mapping;
  readonly detected: Detected[];
  readonly warnings: Warning[];
  readonly isTextGuessed: boolean;
}

/** Lists the fields in the file's order. A collection tool's nested records give only the fields that were chosen. */
function listFields(sample: Sample, { choices }: ColumnChooser, layout: Layout | undefined): Mapping['fields'] {
  const places = new Map<string, string>();
  for (const [field, { columns, keepsName }] of choices) {
    const column = columns.find((name) => sample.columns.includes(name));
    if (column !== undefined && isStandard(field) && !keepsName) places.set(column, field);
  }
  const keepsOthers = !layout?.columns.text || layout.isFlat || sample.objects.size === 0;
  const isOther = (column: string): boolean =>
    !places.has(column) && !column.startsWith(DERIVED) && choices.get(column)?.columns[0] !== column;
  const others = keepsOthers ? sample.columns.filter(isOther) : [];
  const names = uniqueNames(others, [...STANDARD_FIELDS, ...choices.keys()]);
  const otherNames = new Map(others.map((column, index) => [column, names[index]!]));
  const inOrder = (keepsOthers ? sample.columns : []).flatMap(
    (column) => places.get(column) ?? otherNames.get(column) ?? [],
  );
  const chosen = [...STANDARD_FIELDS.filter((field) => choices.has(field)), ...choices.keys()];
  const isAdded = (field: string): boolean => choices.get(field)?.keepsName === true;
  const columnOf = new Map(names.map((name, index) => [name, [others[index]!]]));
  return [...new Set([...inOrder, ...chosen.filter((field) => !isAdded(field)), ...chosen])].map((field) => [
    field,
    choices.get(field)?.columns ?? columnOf.get(field)!,
  ]);
}

/** Columns such as `Uhrzeit`, or `Post Time` beside `Post Date`, whose names add no word to the date's own. */
function clockColumns(date: string, { paths }: Sample): string[] {
  const allowed = [...meaningsOf(date), 'date'];
  return paths.filter((path) => {
    const meanings = meaningsOf(path);
    return meanings.includes('date') && meanings.every((meaning) => allowed.includes(meaning));
  });
}

/** Finds separate columns for the time of day and the zone, if the date column has no time. */
function timeParts(sample: Sample, chooser: ColumnChooser): Mapping['parts'] {
  const [date] = chooser.choices.get('date')?.columns ?? [];
  const dates = date === undefined ? [] : judgedValues(sample, date);
  if (dates.length === 0 || dates.some((value) => hasClock(value) || isNumber(value))) return {};
  const day = dates.find(isDate);
  const find = (paths: readonly string[], before: string, fits: (value: string) => boolean): string | undefined =>
    paths.find((path) => mostly(judgedValues(sample, path), (v) => fits(v) && isDate(`${before} ${v}`)));
  const time = find([...chooser.named(USUAL_NAMES.time), ...clockColumns(date!, sample)], `${day}`, hasClock);
  const zone = time && find(chooser.named(USUAL_NAMES.zone), `${day} 12:00`, Boolean);
  return { ...(time && { time: [time] }), ...(zone && { zone: [zone] }) };
}

function repairsFor(texts: readonly string[], sample: Sample, layout: Layout | undefined): Repair[] {
  if (layout?.isExact) return [];
  return (Object.keys(REPAIRS) as Repair[]).filter(
    (name) =>
      layout?.repairs?.includes(name) || (name === 'rEscapes' && sample.isFromR) || REPAIRS[name].isShownBy?.(texts),
  );
}

function describe(
  { choices, rejected }: ColumnChooser,
  { parts, repairs, hasNa, guardedColumns }: Mapping,
  sample: Sample,
): Detected[] {
  const shown = (columns: readonly string[]): string => {
    const seen = columns.filter((column) => sample.paths.includes(column) && !column.startsWith(DERIVED));
    return seen.join(', or else ');
  };
  const fields = [...new Set([...STANDARD_FIELDS, ...choices.keys()])].filter((field) => choices.has(field));
  return [
    ...fields.map((what) => ({ what, value: shown(choices.get(what)!.columns), why: choices.get(what)!.why })),
    ...[...rejected].map(([what, why]) => ({ what, value: 'none', why })),
    { what: 'put before the text', value: shown(parts.title ?? []), why: 'it is the title of the post' },
    ...[parts.time, parts.zone].map((part) => ({
      what: 'added to the date',
      value: shown(part ?? []),
      why: 'its name',
    })),
    ...repairs.map((name) => ({
      what: 'text repair',
      value: REPAIRS[name].description,
      why: 'the tool that saved it',
    })),
    { what: 'missing values', value: hasNa ? 'NA' : '', why: 'as R writes them' },
    {
      what: 'formula guards',
      value: guardedColumns.length > 0 ? "a ' before =, +, - or @ is removed" : '',
      why: 'the file is written as whistler writes CSV',
    },
  ].filter(({ value }) => value !== '');
}

export function chooseMapping(file: string, sample: Sample, layout: Layout | undefined, options: ReadOptions): Chosen {
  const chooser = new ColumnChooser(file, sample);
  chooser.choose(options.columns, layout);
  const valuesOf = (field: string): string[] => valuesAt(sample, chooser.choices.get(field)?.columns);
  const texts = valuesOf('text');
  const ids = valuesOf('id');
  const rounded = roundedId(ids);
  const composes = !options.keepsText && chooser.choices.get('text')!.why !== GIVEN;
  const titles = composes && chooser.title !== undefined ? [chooser.title] : [];
  const part = (name: 'original' | 'title'): Mapping['parts'] => {
    const columns = composes ? chooser.possible(layout?.columns[name] ?? (name === 'title' ? titles : [])) : [];
    return columns.length > 0 ? { [name]: columns } : {};
  };
  const author = options.columns.author === undefined && valuesOf('author').length === 0 ? options.author : undefined;
  const fields = listFields(sample, chooser, layout);
  const repairs = options.keepsText ? [] : repairsFor(texts, sample, layout);
  const idPrefix = /^(?:x|'|ID:|id_)(?=\d{5})/.exec(ids[0] ?? '')?.[0] ?? '';
  const mapping: Mapping = {
    fields: author && !chooser.choices.has('author') ? [...fields, ['author', []]] : fields,
    parts: { ...timeParts(sample, chooser), ...part('original'), ...part('title') },
    numbers: fields
      .filter(
        ([field, [column]]) => !isStandard(field) && sample.numbers.includes(column!) && !/(?:^|_)id$|Id$/.test(field),
      )
      .map(([field]) => field),
    references: REFERENCE_FIELDS.filter((field) => chooser.choices.get(field)?.keepsName),
    repairs,
    prefixesRetweets: composes && layout?.prefixesRetweets === true,
    mayHaveTotals:
      !layout?.isExact &&
      !options.keepsText &&
      // A post may be only a title, so it takes a missing date to tell it from a total.
      ((!layout?.columns.title && titles.length === 0) || valuesOf('date').length > 0) &&
      chooser.choices.get('text')!.columns.length === 1,
    hasNa: sample.isFromR === true && !layout?.isExact && !options.keepsText,
    guardedColumns: sample.guardedColumns ?? [],
    idPrefix: layout?.isExact || !ids.every((id) => id.startsWith(idPrefix)) ? '' : idPrefix,
    checksIds: rounded === undefined,
    author,
    dates: options.dates,
  };
  const aboutEmptyTexts = emptyTextWarnings(file, sample, mapping);
  const warnings = [...chooser.warnings, ...damageWarnings(file, rounded, texts), ...aboutEmptyTexts];
  return {
    mapping: { ...mapping, countsEmptyTexts: aboutEmptyTexts.length === 0 },
    detected: describe(chooser, mapping, sample),
    warnings,
    isTextGuessed: chooser.choices.get('text')!.isGuess === true,
  };
}
