import { NOT_A_POST, SKIPPED_RECORD } from '../../../batch/problems.ts';
import type { RecordError } from '../../../common/errors.ts';
import { quoted } from '../../../common/wording.ts';
import { type ByteWindow, recordTooLarge } from '../../io/byte-window.ts';
import type { Reading } from '../piece-reading.ts';
import { BATCH_POSTS, scanWindows } from '../scan-windows.ts';
import { JsonScanner, Status, tooDeep } from './scanner.ts';

const LINE_FEED = 0x0a;
const SHOWN_BYTES = 40;

/** Takes the tree of each line, as soon as it is built. */
export interface TreeListener {
  readonly keys: readonly string[];
  addLine(root: number, row: number, line: number): void;
}

export function scanLines(
  reading: Reading,
  paths: readonly string[],
  marks: readonly string[],
  trees?: TreeListener,
): ReturnType<typeof scanWindows> {
  const { report, context } = reading;
  const { kernel } = context;
  const capacity = Math.min(BATCH_POSTS, Math.ceil(2 ** 20 / paths.length));
  const scanner = new JsonScanner(kernel, paths, marks, capacity, trees?.keys);
  const bytesOf = (window: ByteWindow): Buffer => kernel.bytes.subarray(window.start, window.end);

  function guessStart(window: ByteWindow, position: number): number {
    window.moveTo(position - 1);
    const lineEnd = bytesOf(window).indexOf(LINE_FEED);
    // In a line that is longer than the window the guess is wrong, and the client runs the task again.
    return lineEnd < 0 ? window.positionOf(window.end) : position + lineEnd;
  }

  function lastLine(window: ByteWindow): string {
    const end = scanner.position - 1;
    let start = end;
    for (const { bytes } = kernel; start > window.start && bytes[start - 1] !== LINE_FEED; ) start--;
    return quoted(
      kernel.bytes.toString('utf8', start, Math.min(start + SHOWN_BYTES, end)) + (end - start > SHOWN_BYTES ? '…' : ''),
    );
  }

  function scan(window: ByteWindow, limit: number): RecordError | undefined {
    // The last line may lack its line feed, and every block has room for one more byte.
    if (window.isLast) kernel.bytes[window.end] = LINE_FEED;
    const end = window.isLast ? window.end + 1 : window.start + bytesOf(window).lastIndexOf(LINE_FEED) + 1;
    if (end === window.start) return recordTooLarge(report.lines);
    scanner.makeRoom(end - window.start);
    while (true) {
      const status = scanner.scan(Math.min(limit, end), end);
      if (status === Status.STOPPED) return undefined;
      if (status === Status.HAS_TREE || status === Status.HAS_NO_TREE) {
        const row = scanner.posts - 1;
        trees!.addLine(status === Status.HAS_TREE ? scanner.root : 0, row, report.lines + scanner.lineOf(row));
        continue;
      }
      const line = report.lines + scanner.lineOf(scanner.posts);
      if (status === Status.TOO_DEEP) throw tooDeep(line);
      if (status === Status.NOT_JSON) reading.note(SKIPPED_RECORD, line, () => `${lastLine(window)} is not valid JSON`);
      else reading.note(NOT_A_POST, line, () => lastLine(window));
    }
  }

  return scanWindows(reading, { scanner, columns: paths, guessStart, scan });
}
