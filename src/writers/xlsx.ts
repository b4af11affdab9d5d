import writeXlsxFile, { type Cell } from 'write-excel-file/node';
import { WhistlerError } from '../common/errors.ts';
import { formatCount } from '../common/wording.ts';
import { csvFormat } from './csv.ts';
import { tableLines } from './lines.ts';
import type { PostTable } from './post-table.ts';
import { cellOf, type Encoder, textOf } from './table.ts';

// Excel's limits.
const MAX_ROWS = 1_048_575;
const MAX_CELL_LENGTH = 32_767;
const FIRST_DATE = Date.UTC(1900, 2, 1);

function tooLarge(limit: string): WhistlerError {
  return new WhistlerError('LIMIT_EXCEEDED', `A spreadsheet holds at most ${limit}. Write CSV or Parquet instead.`);
}

/**
 * ECMA-376 escapes a character that XML cannot hold as _xHHHH_. An underscore that starts such a text is escaped too,
 * and so are U+FFFD and the noncharacters, which the library would drop.
 */
function escaped(text: string): string {
  return text.replace(/_(?=x[\da-f]{4}_)|(?![\t\n])\p{Cc}|[\ufffd\p{Noncharacter_Code_Point}]/giu, (char) =>
    char.replace(/./gs, (unit) => `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`),
  );
}

/** Text is typed as text, so it is never a formula. */
function xlsxCell(value: unknown): Cell {
  if (value === null || typeof value === 'number' || typeof value === 'boolean') return value;
  if (value instanceof Date && value.getTime() >= FIRST_DATE)
    return { value, type: Date, format: 'yyyy-mm-dd hh:mm:ss' };
  const text = textOf(value);
  if (text.length > MAX_CELL_LENGTH) throw tooLarge(`${formatCount(MAX_CELL_LENGTH)} characters in a cell`);
  return { value: escaped(text), type: String };
}

export const encodeXlsx: Encoder = async function* (table: PostTable) {
  // A sheet is read as CSV, and its styles show that we wrote it.
  const { columns, stretches } =
    (await table.markedIfNeeded?.((start) => tableLines(csvFormat(true), start), { layout: 'whistler' })) ?? table;
  const sheet: Cell[][] = [columns.map((name) => ({ value: escaped(name), type: String, fontWeight: 'bold' }))];
  for await (const rows of stretches) {
    if (sheet.length + rows.length > MAX_ROWS + 1) throw tooLarge(`${formatCount(MAX_ROWS)} rows`);
    for (const row of rows) sheet.push(columns.map((column) => xlsxCell(cellOf(row, column))));
  }
  yield await writeXlsxFile(sheet, { stickyRowsCount: 1, columns: columns.map(() => ({ width: 22 })) }).toBuffer();
};
