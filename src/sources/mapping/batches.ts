import { Batch, type Column, PLATFORM } from '../../batch/batch.ts';
import { textAsNumber } from '../../batch/column.ts';
import { isRoundedId, MISSING } from '../../batch/ids.ts';
import { DELETED_AUTHOR, INVALID_UTF8, ROUNDED_ID } from '../../batch/problems.ts';
import { quoted } from '../../common/wording.ts';
import { readString, writeStrings } from '../../wasm/spans.ts';
import type { Reading } from '../formats/piece-reading.ts';
import { authors } from './authors.ts';
import { CellColumns } from './cell-columns.ts';
import { readDates } from './dates/read-dates.ts';
import { isStandard } from './fields.ts';
import { keptRows } from './kept-rows.ts';
import { type Cells, columnsFor, columnsOf, type Mapping, textColumnsOf, WRITTEN_DATE } from './mapping.ts';
import { rowPlatforms } from './row-platforms.ts';
import { withoutOwnLinks } from './shared-links.ts';
import { postTexts, retweetedHandles } from './texts.ts';
import { countOf, handleOf, linksOf, plainId, REDDIT_PREFIX } from './values.ts';

const ZERO = 0x30;
const NINE = 0x39;
const DOT = 0x2e;
const MAX_EXACT_DIGITS = 15;
const EXACT_NUMBER = /^(?!-?\d{16,}$)-?(?:(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|Infinity)$/;
/** Reading these fields can give a warning or an error. */
const CHECKED_FIELDS = ['id', 'date', 'author'];
const ID_REFERENCES = ['retweetOfId', 'replyToId', 'quoteOfId'];

const textColumn = (spans: number): Column => ({ type: 'text', spans });

function writtenDates(cells: CellColumns, mapping: Mapping): number {
  const spans = cells.trimmed(columnsOf(mapping, 'date') ?? []);
  for (const columns of [mapping.parts.time, mapping.parts.zone]) {
    if (!columns) continue;
    const part = cells.trimmed(columns);
    cells.rewrite(spans, (date, row) => `${date} ${readString(cells.kernel, part, row)}`.trimEnd());
  }
  return spans;
}

function ids(cells: CellColumns, mapping: Mapping, noteRounded: (row: number, id: string) => void): number {
  const check = (id: string, row: number): string => {
    if (mapping.checksIds && isRoundedId(id)) noteRounded(row, id);
    return plainId(id);
  };
  const spans = cells.trimmed(columnsOf(mapping, 'id')!, mapping.idPrefix);
  for (const row of cells.listed((rows) => cells.kernel.exports.listOddIds(spans, cells.size, rows))) {
    cells.rewriteRow(spans, row, check);
  }
  return spans;
}

/** Returns a test that passes over empty values and ordinary numeric ids, which need no cleaning and so no string. */
function mayNeedCleaning({ kernel }: CellColumns): (start: number, end: number) => boolean {
  return (start, end) => {
    const { bytes } = kernel;
    return end > start && (bytes[start]! <= ZERO || bytes[start]! > NINE || bytes[end - 2] === DOT);
  };
}

function references(cells: CellColumns, columns: readonly string[], { idPrefix, hasBareIds }: Mapping): number {
  const plain = (value: string): string => {
    // Tools write 0 or -1 for a post that refers to none.
    if (MISSING.test(value) || /^(?:0|-1)(?:\.0)?$/.test(value)) return '';
    // Reddit's permalinks have no host.
    if (value.startsWith('/r/')) return `https://www.reddit.com${value}`;
    return plainId(hasBareIds ? value.replace(REDDIT_PREFIX, '') : value);
  };
  return cells.rewrite(cells.trimmed(columns, idPrefix), plain, mayNeedCleaning(cells));
}

/** A column that is named like a reference keeps its values, apart from what pandas and spreadsheets did to them. */
function ownReferences(cells: CellColumns, columns: readonly string[]): number {
  const plain = (value: string): string => (MISSING.test(value) ? '' : plainId(value));
  return cells.rewrite(cells.trimmed(columns), plain, mayNeedCleaning(cells));
}

/** Plain digits are read from the bytes, and an empty value is NaN. Only the other values become strings for `parse`. */
function numbersIn(
  { kernel, size }: CellColumns,
  spans: number,
  parse: (text: string, row: number) => number,
): Float64Array {
  const { bytes } = kernel;
  const bounds = kernel.u32s(spans, size * 2);
  const values = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    const start = bounds[row * 2]!;
    const end = bounds[row * 2 + 1]!;
    const mayBePlain = end - start <= MAX_EXACT_DIGITS && (bytes[start] !== ZERO || end - start === 1);
    let value = 0;
    let at = start;
    while (mayBePlain && at < end && bytes[at]! >= ZERO && bytes[at]! <= NINE)
      value = value * 10 + (bytes[at++]! - ZERO);
    if (start === end) values[row] = Number.NaN;
    else values[row] = at === end ? value : parse(bytes.toString('utf8', start, end), row);
  }
  return values;
}

/** A value that is not a number, or that has too many digits to be held exactly, stays text. */
function numberColumn(cells: CellColumns, spans: number): Column {
  const others = new Map<number, string>();
  const values = numbersIn(cells, spans, (text, row) => {
    if (!EXACT_NUMBER.test(text)) others.set(row, text);
    return textAsNumber(text);
  });
  return { type: 'number', values, others: others.size > 0 ? others : undefined };
}

function batchOf(cells: CellColumns, mapping: Mapping, reading: Reading, lineOf: (row: number) => number): Batch {
  const { kernel, size } = cells;
  const { platform = 'unknown' } = mapping;
  let dates: number | undefined;
  const dateSpans = (): number => (dates ??= writtenDates(cells, mapping));

  function column(field: string): Column | undefined {
    if (field === PLATFORM) {
      return typeof platform === 'string' ? undefined : { type: 'number', values: rowPlatforms(cells, platform) };
    }
    const columns = columnsOf(mapping, field);
    if (field === WRITTEN_DATE) return textColumn(dateSpans());
    if (field === 'author' && mapping.author) return textColumn(writeStrings(kernel, Array(size).fill(mapping.author)));
    if (!columns || (!isStandard(field) && !cells.has(columns))) return undefined;
    switch (field) {
      case 'text':
        return textColumn(postTexts(cells, mapping, (row) => batch.platformOf(row)));
      case 'date':
        return { type: 'number', values: readDates(kernel, dateSpans(), size, mapping.dates, lineOf) };
      case 'id':
        return textColumn(ids(cells, mapping, (row, id) => reading.note(ROUNDED_ID, lineOf(row), () => quoted(id))));
      case 'author':
        return textColumn(
          authors(cells, mapping, (row, name) => reading.note(DELETED_AUTHOR, lineOf(row), () => quoted(name))),
        );
      case 'lang':
        return textColumn(cells.trimmed(columns));
      case 'retweetOf':
        return textColumn(retweetedHandles(cells, mapping));
      case 'replyTo':
        return textColumn(cells.rewrite(cells.trimmed(columns), handleOf));
      case 'links': {
        const links = cells.rewrite(cells.trimmed(columns), linksOf);
        return textColumn(mapping.hasOwnLinks ? withoutOwnLinks(cells, links, mapping) : links);
      }
      case 'likes':
      case 'reposts':
        return { type: 'number', values: numbersIn(cells, cells.trimmed(columns), countOf) };
      default:
        if (mapping.references?.includes(field)) return textColumn(references(cells, columns, mapping));
        if (ID_REFERENCES.includes(field)) return textColumn(ownReferences(cells, columns));
        if (mapping.numbers.includes(field)) return numberColumn(cells, cells.firstOf(columns));
        return textColumn(cells.firstOf(columns));
    }
  }

  const writtenDate = (row: number): string => readString(kernel, dateSpans(), row);
  const batch: Batch = Batch.of({
    kernel,
    size,
    file: reading.piece.file,
    hasRoundedIds: !mapping.checksIds,
    platform: typeof platform === 'string' ? platform : platform.otherwise,
    lineOf,
    column,
    writtenDate,
    note: reading.note,
  });
  return batch;
}

/** Turns records into a batch of posts, unless the layout passes over all of them. */
export function* batchesOf(
  records: Cells,
  mapping: Mapping,
  reading: Reading,
  invalidText = INVALID_UTF8,
): Generator<Batch> {
  const { kernel, fields } = reading.context;
  const cells = keptRows(records, mapping, reading);
  if (cells.size === 0) return;
  const columns = new CellColumns(kernel, cells, 0, cells.size, mapping);
  for (const row of cells.isUtf8 ? [] : columns.repair(columnsFor(mapping, fields))) {
    reading.note(invalidText, cells.lineOf(row), () => 'the text is not UTF-8');
  }
  if (mapping.countsEmptyTexts && fields.includes('text')) {
    reading.report.emptyTexts = (reading.report.emptyTexts ?? 0) + columns.countEmpty(textColumnsOf(mapping));
  }
  const batch = batchOf(columns, mapping, reading, (row) => cells.lineOf(row));
  // If these were read on demand, a batch that a filter empties would hide its problems.
  for (const field of CHECKED_FIELDS) if (fields.includes(field)) batch.column(field);
  yield batch;
}
