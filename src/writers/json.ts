import { type LineFormat, tableLines } from './lines.ts';
import { cellOf, type Encoder } from './table.ts';

/** A row is put together by hand, because an object would move columns with numeric names to the front. */
function objects(before: string, after: string): Omit<LineFormat, 'opening' | 'closing' | 'empty'> {
  return {
    escaping: 'json',
    cell: (value) => JSON.stringify(value),
    joint: (column, index) => `${index === 0 ? `${before}{` : ','}${JSON.stringify(column)}:`,
    lineEnd: `}${after}`,
    loneBlank: `${before}{`,
    valuesOf(line, columns) {
      const row = JSON.parse(line.slice(before.length));
      return columns.map((column) => cellOf(row, column));
    },
  };
}

export const JSON_LINES: LineFormat = {
  ...objects('', '\n'),
  opening: (_columns, lines) => lines,
  closing: '',
  empty: () => '',
};

/** Each row starts with a comma, and the bracket replaces the first. */
export const JSON_ARRAY: LineFormat = {
  ...objects(',\n  ', ''),
  opening: (_columns, lines) => `[${lines.slice(1)}`,
  closing: '\n]\n',
  empty: () => '[]\n',
};

export const encodeJsonLines: Encoder = (table) => tableLines(JSON_LINES, table);

export const encodeJson: Encoder = (table) => tableLines(JSON_ARRAY, table);
