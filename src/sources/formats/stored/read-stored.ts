import { Batch, type Column } from '../../../batch/batch.ts';
import { sliceNumbers } from '../../../batch/column.ts';
import { decodeBatch, type StoredColumn } from '../../../batch/stored-batch.ts';
import { WhistlerError } from '../../../common/errors.ts';
import { type Kernel, SPAN_BYTES } from '../../../wasm/kernel.ts';
import type { Reading } from '../piece-reading.ts';

/** The posts from `start` (inclusive) to `end` (exclusive) in a list of stored batches. */
export interface StoredSpec {
  readonly format: 'stored';
  readonly start: number;
  readonly end: number;
}

function loadColumn(kernel: Kernel, column: StoredColumn | undefined, start: number, end: number): Column | undefined {
  if (column?.type !== 'text') return column && sliceNumbers(column, start, end);
  const { ends, bytes } = column;
  // V8 copies shared memory byte by byte, unless both sides start at a multiple of 8.
  const lead = bytes.byteOffset % 8;
  const base = kernel.scratchCopy(new Uint8Array(bytes.buffer, bytes.byteOffset - lead, lead + bytes.length)) + lead;
  const spans = kernel.scratch((end - start) * SPAN_BYTES);
  const bounds = kernel.u32s(spans, (end - start) * 2);
  let bound = base + (start === 0 ? 0 : ends[start - 1]!);
  for (let row = start, at = 0; row < end; row++) {
    bounds[at++] = bound;
    bound = base + ends[row]!;
    bounds[at++] = bound;
  }
  return { type: 'text', spans };
}

export function* readStored(spec: StoredSpec, reading: Reading): Generator<Batch> {
  const { kernel } = reading.context;
  let passed = 0;
  for (const segment of reading.segments) {
    const stored = decodeBatch(segment);
    const start = Math.max(spec.start - passed, 0);
    const end = Math.min(spec.end - passed, stored.size);
    const firstRow = reading.report.lines;
    if (start < end) {
      reading.report.lines += end - start;
      yield Batch.of({
        kernel,
        size: end - start,
        file: stored.file,
        platform: stored.platform,
        hasRoundedIds: stored.hasRoundedIds,
        column: (field) => loadColumn(kernel, stored.column(field), start, end),
        lineOf: (row) => firstRow + row,
        note: (kind, line, detail) => reading.note({ ...kind, isTolerated: true }, line, detail),
      });
    }
    passed += stored.size;
    if (passed >= spec.end) return;
  }
  throw new WhistlerError('CLOSED', 'The dataset was unpersisted during the run.');
}
