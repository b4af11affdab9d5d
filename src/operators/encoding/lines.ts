// Writes a batch as lines of CSV or JSON. Kernels write the usual values, and the format's own function the others.
import { type NumberColumn, numberAsValue } from '../../batch/column.ts';
import { textAsValue } from '../../batch/post.ts';
import { type Kernel, SPAN_BYTES } from '../../wasm/kernel.ts';
import { readString, totalLength, writeStrings } from '../../wasm/spans.ts';
import type { LineFormat } from '../../writers/lines.ts';
import { type NamedColumn, pickTexts, shownAs } from './saved-columns.ts';

/** A date in quotes is the longest number that a kernel writes. */
const MAX_NUMBER_BYTES = 26;
/** Two quotes and an apostrophe. */
const MAX_ADDED_BYTES = 3;

/** A column's cells as spans, and the rows whose cells are still to be written. */
type Draft = [cells: number, odd: number[]];

function draft(
  kernel: Kernel,
  size: number,
  roomBytes: number,
  write: (cells: number, room: number, odd: number) => number,
): Draft {
  const [cells, odd] = [kernel.scratch(size * SPAN_BYTES), kernel.scratch(size * 4)];
  const oddCount = write(cells, kernel.scratch(roomBytes), odd);
  return [cells, Array.from(kernel.u32s(odd, oddCount))];
}

function draftTexts(kernel: Kernel, { escaping }: LineFormat, spans: number, size: number): Draft {
  const { csvCells, jsonCells } = kernel.exports;
  return draft(kernel, size, totalLength(kernel, spans, size) * 2 + size * MAX_ADDED_BYTES, (...places) =>
    escaping === 'json'
      ? jsonCells(spans, size, ...places)
      : csvCells(spans, size, escaping === 'guarded csv', ...places),
  );
}

function draftNumbers(kernel: Kernel, { escaping }: LineFormat, name: string, column: NumberColumn): Draft {
  const { values } = column;
  const size = values.length;
  const type = shownAs(name, column);
  if (type === 'boolean') {
    const indexAt = (row: number): number => (Number.isNaN(values[row]) ? 0 : values[row] === 0 ? 1 : 2);
    return [pickTexts(kernel, ['', 'false', 'true'], size, indexAt), []];
  }
  const { dateCells, numberCells } = kernel.exports;
  const copy = kernel.scratchCopy(values);
  return draft(kernel, size, size * MAX_NUMBER_BYTES, (...places) =>
    type === 'date' ? dateCells(copy, size, escaping === 'json', ...places) : numberCells(copy, size, ...places),
  );
}

function cellsOf(kernel: Kernel, format: LineFormat, { name, column }: NamedColumn, size: number): number {
  const isText = column.type === 'text';
  const [cells, odd] = isText
    ? draftTexts(kernel, format, column.spans, size)
    : draftNumbers(kernel, format, name, column);
  const rows = isText ? odd : [...odd, ...(column.others?.keys() ?? [])];
  const valueAt = (row: number): unknown =>
    isText ? readString(kernel, column.spans, row) : numberAsValue(name, column, row);
  const written =
    writeStrings(
      kernel,
      rows.map((row) => format.cell(valueAt(row))),
    ) >>> 2;
  const { words } = kernel;
  rows.forEach((row, index) => {
    words[(cells >>> 2) + row * 2] = words[written + index * 2]!;
    words[(cells >>> 2) + row * 2 + 1] = words[written + index * 2 + 1]!;
  });
  return cells;
}

/** Returns where the lines' ends and the lines are, each as its start and its length. */
export function encodeLines(
  kernel: Kernel,
  format: LineFormat,
  columns: readonly NamedColumn[],
  size: number,
): [number, number][] {
  const width = columns.length;
  const cells = columns.map((column) => cellsOf(kernel, format, column, size));
  const joints = writeStrings(kernel, [...columns.map(({ name }, index) => format.joint(name, index)), format.lineEnd]);
  const blankOf = ({ name, column }: NamedColumn): string =>
    format.cell(column.type === 'text' ? textAsValue(name, '') : null) || (width === 1 ? format.loneBlank : '');
  const blanks = writeStrings(kernel, columns.map(blankOf));
  const cellBytes = cells.reduce((sum, spans) => sum + totalLength(kernel, spans, size), 0);
  const lines = kernel.scratch(
    cellBytes + size * (totalLength(kernel, joints, width + 1) + totalLength(kernel, blanks, width)),
  );
  const ends = kernel.scratch(size * 4);
  kernel.exports.joinCells(kernel.scratchCopy(Uint32Array.from(cells)), width, size, joints, blanks, lines, ends);
  return [
    [ends, size * 4],
    [lines, kernel.u32s(ends, size)[size - 1]!],
  ];
}
