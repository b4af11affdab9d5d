import { isUtf8 } from 'node:buffer';
import type { Batch } from '../../../batch/batch.ts';
import { INVALID_UTF8, NOT_A_POST, type ProblemKind, SKIPPED_RECORD } from '../../../batch/problems.ts';
import type { RecordError } from '../../../common/errors.ts';
import { quoted } from '../../../common/wording.ts';
import { readStrings, spanBytes } from '../../../wasm/spans.ts';
import { type ByteWindow, recordTooLarge } from '../../io/byte-window.ts';
import { batchesOf } from '../../mapping/batches.ts';
import { ACCOUNT_FIELDS, isStandard } from '../../mapping/fields.ts';
import { columnsFor, type Mapping } from '../../mapping/mapping.ts';
import type { Reading } from '../piece-reading.ts';
import { BATCH_POSTS, scanWindows } from '../scan-windows.ts';
import { parseAccounts, parseAsWritten, parseExactly, parseQuickly, recordsAt } from './objects.ts';
import { marksOf, PostGatherer } from './post-gatherer.ts';
import { JsonScanner, Status, tooDeep, WHOLE_LINE } from './scanner.ts';

export interface JsonSpec {
  readonly format: 'json';
  /** The keys that lead from a line to its records, if it is not one itself. */
  readonly within?: readonly string[];
  /** The layout that expands the records, if one does. */
  readonly layout?: string;
  readonly mapping: Mapping;
  /** The keys of the sampled records. It is set when there is no layout, so that those keys are the posts' fields. */
  readonly knownKeys?: readonly string[];
}

const LINE_FEED = 0x0a;
const SHOWN_BYTES = 40;

const LATE_KEY: ProblemKind = {
  code: 'LATE_KEYS',
  outcome: "had a key that the file's first records lack, which is left out unless --column names it",
};

/** When whole posts are output, returns a function that reports the keys that will be left out of them. */
function keyWatcher(
  { knownKeys, mapping }: JsonSpec,
  reading: Reading,
): ((record: object, line: number) => void) | undefined {
  if (!knownKeys || !reading.context.keepsPosts) return undefined;
  const known = new Set([
    ...knownKeys,
    ...mapping.fields.flatMap(([, paths]) => paths.flatMap((path) => [path, path.split('.')[0]])),
  ]);
  return (record, line) => {
    const late = Object.keys(record).find((key) => !known.has(key));
    if (late !== undefined) reading.note(LATE_KEY, line, () => quoted(late));
  };
}

function scanLines(
  reading: Reading,
  paths: readonly string[],
  marks: readonly string[],
): ReturnType<typeof scanWindows> {
  const { report, context } = reading;
  const { kernel } = context;
  const scanner = new JsonScanner(kernel, paths, marks, Math.min(BATCH_POSTS, Math.ceil(2 ** 20 / paths.length)));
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
      const line = report.lines + scanner.lineOf(scanner.posts);
      if (status === Status.TOO_DEEP) throw tooDeep(line);
      if (status === Status.NOT_JSON) reading.note(SKIPPED_RECORD, line, () => `${lastLine(window)} is not valid JSON`);
      else reading.note(NOT_A_POST, line, () => lastLine(window));
    }
  }

  return scanWindows(reading, { scanner, columns: paths, guessStart, scan });
}

/** The fastest parser that loses nothing of these fields. An account may be known only by a long number. */
function parserFor({ within, layout }: JsonSpec, fields: readonly string[]): (text: string) => unknown {
  if (fields.some((field) => field === 'id' || !isStandard(field))) {
    // The kernel reads the same file for other queries, and both must give the same values.
    return within || layout ? parseExactly : parseAsWritten;
  }
  return fields.some((field) => ACCOUNT_FIELDS.includes(field)) ? parseAccounts : parseQuickly;
}

async function* readObjects(spec: JsonSpec, reading: Reading): AsyncGenerator<Batch> {
  const { within = [], layout, mapping } = spec;
  const watchKeys = keyWatcher(spec, reading);
  const { kernel, fields } = reading.context;
  const parse = parserFor(spec, fields);
  for await (const lines of scanLines(reading, [WHOLE_LINE], [WHOLE_LINE])) {
    const spans = lines.spans(WHOLE_LINE, 0, lines.size);
    const gathered = new PostGatherer(layout, mapping, reading);
    for (const [row, text] of readStrings(kernel, spans, lines.size).entries()) {
      const line = lines.lineOf(row);
      if (!lines.isUtf8 && !isUtf8(spanBytes(kernel, spans, row))) {
        reading.note(INVALID_UTF8, line, () => 'the text is not UTF-8');
      }
      let records: object[];
      try {
        records = /^[[{]/.test(text) ? recordsAt(parse(text), within) : [];
      } catch {
        reading.note(SKIPPED_RECORD, line, () => `${quoted(text)} is not valid JSON`);
        continue;
      }
      if (records.length === 0) reading.note(NOT_A_POST, line, () => quoted(text));
      for (const record of records) {
        watchKeys?.(record, line);
        gathered.add(record, line);
      }
    }
    yield* gathered.batches();
  }
}

export async function* readJson(spec: JsonSpec, reading: Reading): AsyncGenerator<Batch> {
  const { mapping } = spec;
  const paths = columnsFor(mapping, reading.context.fields);
  const picksFromList = [...paths, ...marksOf(mapping)].some((path) => /\.\d+(?:\.|$)/.test(path));
  if (spec.within || spec.layout || picksFromList || keyWatcher(spec, reading))
    return yield* readObjects(spec, reading);
  for await (const cells of scanLines(reading, paths, marksOf(mapping))) yield* batchesOf(cells, mapping, reading);
}
