/*
 * Converts between rows and cells, which JavaScript can read and write through typed arrays.
 *
 *   a cell:  | a number: f64 |   or   | a text's start: u32 | its end: u32 |
 */
import { byteAt, compareBytes } from '../core/bytes';
import { setSpan, spanEnd, spanStart, u32At } from '../core/memory';
import { ColumnType, keyBytes, LENGTH_BYTES, loadNumber, NUMBER_BYTES, rowBytes, textEnd } from './layout';
import { endRow, isBlockFull, startRow, writeNumber, writeUtf8 } from './writer';

const CELL_BYTES: usize = 8;

/**
 * Writes `columns + 1` cells for each row. The first holds 1 if the row's key differs from that of the row before,
 * and then where the row starts. All positions count from `rows`.
 */
export function decodeRows(
  rows: usize,
  length: usize,
  types: usize,
  columns: u32,
  keyColumns: u32,
  cells: usize,
): void {
  for (let row = rows, previous = rows; row < rows + length; previous = row, row += rowBytes(row)) {
    const key = keyBytes(row, types, keyColumns);
    const isNewKey = compareBytes(row + LENGTH_BYTES, key, previous + LENGTH_BYTES, key) !== 0;
    setSpan(cells, 0, <usize>isNewKey, row - rows);
    cells += CELL_BYTES;
    for (let column: u32 = 0, at = row + LENGTH_BYTES; column < columns; column++, cells += CELL_BYTES) {
      const type = <ColumnType>byteAt(types + column);
      if (type === ColumnType.TEXT) {
        const end = textEnd(at);
        setSpan(cells, 0, at - rows, end - rows);
        at = end + 1;
      } else {
        store<f64>(cells, loadNumber(at, type));
        at += NUMBER_BYTES;
      }
    }
  }
}

/**
 * Writes rows from `first` on, until there are `count` or they fill a block. `columns` points to an array of cells for
 * each column. The first column has a cell for each row, and the others have one for each post, which `posts` gives for
 * the row. Returns the first row that is left.
 */
export function encodeRows(columns: usize, types: usize, columnCount: u32, posts: usize, first: u32, count: u32): u32 {
  let row = first;
  for (; row < count && !isBlockFull(); row++) {
    startRow();
    for (let column: u32 = 0; column < columnCount; column++) {
      const type = <ColumnType>byteAt(types + column);
      const cell = <usize>u32At(columns, column) + (column === 0 ? row : u32At(posts, row)) * CELL_BYTES;
      if (type === ColumnType.TEXT) writeUtf8(spanStart(cell, 0), spanEnd(cell, 0));
      else writeNumber(load<f64>(cell), type);
    }
    endRow();
  }
  return row;
}
