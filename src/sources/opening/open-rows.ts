// Posts from memory are written out as JSON Lines, since an iterable may be readable only once, and may be huge.
import { messageOf, WhistlerError } from '../../common/errors.ts';
import { checkKeys, invalidOption } from '../../common/options.ts';
import { isObject, stringifyLeniently } from '../formats/json/objects.ts';
import { openJson } from '../formats/json/open-json.ts';
import { fileContent } from '../io/content.ts';
import type { FileSource } from '../partitions/file-source.ts';
import type { Rows, RowsOptions } from './input-types.ts';
import { ROWS_OPTIONS, readOptionsOf } from './load-options.ts';
import { openSource } from './open-source.ts';

const NAME = 'the rows given';
const PIECE_LENGTH = 1 << 20;

/** An integer too large to be exact gets an exponent, so that a rounded id can be detected. */
function exactly(value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  return Number.isInteger(value) && !Number.isSafeInteger(value) ? (value as number).toExponential() : (value ?? null);
}

function lineOf(row: unknown, number: number): string {
  const record = typeof row === 'string' ? { text: row } : row;
  if (!isObject(record)) throw invalidOption(`Row ${number}`, 'an object or a string', row);
  try {
    return `${stringifyLeniently(record, exactly)}\n`;
  } catch (cause) {
    throw new WhistlerError('INVALID_OPTION', `Row ${number} is not plain data: ${messageOf(cause)}`, { cause });
  }
}

export async function openRows(rows: Rows, options: RowsOptions): Promise<FileSource> {
  checkKeys('fromRows', options, ROWS_OPTIONS);
  if (typeof rows !== 'object' || rows === null || !(Symbol.iterator in rows || Symbol.asyncIterator in rows)) {
    throw invalidOption('The rows', 'a list or another iterable', rows);
  }
  const readOptions = readOptionsOf({ ...options, records: '.' });
  const keys = new Set<string>();
  // Each line with a new key is added to the sample, so that a field that appears late is not missed.
  const telling: string[] = [];

  async function* pieces(): AsyncGenerator<string> {
    let piece = '';
    let count = 0;
    for await (const row of rows) {
      const line = lineOf(row, ++count);
      const known = keys.size;
      for (const key of typeof row === 'string' ? ['text'] : Object.keys(row)) keys.add(key);
      if (keys.size > known) telling.push(line);
      piece += line;
      if (piece.length < PIECE_LENGTH) continue;
      yield piece;
      piece = '';
    }
    yield piece;
  }

  return openSource(readOptions, async ({ spool }) => {
    const content = fileContent(NAME, await (await spool()).keep(pieces(), readOptions.signal));
    return { files: [{ ...(await openJson(content, readOptions, telling)), unit: 'row' }], paths: [] };
  });
}
