import { withKernel } from '../../kernel/kernel.ts';
import { MAX_RECORD_BYTES } from '../byte-window.ts';
import { CsvScanner, type Dialect, Status } from './scanner.ts';

/** Large enough that merging the chunks' partials costs little beside reading them. */
const CHUNK_BYTES = 16 * 1024 * 1024;

/** The length of the whole records at the start of `bytes`. */
function wholeRecordsLength(bytes: Uint8Array, dialect: Dialect, fields: number): number {
  return withKernel((kernel) => {
    const start = kernel.scratchCopy(bytes);
    const end = start + bytes.length;
    const scanner = new CsvScanner(kernel, dialect, new Array(fields).fill(false), 4096);
    let position = start;
    for (let status: number = Status.STOPPED; position < end; position = scanner.position) {
      if (status !== Status.STOPPED && status !== Status.WRONG_FIELD_COUNT) break;
      scanner.restart(position);
      status = scanner.scan(end, end, false);
    }
    return position - start;
  });
}

/** Regroups a stream that begins at a record into chunks of whole records. */
export async function* cutRecords(
  stream: AsyncIterable<Uint8Array>,
  dialect: Dialect,
  fields: number,
): AsyncGenerator<Uint8Array> {
  // One byte more than a record may have, so that the reader sees one that is too large as such.
  const capacity = Math.max(CHUNK_BYTES, MAX_RECORD_BYTES + 1);
  let buffer = new Uint8Array(capacity);
  let filled = 0;
  for await (let piece of stream) {
    while (filled + piece.length >= capacity) {
      buffer.set(piece.subarray(0, capacity - filled), filled);
      piece = piece.subarray(capacity - filled);
      // If the first record is broken or too large, the task that gets it says so, with its line.
      const full = buffer;
      const length = wholeRecordsLength(full, dialect, fields) || capacity;
      buffer = new Uint8Array(capacity);
      buffer.set(full.subarray(length));
      filled = capacity - length;
      yield full.subarray(0, length);
    }
    buffer.set(piece, filled);
    filled += piece.length;
  }
  if (filled > 0) yield buffer.slice(0, filled);
}
