// The formats that have a line for each row. Tables are written here, and posts by workers that follow the same rules.
import { cellOf, type Table } from './table.ts';

/** Some whole lines. */
export type Lines = string | Uint8Array;

export interface LineFormat {
  /** How the kernels write texts. */
  readonly escaping: 'json' | 'csv' | 'guarded csv';
  cell(value: unknown): string;
  /** What comes before a column's cell. */
  joint(column: string, index: number): string;
  readonly lineEnd: string;
  /** Stands for the cell of a row that has no other, if it is empty. */
  readonly loneBlank: string;
  /** The values of a line that it wrote. A format without types gives them as texts. */
  valuesOf(line: string, columns: readonly string[]): unknown[];
  /** What comes before the first lines, and then those lines. */
  opening(columns: readonly string[], lines: string): string;
  readonly closing: string;
  /** The file of no rows. */
  empty(columns: readonly string[]): string;
}

const asString = (lines: Lines): string =>
  typeof lines === 'string' ? lines : new TextDecoder('utf-8', { ignoreBOM: true }).decode(lines);

/** The whole file. Its opening waits for the first lines, so that a run that fails prints nothing. */
export async function* framed<Part extends Lines>(
  format: LineFormat,
  columns: readonly string[],
  parts: AsyncIterable<Part> | Iterable<Part>,
): AsyncGenerator<Part | string> {
  let isOpen = false;
  for await (const lines of parts) {
    if (lines.length === 0) continue;
    yield isOpen ? lines : format.opening(columns, asString(lines));
    isOpen = true;
  }
  yield isOpen ? format.closing : format.empty(columns);
}

export function tableLines(format: LineFormat, { columns, stretches }: Table): AsyncGenerator<string> {
  const joints = columns.map(format.joint);
  const lineOf = (row: object): string =>
    (columns.map((column, index) => joints[index] + format.cell(cellOf(row, column))).join('') || format.loneBlank) +
    format.lineEnd;
  async function* parts(): AsyncGenerator<string> {
    for await (const rows of stretches) yield rows.map(lineOf).join('');
  }
  return framed(format, columns, parts());
}
