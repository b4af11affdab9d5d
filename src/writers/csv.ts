import { cellOf, type Encoder, textOf } from './table.ts';

/** OWASP's list of what starts a formula, with the full-width forms, also after blanks. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const BARE_HANDLE = /^@[\w.-]+(?:@[\w.-]+)?$/;

function csvCell(value: unknown, raw: boolean): string {
  if (typeof value === 'number') return String(value);
  let text = textOf(value);
  if (!raw && FORMULA.test(text) && !BARE_HANDLE.test(text) && !NUMBER.test(text)) text = `'${text}`;
  // A spreadsheet in a Spanish locale splits at semicolons, which would start a new cell.
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const encodeCsv: Encoder = async function* ({ columns, stretches }, { raw = false }) {
  // An empty line is no record, so a lone empty cell is quoted.
  const line = (cells: readonly unknown[]): string => `${cells.map((cell) => csvCell(cell, raw)).join(',') || '""'}\n`;
  // The header waits for the first rows, so that a run that fails prints nothing.
  let text = line(columns);
  for await (const rows of stretches) {
    for (const row of rows) text += line(columns.map((column) => cellOf(row, column)));
    yield text;
    text = '';
  }
  yield text;
};
