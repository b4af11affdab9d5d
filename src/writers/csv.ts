import { withGuard, withoutGuard } from '../common/spreadsheet-guard.ts';
import { type LineFormat, tableLines } from './lines.ts';
import { type Encoder, textOf } from './table.ts';

/**
 * A spreadsheet in a Spanish locale splits cells at semicolons. Without quotes, a reader would also take NUL and a
 * byte-order mark for padding, spaces alone for an empty row, and NA for a missing value.
 */
const NEEDS_QUOTES = /[",;\t\r\n\0\ufeff]|^(?:NA|[^!-\uffff]+)$/;

function csvCell(value: unknown, raw: boolean): string {
  if (typeof value === 'number') return String(value);
  const text = raw ? textOf(value) : withGuard(textOf(value));
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A bare space before a name would be taken for padding after the comma, and be dropped from every row. */
const csvName = (name: string, raw: boolean): string => csvCell(name, raw).replace(/^ .*/s, '"$&"');

/** Readers skip an empty line, so a row of one empty cell is quoted. */
const LONE_BLANK = '""';

function header(columns: readonly string[], raw: boolean): string {
  // Quotes around this one name tell our reader that no cell is guarded. They mean nothing to other programs.
  const names = columns.map((name) => (raw && name === 'text' ? '"text"' : csvName(name, raw)));
  return `${names.join(',') || LONE_BLANK}\n`;
}

/** A pattern for a whole cell would overflow the stack on a text with millions of quotes. */
function textsOf(line: string): string[] {
  const cells = [''];
  for (const [part] of line.matchAll(/,|(?:"[^"]*"){1,1000}|[^,"\n]+/g)) {
    if (part === ',') cells.push('');
    else cells[cells.length - 1] += part;
  }
  return cells.map((cell) => (cell.startsWith('"') ? cell.slice(1, -1).replaceAll('""', '"') : cell));
}

export function csvFormat(raw: boolean): LineFormat {
  return {
    escaping: raw ? 'csv' : 'guarded csv',
    cell: (value) => csvCell(value, raw),
    joint: (_column, index) => (index === 0 ? '' : ','),
    lineEnd: '\n',
    loneBlank: LONE_BLANK,
    valuesOf: (line) => (raw ? textsOf(line) : textsOf(line).map(withoutGuard)),
    opening: (columns, lines) => header(columns, raw) + lines,
    closing: '',
    empty: (columns) => header(columns, raw),
  };
}

export const encodeCsv: Encoder = (table, { raw = false }) => tableLines(csvFormat(raw), table);
