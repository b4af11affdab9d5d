import type { Platform } from '../../batch/platform.ts';
import { REFERENCE_FIELDS, type ReferenceField, STANDARD_FIELDS, type StandardField } from '../mapping/fields.ts';
import type { Repair } from '../mapping/repairs.ts';
import type { Sample } from '../mapping/sample.ts';
import type { LayoutScan } from './json-tree.ts';

/** JSON as a tool wrote it. Any part may be missing or of another type. If reading a record throws, it is skipped. */
// biome-ignore lint/suspicious/noExplicitAny: see above
export type Json = any;

export interface RowTest {
  readonly columns: readonly string[];
  /** Whether to keep a row, given its values in `columns`. A column that the file lacks gives an empty string. */
  test(...values: string[]): boolean;
  /** Why a row is passed over, as the warning shows it: "it repeats a post for another edge". */
  readonly otherwise: string;
}

/** How a collection tool lays out its posts. A field that it does not declare is found by its name. */
export interface Layout {
  /** For the `layout` option. */
  readonly name: string;
  readonly title: string;
  /**
   * Each entry lists columns or paths, separated by spaces. A file is in this layout if it has all those of one entry.
   */
  readonly marks: readonly string[];
  /** Recognises a file by its values where its column names are not distinctive, and returns the reason. */
  recognises?(sample: Sample): string | undefined;
  /**
   * The columns for each field, in order of preference. `original` is the full text of the retweeted post, and `title`
   * goes before the text. `url` is the post's own address. `retweetOfId`, `replyToId` and `quoteOfId` are ids of other
   * posts, in the same form as `id`. `shared` has the one link that a post shares, or else the post's own address.
   */
  readonly columns: Partial<
    Record<StandardField | ReferenceField | 'original' | 'title' | 'shared', readonly string[]>
  >;
  /** Fields that the tool does not write, although one of its columns has their usual name. */
  readonly lacks?: readonly StandardField[];
  readonly repairs?: readonly Repair[];
  /**
   * Whether a retweet's text is built from `RT @name: ` and the original's text. That prefix also gives `retweetOf`
   * where no column does.
   */
  readonly prefixesRetweets?: boolean;
  /**
   * The platform of every post, or the column that names each post's platform or has its address. Of several columns,
   * the first that the file has is used. Without this, the platform comes from evidence in the file.
   */
  readonly platform?: Platform | { readonly column: string | readonly string[] };
  /** Passes over the rows that are not posts, or that repeat a post. */
  readonly keeps?: RowTest;
  /** Whether the values are known to need no repair. */
  readonly isExact?: boolean;
  /**
   * Whether the file is a flat table. It then has only the fields that its sample shows, and keeps its other columns.
   */
  readonly isFlat?: boolean;
  /** Returns the posts of a record, which may be none. It is for records that cannot be read by paths alone. */
  expand?(record: Json): object[];
  /** Whether `expand` leaves it to the reader to pass over the objects that have no text. */
  readonly expandsAll?: boolean;
  /** Reads the usual records of a JSON file as `expand` would, without making objects of them. */
  readonly scan?: LayoutScan<Json>;
}

/** The prefix of the keys that `expand` adds. No key in a file starts with it. */
export const DERIVED = '\0';

/** The columns of a layout whose `expand` uses `withFields`. */
export const DERIVED_COLUMNS = Object.fromEntries(
  [...STANDARD_FIELDS, ...REFERENCE_FIELDS].map((field) => [field, [DERIVED + field]]),
);

/** The columns of a layout whose `expand` computes only some fields. */
export const derivedColumns = (...fields: (keyof PostFields)[]): Layout['columns'] =>
  Object.fromEntries(fields.map((field) => [field, DERIVED_COLUMNS[field]]));

/** Splits a list of names that are separated by white space. */
export const names = (list: string): string[] => list.split(/\s+/);

export type PostFields = Partial<Record<StandardField | ReferenceField, unknown>>;

/**
 * Adds the standard fields to a post. The post keeps its own keys, so that dotted paths still work. Name each reference
 * field that the source can have for every post, even where its value is undefined, and leave out the others.
 */
export function withFields(post: object, fields: PostFields): object {
  const result: Record<string, unknown> = { ...post };
  for (const field of STANDARD_FIELDS) result[DERIVED + field] = fields[field];
  for (const field of REFERENCE_FIELDS) if (field in fields) result[DERIVED + field] = fields[field] ?? null;
  return result;
}

export const listOf = (value: Json): Json[] => (Array.isArray(value) ? value : value ? [value] : []);

/** Every path under each of the prefixes, prefix by prefix. */
export function under(prefixes: readonly string[], paths: readonly string[]): string[] {
  return prefixes.flatMap((prefix) => paths.map((path) => prefix + path));
}
