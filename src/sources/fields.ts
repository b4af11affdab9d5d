import { WhistlerError } from '../common/errors.ts';
import { quoted } from '../common/wording.ts';
import type { Columns } from './post-file.ts';

/** The names that a field's column goes by, best first, without case, accents or separators. */
const USUAL_NAMES: Record<keyof Columns, readonly string[]> = {
  id: ['idstr', 'tweetid', 'statusid', 'postid', 'id'],
  date: ['createdat', 'datetime', 'timestamp', 'date', 'created', 'fecha'],
  author: ['screenname', 'username', 'author', 'handle', 'user', 'autor', 'usuario'],
  lang: ['lang', 'language', 'idioma'],
  text: ['fulltext', 'text', 'tweet', 'content', 'body', 'message', 'texto', 'contenido', 'mensaje'],
};

export const STANDARD_FIELDS = Object.keys(USUAL_NAMES) as (keyof Columns)[];

const MAX_LISTED_COLUMNS = 100;

function simplified(name: string): string {
  return name
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

function listed(columns: readonly string[]): string {
  const more = columns.length > MAX_LISTED_COLUMNS ? ', …' : '';
  return columns.slice(0, MAX_LISTED_COLUMNS).map(quoted).join(', ') + more;
}

export function unknownField(file: string, field: string, columns: readonly string[]): WhistlerError {
  const isStandard = Object.hasOwn(USUAL_NAMES, field);
  const cause = isStandard ? `Found no ${field} column in ${file}` : `There is no column ${quoted(field)} in ${file}`;
  const remedy = isStandard ? ` Name it with --${field}, or columns.${field} in the library.` : '';
  return new WhistlerError('UNKNOWN_COLUMN', `${cause}. Its columns are: ${listed(columns)}.${remedy}`);
}

function findColumn(file: string, header: readonly string[], field: keyof Columns, given: string | undefined): number {
  if (given !== undefined && header.includes(given)) return header.indexOf(given);
  const names = header.map(simplified);
  const match = (given === undefined ? USUAL_NAMES[field] : [simplified(given)]).find((name) => names.includes(name));
  if (match !== undefined) return names.indexOf(match);
  if (given === undefined) return -1;
  const message = `There is no column ${quoted(given)} in ${file}. Its columns are: ${listed(header)}.`;
  throw new WhistlerError('UNKNOWN_COLUMN', message);
}

/** The field that each column becomes: a standard one, or its own name, made unique. */
export function nameFields(file: string, header: readonly string[], columns: Columns): string[] {
  const fields: (string | undefined)[] = header.map(() => undefined);
  const givenFirst = STANDARD_FIELDS.toSorted((a, b) => Number(a in columns ? 0 : 1) - Number(b in columns ? 0 : 1));
  for (const field of givenFirst) {
    const index = findColumn(file, header, field, columns[field]);
    if (index < 0) continue;
    if (fields[index] === undefined) fields[index] = field;
    else if (columns[field] !== undefined) {
      throw new WhistlerError(
        'INVALID_OPTION',
        `${quoted(header[index])} cannot be both ${fields[index]} and ${field}.`,
      );
    }
  }
  if (!fields.includes('text')) throw unknownField(file, 'text', header);

  const taken = new Set<string>(STANDARD_FIELDS);
  return fields.map((field, index) => {
    if (field !== undefined) return field;
    const base = header[index]!.trim() || `column${index + 1}`;
    let name = base;
    for (let copy = 2; taken.has(name); copy++) name = `${base}_${copy}`;
    taken.add(name);
    return name;
  });
}
