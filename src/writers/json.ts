import { cellOf, type Encoder } from './table.ts';

/** Built by hand, because an object would move columns with numeric names to the front. */
function jsonRow(row: object, columns: readonly string[]): string {
  return `{${columns.map((column) => `${JSON.stringify(column)}:${JSON.stringify(cellOf(row, column))}`).join(',')}}`;
}

export const encodeJsonLines: Encoder = async function* ({ columns, stretches }) {
  for await (const rows of stretches) yield rows.map((row) => `${jsonRow(row, columns)}\n`).join('');
};

export const encodeJson: Encoder = async function* ({ columns, stretches }) {
  let count = 0;
  for await (const rows of stretches) {
    yield rows.map((row) => `${count++ === 0 ? '[' : ','}\n  ${jsonRow(row, columns)}`).join('');
  }
  yield count === 0 ? '[]\n' : '\n]\n';
};
