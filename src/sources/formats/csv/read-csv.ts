import type { Batch } from '../../../batch/batch.ts';
import { NOT_A_POST, type ProblemKind, SKIPPED_RECORD } from '../../../batch/problems.ts';
import type { RecordError } from '../../../common/errors.ts';
import { counted } from '../../../common/wording.ts';
import type { ByteWindow } from '../../io/byte-window.ts';
import { batchesOf } from '../../mapping/batches.ts';
import { columnsFor, columnsOf, type Mapping } from '../../mapping/mapping.ts';
import type { Reading } from '../piece-reading.ts';
import { BATCH_POSTS, scanWindows } from '../scan-windows.ts';
import { guessStart } from './guess-start.ts';
import { CsvScanner, type Dialect, needsBytes, passedRecord, Status, scanError } from './scanner.ts';

export interface CsvSpec {
  readonly format: 'csv';
  readonly dialect: Dialect;
  readonly columns: readonly string[];
  readonly mapping: Mapping;
}

/** The maximum number of cells in a batch. A wide table gets shorter batches, which limits their memory. */
const MAX_BATCH_CELLS = 1 << 20;

export async function* readCsv({ dialect, columns, mapping }: CsvSpec, reading: Reading): AsyncGenerator<Batch> {
  const { report, context } = reading;
  const needed = new Set(columnsFor(mapping, context.fields));
  const wanted = columns.map((column) => needed.has(column));
  const capacity = Math.min(BATCH_POSTS, Math.ceil(MAX_BATCH_CELLS / needed.size));
  const scanner = new CsvScanner(context.kernel, dialect, wanted, capacity);
  const indexOf = (field: string): number => columns.indexOf(columnsOf(mapping, field)?.[0] ?? '');
  if (mapping.mayHaveTotals) scanner.watch(indexOf('text'), indexOf('date'));
  // Our own files may have posts without text or date, but a row whose id or date is "Total" was added by hand.
  else if (mapping.guardedColumns.length > 0 && [indexOf('id'), indexOf('date')].includes(0))
    scanner.watch(indexOf('text'), -1);
  const note = (kind: ProblemKind, detail: () => string): void =>
    reading.note(kind, report.lines + scanner.lineOf(scanner.posts), detail);

  function scan(window: ByteWindow, limit: number): RecordError | undefined {
    let status = scanner.scan(limit, window.end, window.isLast);
    for (; passedRecord(status); status = scanner.scan(limit, window.end, window.isLast)) {
      if (status === Status.REPEATED_HEADER) note(NOT_A_POST, () => 'it repeats the header');
      else if (status === Status.NO_POST)
        note(NOT_A_POST, () => 'it has neither text nor date, like a total or a note');
      else note(SKIPPED_RECORD, () => `it has ${counted(scanner.fieldsFound, 'field')} instead of ${columns.length}`);
    }
    if (status === Status.UNCLOSED_QUOTE) throw scanError(status, report.lines + scanner.lines);
    return needsBytes(status) && scanner.position === window.start ? scanError(status, report.lines) : undefined;
  }

  const guess = (window: ByteWindow, position: number): number =>
    guessStart(context.kernel, window, position, dialect, columns.length);
  for await (const cells of scanWindows(reading, { scanner, columns, scan, guessStart: guess })) {
    yield* batchesOf(cells, mapping, reading);
  }
}
