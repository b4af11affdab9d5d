import type { IdScope } from '../../batch/ids.ts';
import type { PostPlatform } from '../../batch/platform.ts';
import type { Warning } from '../../common/warnings.ts';
import type { ReaderSpec } from '../formats/choose-reader.ts';
import type { FileIdentity } from '../io/file-identity.ts';
import type { DateRules } from '../mapping/dates/date-rules.ts';
import type { Mapping } from '../mapping/mapping.ts';
import type { Parts } from '../partitions/part.ts';
import type { Detected } from './detected.ts';
import type { Columns, FormatOptions } from './input-types.ts';

export type { Detected };

export interface ReadOptions extends FormatOptions {
  readonly columns: Columns;
  readonly dates: DateRules;
  /** Leaves the text exactly as the file has it: no repairs, and no retweet put together. */
  readonly keepsText?: boolean;
  /** The byte that ends each row when a sheet was converted to CSV. Line breaks are then ordinary text. */
  readonly rowEnd?: number;
  /** Set if the file's metadata says that we wrote it. A column that marks the platforms is preferred to it. */
  readonly savedPlatform?: PostPlatform;
  /** The author of every post, where the files do not say. */
  readonly author?: string;
  /** Makes a file that cannot be read an error instead of a warning. */
  readonly strict?: boolean;
  readonly signal: AbortSignal;
}

/** Whole records that the client has read, for a task to parse. */
export interface Chunk {
  readonly reader: ReaderSpec;
  readonly bytes: Uint8Array;
  readonly sourceBytes: number;
  /** Set on the last chunk of a text. It divides the bytes into parts of whole records, some of which may be empty. */
  split?(count: number): Iterable<Uint8Array>;
}

export interface Records {
  /** Set if workers can read any range of the file by themselves. Its records begin at `start`. */
  readonly ranges?: { readonly file: FileIdentity; readonly start: number; readonly reader: ReaderSpec };
  /** Set if workers can read the file by themselves, but only in whole parts. */
  readonly parts?: Parts;
  /** Reads the file on the client, always into the same chunks. */
  chunks(fields: readonly string[], signal: AbortSignal): AsyncIterable<Chunk>;
}

/** One opened file, with its format settled. */
export interface PostFile extends Records {
  readonly name: string;
  readonly bytes: number;
  /** Empty for a file without any record. */
  readonly fields: readonly string[];
  /** The file's own names for its columns. */
  readonly columns: readonly string[];
  /** A file without any record has none. */
  readonly mapping?: Mapping;
  readonly detected: readonly Detected[];
  readonly warnings: readonly Warning[];
  readonly firstLine: number;
  readonly unit?: string;
  /** Whether a copy of the posts must name their platforms, to be read in the same way. */
  readonly marksPlatform?: boolean;
  readonly idScope?: IdScope;
  /** Whether the file is read as one post per line, which is the fallback for any text. */
  readonly isPlainText?: boolean;
  /** Whether the text column was chosen by its content alone. */
  readonly isTextGuessed?: boolean;
  /** Whether a column or dotted path can be read as a field of that name, though it is not one of `fields`. */
  offers(column: string): boolean;
}
