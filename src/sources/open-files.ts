import { checkBoolean, checkInteger, checkKeys, checkString, checkStrings, invalidOption } from '../common/options.ts';
import { Zone } from '../time/zone.ts';
import { openCsv } from './csv/open-csv.ts';
import { STANDARD_FIELDS } from './fields.ts';
import { FileSource } from './file-source.ts';
import { findFiles } from './find-files.ts';
import type { Columns } from './post-file.ts';

export interface LoadOptions {
  /** Which column holds which field. A field that is not given is found by its name. */
  readonly columns?: Columns;
  readonly encoding?: string;
  /** By default, enough to keep the workers busy. */
  readonly partitions?: number;
  /** The zone of dates without an offset, and of day boundaries. UTC by default. */
  readonly timeZone?: string;
  /** Makes a record that cannot be read an error instead of a warning. */
  readonly strict?: boolean;
}

export const MAX_PARTITIONS = 1_000_000;

function checkColumns(columns: Columns): Columns {
  checkKeys('columns', columns, STANDARD_FIELDS);
  const given = Object.entries(columns).filter(([, name]) => name !== undefined);
  return Object.fromEntries(given.map(([field, name]) => [field, checkString(`columns.${field}`, name)]));
}

export async function openFiles(paths: string | readonly string[], options: LoadOptions): Promise<FileSource> {
  checkKeys('load', options, ['columns', 'encoding', 'partitions', 'timeZone', 'strict']);
  const { columns = {}, encoding, partitions = 1, timeZone = 'UTC', strict = false } = options;
  checkInteger('partitions', partitions, 1, MAX_PARTITIONS);
  checkBoolean('strict', strict);
  const readOptions = { columns: checkColumns(columns), encoding, timeZone: Zone.named(timeZone).name };
  const patterns = checkStrings('The path', paths);
  if (patterns.length === 0) throw invalidOption('The list of paths', 'one or more files', 'empty');
  return new FileSource((await findFiles(patterns)).map((file) => openCsv(file, readOptions)));
}
