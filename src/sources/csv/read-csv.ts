import { isUtf8 } from 'node:buffer';
import { Batch } from '../../batch/batch.ts';
import { INVALID_UTF8, SKIPPED_RECORD } from '../../batch/problems.ts';
import { counted } from '../../common/wording.ts';
import { readString, replaceString, spanBytes } from '../../kernel/spans.ts';
import { ByteWindow } from '../byte-window.ts';
import { type DateRules, readDates } from '../dates/read-dates.ts';
import type { Reading } from '../reading.ts';
import { guessStart } from './guess-start.ts';
import { CsvScanner, type Dialect, needsBytes, Status, scanError } from './scanner.ts';

export interface CsvSpec {
  readonly format: 'csv';
  readonly dialect: Dialect;
  /** The field that each column holds. */
  readonly fields: readonly string[];
  readonly dates: DateRules;
}

const BATCH_POSTS = 4096;

/** The kernels rely on valid UTF-8. */
function repairText(reading: Reading, scanner: CsvScanner, firstLine: number): void {
  const { kernel } = reading.context;
  const columns = scanner.columns.filter((spans) => spans !== 0);
  for (let row = 0; row < scanner.posts; row++) {
    const broken = columns.filter((spans) => !isUtf8(spanBytes(kernel, spans, row)));
    for (const spans of broken) replaceString(kernel, spans, row, readString(kernel, spans, row));
    if (broken.length > 0) reading.note(INVALID_UTF8, firstLine + scanner.lineOf(row), () => 'the text is not UTF-8');
  }
}

function batchOf(spec: CsvSpec, reading: Reading, scanner: CsvScanner, firstLine: number): Batch {
  const { kernel } = reading.context;
  const size = scanner.posts;
  const spansOf = (field: string): number => scanner.columns[spec.fields.indexOf(field)] ?? 0;
  return Batch.of({
    kernel,
    size,
    file: reading.piece.file,
    wholeHandles: false,
    column(field) {
      const spans = spansOf(field);
      if (spans === 0) return undefined;
      if (field !== 'date') return { type: 'text', spans };
      return { type: 'number', values: readDates(kernel, spans, size, spec.dates) };
    },
    lineOf: (row) => firstLine + scanner.lineOf(row),
    writtenDate: (row) => (spansOf('date') === 0 ? '' : readString(kernel, spansOf('date'), row)),
    note: reading.note,
  });
}

/** Scans the window, passing over records with the wrong number of fields, and returns why it stopped. */
function scanWindow(spec: CsvSpec, reading: Reading, scanner: CsvScanner, window: ByteWindow, end: number): number {
  scanner.restart(window.start);
  while (true) {
    const status = scanner.scan(window.pointerTo(end), window.end, window.isLast);
    if (status !== Status.WRONG_FIELD_COUNT) return status;
    const detail = (): string => `it has ${counted(scanner.fieldsFound, 'field')} instead of ${spec.fields.length}`;
    reading.note(SKIPPED_RECORD, reading.report.lines + scanner.lineOf(scanner.posts), detail);
  }
}

export function* readCsv(spec: CsvSpec, reading: Reading): Generator<Batch> {
  const { report, context } = reading;
  const { kernel, meter } = context;
  const input = reading.openBytes();
  const window = new ByteWindow(kernel, input, meter);
  const wanted = spec.fields.map((field) => context.fields.includes(field));
  const scanner = new CsvScanner(kernel, spec.dialect, wanted, BATCH_POSTS);
  try {
    const { start, end, isExact } = reading.piece.range ?? { start: 0, end: input.size, isExact: true };
    let position = isExact ? start : guessStart(kernel, window, start, spec.dialect, wanted.length);
    report.first = position;
    while (position < end) {
      window.moveTo(position);
      const status = scanWindow(spec, reading, scanner, window, end);
      const length = scanner.position - window.start;
      if (status === Status.UNCLOSED_QUOTE || (needsBytes(status) && length === 0 && !window.grow())) {
        input.verify();
        throw scanError(status, report.lines + scanner.lines);
      }
      const firstLine = report.lines;
      report.lines += scanner.lines;
      position += length;
      if (reading.piece.range) meter.bytes += length;
      if (scanner.posts === 0) continue;
      if (!isUtf8(kernel.bytes.subarray(window.start, scanner.position))) repairText(reading, scanner, firstLine);
      yield batchOf(spec, reading, scanner, firstLine);
    }
    input.verify();
    report.next = position;
  } finally {
    input.close();
    scanner.release();
    window.release();
  }
}
