/*
 * Takes sorted rows through a key operator that is a kernel. Its key is one text column. A task has a kernel of its own
 * and runs one operator, so an operator keeps its state in its module.
 *
 * A handler returns false if it has stopped because the block of written rows is full. It is then called again, with the
 * same row, once the host has taken the block.
 */
import { compareBytes } from '../../core/bytes';
import { copyShort, setSpan } from '../../core/memory';
import { createVector, Vector } from '../../core/vector';
import { afterText, LENGTH_BYTES, rowBytes } from '../layout';
import { isBlockFull, startRow } from '../writer';

/** It gets the columns that follow the key, up to the end of the row. */
type Add = (columns: usize, end: usize) => bool;
type EndKey = () => bool;

let add: Add = () => true;
let endKey: EndKey = () => true;
let isRefusal = false;

/** The current key, as it is encoded. It is empty between keys. */
export const key = createVector();

const COUNTERS = memory.data(8 * 8, 8);

export function setHandlers(onRow: Add, onKeyEnd: EndKey): void {
  add = onRow;
  endKey = onKeyEnd;
  memory.fill(COUNTERS, 0, 8 * 8);
}

/** Adds to one of at most eight counters, which the host names. */
export function count(counter: u32, amount: f64): void {
  store<f64>(COUNTERS + (counter << 3), readCounter(counter) + amount);
}

export function readCounter(counter: u32): f64 {
  return load<f64>(COUNTERS + (counter << 3));
}

/** Starts a last row, which tells the host why the operator cannot go on. The handler must then return false. */
export function startRefusal(): void {
  isRefusal = true;
  startRow();
}

export function hasRefused(): bool {
  return isRefusal;
}

/** Sets the span to the current key, so that the host can name it if the memory runs out. */
export function readCurrentKey(span: usize): void {
  setSpan(span, 0, key.data, key.data + key.length);
}

export function appendBytes(vector: Vector, start: usize, end: usize): void {
  copyShort(vector.reserve(end - start), start, end - start);
  vector.length += end - start;
}

/** Returns false if it must be called again. */
export function closeKey(): bool {
  if (key.length > 0 && !endKey()) return false;
  key.length = 0;
  return true;
}

/** Returns how many bytes of the rows it has handled. That is less than `length` if the block is full. */
export function handleRows(rows: usize, length: usize): usize {
  let row = rows;
  for (; row < rows + length && !isBlockFull(); row += rowBytes(row)) {
    const start = row + LENGTH_BYTES;
    const columns = afterText(start);
    if (compareBytes(start, columns - start, key.data, key.length) !== 0) {
      if (!closeKey()) break;
      appendBytes(key, start, columns);
    }
    if (!add(columns, row + rowBytes(row))) break;
  }
  return row - rows;
}
