import { isUtf8 } from 'node:buffer';
import type { RecordError } from '../../common/errors.ts';
import { taskScopes } from '../../common/task-scope.ts';
import { SPAN_BYTES } from '../../wasm/kernel.ts';
import type { ByteInput } from '../io/byte-input.ts';
import { ByteWindow, WINDOW_BYTES } from '../io/byte-window.ts';
import type { Cells } from '../mapping/mapping.ts';
import type { Reading } from './piece-reading.ts';
import type { Scanner } from './record-scanner.ts';

export const BATCH_POSTS = 8192;

/** What differs between the formats that a kernel scans. */
export interface WindowFormat {
  readonly scanner: Scanner;
  /** The names of the scanner's columns. */
  readonly columns: readonly string[];
  /** Where the first record at or after `position` probably starts. It may move the window only to `position - 1`. */
  guessStart(window: ByteWindow, position: number): number;
  /**
   * Scans the records that start before `limit`. If the first record does not fit in the window, it returns the error
   * to throw should the window be unable to grow.
   */
  scan(window: ByteWindow, limit: number): RecordError | undefined;
}

async function inputOf(reading: Reading): Promise<ByteInput> {
  const { range } = reading.piece;
  if (!range?.file.remote) return reading.openBytes();
  const { RemoteInput } = await import('../io/remote/range-input.ts');
  return new RemoteInput(range.file, range.end + WINDOW_BYTES, taskScopes.get(reading.context.kernel)?.signal);
}

/** Takes a piece through a scanner, one window at a time, and releases the scanner. */
export async function* scanWindows(reading: Reading, format: WindowFormat): AsyncGenerator<Cells> {
  const { report, context } = reading;
  const { kernel, meter } = context;
  const { scanner } = format;
  const spansOf = new Map(format.columns.map((name, index) => [name, scanner.columns[index]!]));
  const input = await inputOf(reading);
  const window = new ByteWindow(kernel, input, meter);
  try {
    const { start, end, isExact } = reading.piece.range ?? { start: 0, end: input.size, isExact: true };
    if (!isExact) await window.fetch(start - 1);
    let position = isExact ? start : format.guessStart(window, start);
    report.first = position;
    // The size of a stream is infinite until its end has been fetched.
    while (position < Math.min(end, input.size)) {
      await window.fetch(position);
      window.moveTo(position);
      scanner.restart(window.start);
      const tooLarge = format.scan(window, window.pointerTo(end));
      if (tooLarge) {
        if (window.grow()) continue;
        throw tooLarge;
      }
      const scanned = kernel.bytes.subarray(window.start, Math.min(scanner.position, window.end));
      const firstLine = report.lines;
      report.lines += scanner.lines;
      position += scanned.length;
      if (reading.piece.range) meter.bytes += scanned.length;
      if (scanner.posts === 0) continue;
      yield {
        size: scanner.posts,
        isUtf8: isUtf8(scanned),
        spans(column, first) {
          const spans = spansOf.get(column);
          return spans ? spans + first * SPAN_BYTES : 0;
        },
        lineOf: (row) => firstLine + scanner.lineOf(row),
      };
    }
    report.next = position;
  } finally {
    try {
      // If the file changed, that is the cause of any other error, so it is reported instead.
      input.verify();
    } finally {
      input.close();
      scanner.release();
      window.release();
    }
  }
}
