import { copyShort, setU32, spanEnd, spanStart, u32At } from '../core/memory';

function append(out: usize, spans: usize, index: u32): usize {
  const start = spanStart(spans, index);
  const length = spanEnd(spans, index) - start;
  copyShort(out, start, length);
  return out + length;
}

/**
 * Writes a line for each row, and the offset of its end to `ends`. `columns` has the address of each column's cells.
 * `joints` has a span for what comes before each cell, and one for the end of the line. `blanks` has a span for each
 * column, which is written instead of an empty cell.
 */
export function joinCells(
  columns: usize,
  width: u32,
  rows: u32,
  joints: usize,
  blanks: usize,
  lines: usize,
  ends: usize,
): void {
  let out = lines;
  for (let row: u32 = 0; row < rows; row++) {
    for (let column: u32 = 0; column < width; column++) {
      const cell = append(out, joints, column);
      out = append(cell, u32At(columns, column), row);
      if (out === cell) out = append(out, blanks, column);
    }
    out = append(out, joints, width);
    setU32(ends, row, <u32>(out - lines));
  }
}
