import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';

/** A file of other people's data, which the project does not hold. */
export function realFile(path) {
  const folder = process.env.WHISTLER_TEST_DATA;
  if (!folder || !existsSync(folder)) throw new Error('Set WHISTLER_TEST_DATA to the folder of real test data.');
  return join(resolve(folder), path);
}

export const unpackedCorpus = () => gunzipSync(readFileSync(realFile('corpus/posts-250k.csv.gz')));

export const readTable = (path) => parse(readFileSync(realFile(path)), { columns: true });
