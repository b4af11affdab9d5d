// Reads JSON Lines by parsing each line into objects. It is the slowest way, and reads every file.
import { isUtf8 } from 'node:buffer';
import type { Batch } from '../../../batch/batch.ts';
import { INVALID_UTF8, NOT_A_POST, type ProblemKind, SKIPPED_RECORD } from '../../../batch/problems.ts';
import { quoted } from '../../../common/wording.ts';
import { readString, spanBytes } from '../../../wasm/spans.ts';
import { ACCOUNT_FIELDS, isStandard } from '../../mapping/fields.ts';
import type { Cells } from '../../mapping/mapping.ts';
import type { Reading } from '../piece-reading.ts';
import type { JsonSpec } from './json-spec.ts';
import { parseAccounts, parseAsWritten, parseExactly, parseQuickly, recordsAt } from './objects.ts';
import { PostGatherer } from './post-gatherer.ts';
import { scanLines } from './scan-lines.ts';
import { WHOLE_LINE } from './scanner.ts';

const LATE_KEY: ProblemKind = {
  code: 'LATE_KEYS',
  outcome: "had a key that the file's first records lack, which is left out unless --column names it",
};

/** When whole posts are output, these are the keys that they keep. Any other is reported. */
export function keptKeys({ knownKeys, mapping }: JsonSpec, reading: Reading): ReadonlySet<string> | undefined {
  if (!knownKeys || !reading.context.keepsPosts) return undefined;
  const named = mapping.fields.flatMap(([, paths]) => paths.flatMap((path) => [path, path.split('.')[0]!]));
  return new Set([...knownKeys, ...named]);
}

/** The fastest parser that loses nothing of these fields. An account may be known only by a long number. */
export function parserFor({ within, layout }: JsonSpec, fields: readonly string[]): (text: string) => unknown {
  if (fields.some((field) => field === 'id' || !isStandard(field))) {
    // The kernel reads the same file for other queries, and both must give the same values.
    return within || layout ? parseExactly : parseAsWritten;
  }
  return fields.some((field) => ACCOUNT_FIELDS.includes(field)) ? parseAccounts : parseQuickly;
}

/** Returns a function that parses one of the scanned lines, passes each record to `use`, and reports what is left out. */
export function recordReader(
  spec: JsonSpec,
  reading: Reading,
): (lines: Cells, row: number, use: (record: object, line: number) => void) => void {
  const { kernel, fields } = reading.context;
  const parse = parserFor(spec, fields);
  const kept = keptKeys(spec, reading);
  return (lines, row, use) => {
    const spans = lines.spans(WHOLE_LINE, 0, lines.size);
    const text = readString(kernel, spans, row);
    const line = lines.lineOf(row);
    if (!lines.isUtf8 && !isUtf8(spanBytes(kernel, spans, row))) {
      reading.note(INVALID_UTF8, line, () => 'the text is not UTF-8');
    }
    let records: object[];
    try {
      records = /^[[{]/.test(text) ? recordsAt(parse(text), spec.within ?? []) : [];
    } catch {
      reading.note(SKIPPED_RECORD, line, () => `${quoted(text)} is not valid JSON`);
      return;
    }
    if (records.length === 0) reading.note(NOT_A_POST, line, () => quoted(text));
    for (const record of records) {
      const late = kept && Object.keys(record).find((key) => !kept.has(key));
      if (late !== undefined) reading.note(LATE_KEY, line, () => quoted(late));
      use(record, line);
    }
  };
}

export async function* readObjects(spec: JsonSpec, reading: Reading): AsyncGenerator<Batch> {
  const readRecords = recordReader(spec, reading);
  for await (const lines of scanLines(reading, [WHOLE_LINE], [WHOLE_LINE])) {
    const gathered = new PostGatherer(spec.layout, spec.mapping, reading);
    for (let row = 0; row < lines.size; row++) readRecords(lines, row, (record, line) => gathered.add(record, line));
    yield* gathered.batches();
  }
}
