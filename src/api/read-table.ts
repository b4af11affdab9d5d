// Reads a table to join with the readers of posts, so that it may have any of their formats.
import { streamBatches } from '../analyses/posts.ts';
import type { StoredColumn } from '../batch/stored-batch.ts';
import { shownPath } from '../common/address.ts';
import { WhistlerError } from '../common/errors.ts';
import { invalidOption } from '../common/options.ts';
import { simplified } from '../sources/mapping/usual-names.ts';
import type { Columns } from '../sources/opening/input-types.ts';
import { openFiles } from '../sources/opening/open-files.ts';
import type { FileSource } from '../sources/partitions/file-source.ts';
import { type JoinOptions, TABLE_OPTIONS } from '../transforms/join.ts';
import {
  checkTableSize,
  packColumn,
  storedTexts,
  type TableToJoin,
  tableOfRows,
  textsOf,
} from '../transforms/table-to-join.ts';
import type { Session } from './session.ts';

/** These warnings are about taking a column for a field of the posts, which does not concern a table. */
const IRRELEVANT = ['GUESSED_COLUMN', 'EMPTY_TEXTS', 'CUT_HANDLES', 'DROPPED_HASHTAGS', 'ROUNDED_IDS'];

/** The key stands in for the text, which a file of posts must have. No date is read, so its order need not be found. */
function open(path: string, key: string, options: JoinOptions, columns?: Columns): Promise<FileSource> {
  const given = Object.fromEntries(TABLE_OPTIONS.map((name) => [name, options[name]]));
  const fixed = { header: true, layout: 'none', dateFormat: 'ymd', strict: true };
  return openFiles(path, { ...given, ...fixed, columns: { text: key, ...columns } }, { keepsText: true });
}

/** The names of the table's columns, with the key's first. */
async function columnNames(path: string, key: string, options: JoinOptions): Promise<string[]> {
  const source = await open(path, key, options).catch((error) => {
    if (!(error instanceof WhistlerError) || error.code !== 'UNKNOWN_COLUMN') throw error;
    const remedy = "Name the table's key, as in --on author=handle, or with key in the library.";
    throw new WhistlerError(error.code, `${error.message} ${remedy}`);
  });
  source.release?.();
  const names = [...new Set(source.files.flatMap(({ columns }) => columns))];
  const own = names.includes(key) ? key : (names.find((name) => simplified(name) === simplified(key)) ?? key);
  return [own, ...names.filter((name) => name !== own)];
}

async function readFile(session: Session, path: string, key: string, options: JoinOptions): Promise<TableToJoin> {
  const names = await columnNames(path, key, options);
  // Under its own name, a column such as `date` would be read as that field of a post.
  const fields = names.map((name) => `table_${name}`);
  const source = await open(path, key, options, Object.fromEntries(fields.map((field, at) => [field, names[at]])));
  const parts = fields.map((): StoredColumn[] => []);
  const warnings = source.warnings.filter(({ code }) => !IRRELEVANT.includes(code));
  // The source's methods use its private fields, so they are passed on bound.
  const quiet = { ...source, warnings, requireField() {}, partitions: source.partitions.bind(source) };
  const plan = { source: quiet, partitions: 1, steps: [], timeZone: 'UTC', strict: true };
  const reading = session.run({ signal: options.signal }, async (run) => {
    let [rows, bytes] = [0, 0];
    for await (const batch of streamBatches(run, plan, fields)) {
      rows += batch.size;
      fields.forEach((field, at) => {
        const column = batch.column(field) ?? storedTexts(new Array(batch.size).fill(''));
        bytes += column.type === 'text' ? column.bytes.length : column.values.byteLength;
        parts[at]!.push(column);
      });
      checkTableSize(shownPath(path), rows, bytes);
    }
  });
  await reading.finally(source.release);
  const columns = new Map(names.slice(1).map((name, at) => [name, packColumn(parts[at + 1]!)]));
  return { name: shownPath(path), keys: parts[0]!.flatMap(textsOf), columns, warnings: reading.warnings };
}

/** The readers' remedies name the flags for reading posts. */
function explainFlags(error: unknown): never {
  if (!(error instanceof WhistlerError) || !/--(?!on\b)[a-z]/.test(error.message)) throw error;
  const message = `${error.message} That flag applies only to the posts, so save the table as CSV in UTF-8. In the library, join takes the option.`;
  throw new WhistlerError(error.code, message, { cause: error });
}

export async function readTable(
  session: Session,
  table: unknown,
  key: string,
  options: JoinOptions,
): Promise<TableToJoin> {
  if (Array.isArray(table)) return tableOfRows(table, key);
  // The file is opened twice, which standard input does not allow.
  if (typeof table === 'string' && table !== '-') return readFile(session, table, key, options).catch(explainFlags);
  throw invalidOption('The table to join', "a file's path, or a list of objects", table);
}
