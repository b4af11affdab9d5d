import { compiledOnce } from './compile.ts';
import { copyBytes } from './copy-bytes.ts';
import {
  type ColumnType,
  type ColumnTypes,
  END_OF_TEXT,
  LENGTH_BYTES,
  NUMBER_BYTES,
  type Row,
  type RowLayout,
  type TextCell,
} from './layout.ts';

const INITIAL_BYTES = 1024;
/** Room for the row that fills a block. */
const SLACK_BYTES = 16 * 1024;
const HIGHEST_BYTE = 0xff;
const NAN_HIGH_WORD = 0x7ff80000;

/** Builds rows column by column. When they fill `blockBytes`, it hands them to `take`, which must copy what it keeps. */
export class RowEncoder {
  #bytes = new Uint8Array(INITIAL_BYTES);
  #view = new DataView(this.#bytes.buffer);
  #rowStart = 0;
  #end = LENGTH_BYTES;
  readonly #take: (rows: Uint8Array) => void;
  readonly #blockBytes: number;

  constructor(take: (rows: Uint8Array) => void, blockBytes: number) {
    this.#take = take;
    this.#blockBytes = blockBytes;
  }

  /** Adds UTF-8 to the current text column, which `endText` closes. */
  appendUtf8(source: Uint8Array, start: number, end: number): void {
    const bytes = this.#reserve(end - start);
    let out = this.#end;
    // The limit keeps a byte that is not UTF-8 from ending the text.
    for (let at = start; at < end; at++) bytes[out++] = Math.min(source[at]! + 1, HIGHEST_BYTE);
    this.#end = out;
  }

  endText(): void {
    this.#reserve(1)[this.#end++] = END_OF_TEXT;
  }

  text(value: TextCell | string): void {
    if (typeof value !== 'string') {
      const bytes = this.#reserve(value.end - value.start);
      this.#end = copyBytes(value.bytes, value.start, value.end, bytes, this.#end);
    } else if (value !== '') {
      const utf8 = Buffer.from(value);
      this.appendUtf8(utf8, 0, utf8.length);
    }
    this.endText();
  }

  number(value: number, type: ColumnType): void {
    this.#reserve(NUMBER_BYTES);
    const view = this.#view;
    // Equal values must have equal bytes, so -0 becomes 0, and every NaN the same NaN.
    view.setFloat64(this.#end, (type === 'number descending' ? -value : value) + 0);
    const isMissing = Number.isNaN(value);
    const high = isMissing ? NAN_HIGH_WORD : view.getInt32(this.#end);
    const flips = high >> 31;
    view.setInt32(this.#end + 4, isMissing ? 0 : view.getInt32(this.#end + 4) ^ flips);
    view.setInt32(this.#end, high ^ (flips | (1 << 31)));
    this.#end += NUMBER_BYTES;
  }

  endRow(): void {
    this.#view.setUint32(this.#rowStart, this.#end - this.#rowStart - LENGTH_BYTES, true);
    this.#startRow(this.#end);
  }

  /** Adds rows that are already encoded. */
  addRows(rows: Uint8Array): void {
    this.#reserve(rows.length).set(rows, this.#rowStart);
    this.#startRow(this.#rowStart + rows.length);
  }

  /** Hands over the rows that are still buffered. */
  flush(): void {
    if (this.#rowStart > 0) this.#take(this.#bytes.subarray(0, this.#rowStart));
    this.#rowStart = 0;
    this.#end = LENGTH_BYTES;
  }

  #startRow(start: number): void {
    this.#rowStart = start;
    this.#end = start + LENGTH_BYTES;
    if (start >= this.#blockBytes) this.flush();
  }

  #reserve(length: number): Uint8Array {
    if (this.#end + length > this.#bytes.length) {
      const grown = new Uint8Array(
        Math.max(Math.min(this.#end * 2, this.#blockBytes), this.#end + length) + SLACK_BYTES,
      );
      grown.set(this.#bytes);
      this.#bytes = grown;
      this.#view = new DataView(grown.buffer);
    }
    return this.#bytes;
  }
}

export type WriteRow<Columns extends ColumnTypes> = (row: Row<Columns, TextCell | string>) => void;

/**
 * Returns a function that encodes a row given as an object. It is compiled for the layout, because a loop over the
 * columns' names would take longer than the encoding. The names are the project's own, never a user's.
 */
export function rowWriter<Columns extends ColumnTypes>(
  layout: RowLayout<Columns>,
  encoder: RowEncoder,
): WriteRow<Columns> {
  const steps = Object.entries(layout.columns).map(([name, type]) => {
    const value = `row[${JSON.stringify(name)}]`;
    return type === 'text' ? `encoder.text(${value});` : `encoder.number(${value}, '${type}');`;
  });
  return compiledOnce<WriteRow<Columns>>(
    'encoder',
    `return (row) => { ${steps.join(' ')} encoder.endRow(); };`,
  )(encoder);
}
