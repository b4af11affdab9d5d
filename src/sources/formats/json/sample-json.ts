import { WhistlerError } from '../../../common/errors.ts';
import { MAX_RECORD_BYTES, recordTooLarge } from '../../io/byte-window.ts';
import type { Head } from '../../io/content.ts';
import { preambleLength } from './looks-like-json.ts';
import { parseExactly } from './objects.ts';
import { MAX_DEPTH, TOO_DEEP } from './scanner.ts';
import { DocumentSplitter } from './split-document.ts';

const MAX_VALUES = 1000;
const STRUCTURE = /"[^"\\]*(?:\\.[^"\\]*)*(?:"|\\?$)|[[\]{},]/gs;

export interface JsonSample {
  /** The first lines, or the first values outside any list. */
  readonly values: readonly unknown[];
  readonly isLines: boolean;
  /** Whether the sample is one truncated value, whose open brackets were closed so that it parses. */
  readonly isCut: boolean;
  /** Where the JSON starts. */
  readonly start: number;
}

/** Returns the text up to its last comma, with its open brackets closed. Throws if it is nested too deep. */
function closedAtLastComma(file: string, text: string): string {
  let closers = '';
  let last = { index: 0, closers };
  for (const { 0: token, index } of text.matchAll(STRUCTURE)) {
    if (token === '[' || token === '{') closers = (token === '[' ? ']' : '}') + closers;
    else if (token === ']' || token === '}') closers = closers.slice(1);
    else if (token === ',') last = { index, closers };
    if (closers.length > MAX_DEPTH) throw new WhistlerError('LIMIT_EXCEEDED', `${file}: ${TOO_DEEP}`);
  }
  return text.slice(0, last.index) + last.closers;
}

function depthOf(value: unknown, room: number): number {
  if (typeof value !== 'object' || value === null || room < 0) return 0;
  return 1 + Object.values(value).reduce((deepest: number, item) => Math.max(deepest, depthOf(item, room - 1)), 0);
}

function parsed(file: string, texts: readonly string[]): unknown[] {
  const values: unknown[] = [];
  for (const text of texts) {
    let value: unknown;
    try {
      value = parseExactly(text);
    } catch {
      continue;
    }
    const mayBeDeep = text.length > 2 * MAX_DEPTH;
    if (mayBeDeep && depthOf(value, MAX_DEPTH) > MAX_DEPTH)
      throw new WhistlerError('LIMIT_EXCEEDED', `${file}: ${TOO_DEEP}`);
    if (typeof value === 'object' && value !== null) values.push(value);
  }
  return values;
}

/** Returns undefined if more of the file is needed. `isLast` says that no more will be read. */
export function sampleJson(file: string, { bytes, isWhole }: Head, isLast: boolean): JsonSample | undefined {
  const start = preambleLength(bytes);
  const text = bytes.toString('utf8', start);
  const allLines = text.split('\n').filter((line) => /[^\s\0\ufeff]/.test(line));
  const lines = (isWhole ? allLines : allLines.slice(0, -1)).slice(0, isLast ? undefined : MAX_VALUES);
  if (start === 0 && allLines.length > 1 && !/[[{]\s*$|^[\s\ufeff]*\[\s*\{.*[^\]\s]\s*$/.test(allLines[0]!)) {
    const values = parsed(
      file,
      lines.filter((line) => /^[\0\ufeff ]*[[{]/.test(line)),
    );
    if (values.length > 0 && values.length * 2 >= lines.length) return { values, isLines: true, isCut: false, start };
  }

  const splitter = new DocumentSplitter(file, []);
  const records = splitter.push(bytes.subarray(start)).toString().split('\n');
  const unfinished = records.pop()!;
  if (isWhole) splitter.end();
  const values = parsed(file, records.slice(0, isLast ? undefined : MAX_VALUES));
  if (values.length > 0 || (isWhole && records.length === 0)) return { values, isLines: false, isCut: false, start };
  if (!isLast) return undefined;
  const cut = parsed(file, [closedAtLastComma(file, unfinished)]);
  if (cut.length > 0) return { values: cut, isLines: false, isCut: true, start };
  if (unfinished.length * 2 > MAX_RECORD_BYTES)
    throw new WhistlerError('LIMIT_EXCEEDED', `${file}: ${recordTooLarge(0).message}`);
  const cause = records.every((record) => record === 'null') ? 'holds no objects' : 'is not valid JSON';
  throw new WhistlerError('UNKNOWN_FORMAT', `${file} ${cause}. If it is not meant as JSON, give --input-format.`);
}
