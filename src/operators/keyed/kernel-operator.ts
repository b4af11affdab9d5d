// A key operator whose loops are a kernel, for an exchange with many rows. `kernels/rows/keyed/operator.ts` is its other half.
import { WhistlerError } from '../../common/errors.ts';
import type { KernelExports } from '../../generated/kernel-exports.ts';
import { type Kernel, SPAN_BYTES } from '../../wasm/kernel.ts';
import { spanBytes } from '../../wasm/spans.ts';
import { plainRowDecoder } from '../rows/decode-row.ts';
import { type ColumnTypes, type Row, type RowLayout, TextCell } from '../rows/layout.ts';
import { type RowBytes, RowCursor } from '../rows/row-cursor.ts';
import type { RowEncoder } from '../rows/row-encoder.ts';
import { SortedRows } from '../rows/sort-in-memory.ts';

export interface KernelOperator<Input extends ColumnTypes, Output extends ColumnTypes, Options> {
  /** Its key must be one text column. */
  readonly input: RowLayout<Input>;
  readonly output: RowLayout<Output>;
  /** The names of the kernel's counters, in their order there. */
  readonly counters?: readonly string[];
  /** Makes the error for the row with which the kernel refuses to go on. */
  refusal?(row: RowBytes): Error;
  /** The message for a key whose state does not fit into the kernel's memory. */
  tooLarge?(key: string): string;
  /** Called once in each task, to make the kernel run this operator. */
  startKernel(exports: KernelExports, options: Options): void;
}

/** Declares a kernel operator, so that the types of its rows follow from its layouts. */
export function kernelOperator<Input extends ColumnTypes, Output extends ColumnTypes, Options>(
  operator: KernelOperator<Input, Output, Options>,
): KernelOperator<Input, Output, Options> {
  return operator;
}

/** An operator's `refusal`, for a row with these columns. */
export function refusalOf<const Columns extends ColumnTypes>(
  columns: Columns,
  explain: (row: Row<Columns, string>) => Error,
): (row: RowBytes) => Error {
  return (row) => explain(plainRowDecoder({ columns, keyColumns: 0 })(row));
}

function lastRowOf(rows: Uint8Array): RowBytes {
  const cursor = new RowCursor([rows]);
  while (cursor.next());
  return cursor;
}

/** The kernel's allocator stops at an `unreachable` instruction when it has no more memory. */
const isOutOfMemory = (error: unknown): boolean =>
  error instanceof WebAssembly.RuntimeError && error.message === 'unreachable';

function currentKeyOf(kernel: Kernel, span: number): string {
  kernel.exports.readCurrentKey(span);
  const key = new TextCell();
  key.bytes = spanBytes(kernel, span, 0);
  key.end = Math.max(key.bytes.length - 1, 0);
  return String(key);
}

/** Takes sorted rows through the operator. It yields after each block, so that the task can report and be cancelled. */
export function* handleKeysInKernel(
  kernel: Kernel,
  sorted: Iterable<Uint8Array>,
  { refusal, tooLarge }: Pick<KernelOperator<ColumnTypes, ColumnTypes, never>, 'refusal' | 'tooLarge'>,
  encoder: RowEncoder,
): Generator<void> {
  const { exports } = kernel;
  const span = kernel.allocate(SPAN_BYTES);
  const takeBlock = (): void => {
    exports.takeRows(span);
    const rows = spanBytes(kernel, span, 0);
    if (exports.hasRefused()) throw refusal!(lastRowOf(rows));
    encoder.addRows(rows);
  };
  const handleRows = (rows: number, length: number): number => {
    try {
      return exports.handleRows(rows, length);
    } catch (cause) {
      if (!tooLarge || !isOutOfMemory(cause)) throw cause;
      throw new WhistlerError('LIMIT_EXCEEDED', tooLarge(currentKeyOf(kernel, span)), { cause });
    }
  };
  for (const segment of sorted instanceof SortedRows ? sorted.views() : sorted) {
    const { length, byteOffset, buffer } = segment;
    const isInKernel = buffer === kernel.bytes.buffer;
    const rows = isInKernel ? byteOffset : kernel.allocate(length);
    if (!isInKernel) kernel.bytes.set(segment, rows);
    for (let handled = 0; handled < length; yield takeBlock()) {
      handled += handleRows(rows + handled, length - handled);
    }
    if (!isInKernel) exports.release(rows);
  }
  while (!exports.closeKey()) yield takeBlock();
  takeBlock();
}

export function kernelCounters({ exports }: Kernel, names: readonly string[] = []): Record<string, number> {
  return Object.fromEntries(names.map((name, index) => [name, exports.readCounter(index)]));
}
