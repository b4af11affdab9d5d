import { WhistlerError } from '../../../common/errors.ts';
import type { Warning } from '../../../common/warnings.ts';
import { parseDate } from '../../mapping/dates/parse-date.ts';
import { REFERENCE_FIELDS, STANDARD_FIELDS, uniqueNames } from '../../mapping/fields.ts';
import { hasClock } from '../../mapping/sample.ts';
import { simplified, USUAL_NAMES } from '../../mapping/usual-names.ts';
import type { PostFile, ReadOptions } from '../../opening/post-file.ts';
import { withReader } from '../../partitions/parts.ts';
import { folderKeys } from './folder-keys.ts';
import type { FolderColumns } from './read-folder-columns.ts';

type Open = (options: ReadOptions) => Promise<PostFile>;
type Keys = ReadonlyMap<string, string>;
/** A field, and the folder keys that give its value. */
type Sources = Map<string, readonly string[]>;

/** The usual names of the keys that give a standard field. */
const KEY_NAMES = {
  date: [...USUAL_NAMES.date, 'dt', 'ds', 'day'],
  author: USUAL_NAMES.author,
  lang: USUAL_NAMES.lang,
};

function dateKeys(keys: Keys): string[] | undefined {
  const named = (name: string): string | undefined => [...keys.keys()].find((key) => simplified(key) === name);
  const [year, month, day, hour] = ['year', 'month', 'day', 'hour'].map(named);
  const whole = KEY_NAMES.date.map(named).find((key) => key && (key !== day || !/^\d\d?$/.test(keys.get(key)!)));
  const parts = year && month && day ? [year, month, day] : whole && [whole];
  if (!parts) return undefined;
  return hour && !hasClock(keys.get(parts[0]!)!) ? [...parts, hour] : parts;
}

function writtenDate(parts: readonly string[]): string {
  if (parts.includes('')) return '';
  const hour = parts.length % 2 === 0 ? parts.at(-1) : undefined;
  const day = (hour ? parts.slice(0, -1) : parts).join('-').replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
  return hour ? `${day} ${hour}:00` : day;
}

/** A key is treated like a column after the file's own, so it gives a standard field only if no column does. */
function sourcesFor(file: PostFile, keys: Keys, given: Sources): Sources {
  const sources = new Map(given);
  const free = new Map([...keys].filter(([key]) => !file.columns.includes(key)));
  for (const [field, names] of Object.entries(KEY_NAMES)) {
    const named = [...free.keys()].filter((key) => names.includes(simplified(key))).slice(0, 1);
    const found = field === 'date' ? dateKeys(free) : named;
    if (found?.length && !file.fields.includes(field) && !given.has(field)) sources.set(field, found);
  }
  const taken = [...sources.values()].filter((found) => found.length === 1).flat();
  const others = [...free.keys()].filter((key) => !taken.includes(key));
  const names = uniqueNames(others, [...STANDARD_FIELDS, ...REFERENCE_FIELDS, ...file.fields, ...sources.keys()]);
  for (const [index, name] of names.entries()) sources.set(name, [others[index]!]);
  return sources;
}

function columnsOf(file: string, sources: Sources, keys: Keys, { dates }: ReadOptions): FolderColumns {
  const written = sources.has('date') ? writtenDate(sources.get('date')!.map((key) => keys.get(key)!)) : undefined;
  const time = parseDate(written ?? '', dates);
  if (typeof time !== 'number') throw new WhistlerError('AMBIGUOUS_INPUT', `${file}, in a folder name: ${time.doubt}`);
  const date = Number.isNaN(time) ? null : time;
  const values = [...sources].map(([field, [key]]) => [field, field === 'date' ? date : keys.get(key!)!] as const);
  return { values, writtenDate: written };
}

function withKeys(file: PostFile, keys: Keys, given: Sources, options: ReadOptions): PostFile {
  const sources = sourcesFor(file, keys, given);
  if (file.fields.length === 0 || sources.size === 0) return file;
  const folderColumns = columnsOf(file.name, sources, keys, options);
  const detected = [...sources].map(([what, found]) => ({
    what,
    value: found.map((key) => `${key}=${keys.get(key)}`).join('/'),
    why: 'the name of its folder',
  }));
  // If an option gives a field to a key, the column that was chosen for that field stays, under its own name.
  const freed = file.detected.filter(({ what, value }) => given.has(what) && file.columns.includes(value));
  const isSettled = ({ code, message }: Warning): boolean =>
    code === 'GUESSED_COLUMN' && freed.some(({ what }) => message.includes(`--${what}`));
  return {
    ...file,
    fields: [...new Set([...file.fields, ...freed.map(({ value }) => value), ...sources.keys()])],
    warnings: file.warnings.filter((warning) => !isSettled(warning)),
    columns: [...new Set([...file.columns, ...keys.keys()])],
    detected: [...file.detected.filter(({ what }) => !sources.has(what)), ...detected],
    ...withReader(
      file,
      (reader) => ({ ...reader, folderColumns }),
      // The dates inside the file say nothing about a date that a folder gives.
      (wanted) => (sources.has('date') ? { ...wanted, dates: undefined } : wanted),
    ),
  };
}

/** Opens a file, and adds the columns that the folders of its path give. A column of the file itself is preferred. */
export async function openInFolders(path: string, options: ReadOptions, open: Open): Promise<PostFile> {
  const keys = folderKeys(path);
  const openWithout = (fields: Sources): Promise<PostFile> => {
    const others = Object.entries(options.columns).filter(([field]) => !fields.has(field));
    return open({ ...options, columns: Object.fromEntries(others) });
  };
  // An option such as `--date day` may name a folder's key, and only the opened file shows if it has that column too.
  const entries = Object.entries(options.columns).filter(([field, name]) => field !== 'text' && keys.has(name!));
  const named: Sources = new Map(entries.map(([field, name]) => [field, [name!]]));
  const file = await openWithout(named);
  const given = new Map([...named].filter(([, [name]]) => !file.columns.includes(name!)));
  return withKeys(given.size < named.size ? await openWithout(given) : file, keys, given, options);
}
