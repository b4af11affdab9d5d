import { isUtf8 } from 'node:buffer';
import { hasGuard } from '../../common/spreadsheet-guard.ts';
import { type Kernel, SPAN_BYTES } from '../../wasm/kernel.ts';
import { readString, replaceString, spanBytes } from '../../wasm/spans.ts';
import type { Cells, Mapping } from './mapping.ts';
import { isText } from './values.ts';

const QUOTE = 0x22;
const APOSTROPHE = 0x27;
/** `NA` as a little-endian number. */
const NA = 0x414e;
/** No marker of a missing value, such as `None`, is longer. */
const MAX_MISSING_BYTES = 4;

/** The cells of one batch, as columns of spans. */
export class CellColumns {
  readonly kernel: Kernel;
  readonly size: number;
  readonly #cells: Cells;
  readonly #first: number;
  readonly #mapping: Mapping;
  readonly #known = new Map<string, number>();

  constructor(kernel: Kernel, cells: Cells, first: number, size: number, mapping: Mapping) {
    this.kernel = kernel;
    this.size = size;
    this.#cells = cells;
    this.#first = first;
    this.#mapping = mapping;
  }

  /** Replaces invalid UTF-8, because the kernels need valid text, and returns the rows that had any. */
  repair(columns: readonly string[]): number[] {
    const all = columns.map((column) => this.#spans(column)).filter(Boolean);
    const rows: number[] = [];
    for (let row = 0; row < this.size; row++) {
      const broken = all.filter((spans) => !isUtf8(spanBytes(this.kernel, spans, row)));
      for (const spans of broken) replaceString(this.kernel, spans, row, readString(this.kernel, spans, row));
      if (broken.length > 0) rows.push(row);
    }
    return rows;
  }

  /** For each row, the first of the columns that is not empty. The spans are a copy, free to be changed. */
  firstOf(columns: readonly string[]): number {
    const all = columns.map((column) => this.#spans(column)).filter(Boolean);
    const result = this.kernel.scratch(this.size * SPAN_BYTES);
    const bounds = this.kernel.u32s(result, this.size * 2);
    if (all.length === 0) bounds.fill(result);
    else bounds.set(this.kernel.u32s(all[0]!, this.size * 2));
    for (const spans of all.slice(1)) this.kernel.exports.fillEmptyCells(result, this.size, spans);
    return result;
  }

  /** How many rows have no text in any of the columns. For all but the shortest values, it reads only their bounds. */
  countEmpty(columns: readonly string[]): number {
    const spans = this.firstOf(columns);
    const short = this.listed((rows) => this.kernel.exports.listShortCells(spans, this.size, MAX_MISSING_BYTES, rows));
    const { words } = this.kernel;
    const isEmpty = (row: number): boolean => words[(spans >>> 2) + row * 2] === words[(spans >>> 2) + row * 2 + 1];
    return short.filter((row) => isEmpty(row) || !isText(readString(this.kernel, spans, row))).length;
  }

  /** The rows that a kernel lists. It takes room for their numbers, and returns how many it wrote. */
  listed(list: (rows: number) => number): Uint32Array {
    const rows = this.kernel.scratch(this.size * 4);
    return this.kernel.u32s(rows, list(rows)).slice();
  }

  /** Whether the bytes of a cell have any of some ASCII characters. */
  holdsAny(start: number, end: number, signs: string): boolean {
    for (let at = 0; at < signs.length; at++)
      if (this.kernel.exports.holdsByte(start, end, signs.charCodeAt(at))) return true;
    return false;
  }

  has(columns: readonly string[]): boolean {
    return columns.some((column) => this.#spans(column) !== 0);
  }

  /** Like `firstOf`, but removes the white space around each value, and an ASCII prefix. */
  trimmed(columns: readonly string[], prefix = ''): number {
    const spans = this.firstOf(columns);
    // A repeated prefix is removed too, so that a value that is written and read again stays the same.
    this.kernel.exports.trimCells(spans, this.size, this.kernel.scratchCopy(Buffer.from(prefix)), prefix.length);
    return spans;
  }

  /**
   * Applies `change` to the values that `applies` selects by their byte range. The default is every non-empty value.
   */
  rewrite(
    spans: number,
    change: (value: string, row: number) => string,
    applies = (start: number, end: number, _row: number): boolean => end > start,
  ): number {
    for (let row = 0; row < this.size; row++) {
      const at = (spans >>> 2) + row * 2;
      if (applies(this.kernel.words[at]!, this.kernel.words[at + 1]!, row)) this.rewriteRow(spans, row, change);
    }
    return spans;
  }

  rewriteRow(spans: number, row: number, change: (value: string, row: number) => string): void {
    const value = readString(this.kernel, spans, row);
    const changed = change(value, row);
    if (changed !== value) replaceString(this.kernel, spans, row, changed);
  }

  #spans(column: string): number {
    let spans = this.#known.get(column);
    if (spans !== undefined) return spans;
    spans = this.#cells.spans(column, this.#first, this.size);
    if (spans !== 0 && this.#mapping.hasNa) this.#emptyNa(spans);
    if (spans !== 0 && this.#mapping.guardedColumns.includes(column)) this.#removeGuards(spans);
    this.#known.set(column, spans);
    return spans;
  }

  #removeGuards(spans: number): void {
    const bounds = this.kernel.u32s(spans, this.size * 2);
    const { bytes } = this.kernel;
    for (let at = 0; at < bounds.length; at += 2) {
      const start = bounds[at]!;
      if (bytes[start] === APOSTROPHE && hasGuard(bytes.toString('utf8', start, bounds[at + 1])))
        bounds[at] = start + 1;
    }
  }

  #emptyNa(spans: number): void {
    const bounds = this.kernel.u32s(spans, this.size * 2);
    const { bytes } = this.kernel;
    for (let at = 0; at < bounds.length; at += 2) {
      const start = bounds[at]!;
      const isNa = bounds[at + 1] === start + 2 && bytes.readUint16LE(start) === NA && bytes[start - 1] !== QUOTE;
      if (isNa) bounds[at + 1] = start;
    }
  }
}
