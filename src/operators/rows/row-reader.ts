// Reads sorted rows on a worker. The kernel finds the cells of a whole segment at once.
import type { Kernel } from '../../wasm/kernel.ts';
import { compiledOnce } from './compile.ts';
import { type ColumnTypes, type Row, type RowLayout, storeTypes, TextCell } from './layout.ts';
import { CurrentKey } from './row-cursor.ts';

/** `kernels/rows/cells.ts` describes a cell. */
const CELL_BYTES = 8;

type Fill = (bytes: Uint8Array, words: Uint32Array, numbers: Float64Array, cell: number) => void;

/** Like `rowWriter`, this is compiled for the layout. It gives one object, and a function that fills it from cells. */
function compile<Columns extends ColumnTypes>(layout: RowLayout<Columns>): [Row<Columns>, Fill] {
  const columns = Object.entries(layout.columns).map(([name, type]) => ({ name: JSON.stringify(name), type }));
  const initial = columns.map(({ name, type }) => `${name}: ${type === 'text' ? 'new TextCell()' : 'NaN'}`);
  const steps = columns.map(({ name, type }) =>
    type === 'text'
      ? `cell++; row[${name}].bytes = bytes; row[${name}].start = words[cell * 2] | 0; row[${name}].end = words[cell * 2 + 1] | 0;`
      : `row[${name}] = numbers[++cell];`,
  );
  const body = `const row = { ${initial.join(', ')} }; return [row, (bytes, words, numbers, cell) => { ${steps.join(' ')} }];`;
  return compiledOnce<[Row<Columns>, Fill]>('TextCell', body)(TextCell);
}

/** Steps through sorted rows, key by key. */
export class RowReader<Columns extends ColumnTypes> {
  /** The row that `read` gave last. The object is reused, so that a row allocates nothing. */
  readonly row: Row<Columns>;
  isDone = false;
  /** Whether the next row has another key than the last, or there is no next row. */
  isAtKeyEnd = false;
  readonly #kernel: Kernel;
  readonly #layout: RowLayout<Columns>;
  readonly #segments: Iterator<Uint8Array>;
  readonly #types: number;
  readonly #fill: Fill;
  readonly #cellsPerRow: number;
  readonly #lastKey: CurrentKey;
  #bytes: Uint8Array = new Uint8Array(0);
  #numbers = new Float64Array(0);
  #words = new Uint32Array(0);
  #cell = 0;
  #cells = 0;

  constructor(kernel: Kernel, sorted: Iterable<Uint8Array>, layout: RowLayout<Columns>) {
    this.#kernel = kernel;
    this.#layout = layout;
    this.#segments = sorted[Symbol.iterator]();
    this.#types = storeTypes(kernel, layout);
    [this.row, this.#fill] = compile(layout);
    this.#cellsPerRow = Object.keys(layout.columns).length + 1;
    this.#lastKey = new CurrentKey(layout);
    this.#nextSegment();
  }

  read(): Row<Columns> {
    this.#fill(this.#bytes, this.#words, this.#numbers, this.#cell);
    this.#cell += this.#cellsPerRow;
    if (this.#cell < this.#cells) this.isAtKeyEnd = this.#words[this.#cell * 2] === 1;
    else this.#nextSegment();
    return this.row;
  }

  #nextSegment(): void {
    const { done, value: bytes } = this.#segments.next();
    if (done) {
      this.isDone = this.isAtKeyEnd = true;
      return;
    }
    this.#decode(bytes);
    this.isAtKeyEnd = !this.#lastKey.matches({ bytes, start: 0, end: bytes.length });
    this.#lastKey.takeFrom({
      bytes,
      start: this.#words[(this.#cells - this.#cellsPerRow) * 2 + 1]!,
      end: bytes.length,
    });
  }

  /** The cells are copied out of the kernel, whose memory may move while the rows are handled. */
  #decode(segment: Uint8Array): void {
    const kernel = this.#kernel;
    const rows = kernel.allocate(segment.length);
    kernel.bytes.set(segment, rows);
    const count = kernel.exports.countRows(rows, segment.length) * this.#cellsPerRow;
    const cells = kernel.allocate(count * CELL_BYTES);
    kernel.exports.decodeRows(rows, segment.length, this.#types, this.#cellsPerRow - 1, this.#layout.keyColumns, cells);
    if (this.#numbers.length < count) {
      this.#numbers = new Float64Array(count * 2);
      this.#words = new Uint32Array(this.#numbers.buffer);
    }
    this.#words.set(kernel.u32s(cells, count * 2));
    for (const pointer of [cells, rows]) kernel.exports.release(pointer);
    [this.#bytes, this.#cell, this.#cells] = [segment, 0, count];
  }
}
