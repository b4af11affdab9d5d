import type { Warning } from '../common/warnings.ts';
import type { FileIdentity } from './file-identity.ts';
import type { ReaderSpec } from './readers.ts';

/** Which column holds which field. A field that is not given is found by its name. */
export interface Columns {
  readonly text?: string;
  readonly date?: string;
  readonly author?: string;
  readonly id?: string;
  readonly lang?: string;
}

export interface ReadOptions {
  readonly columns: Columns;
  readonly encoding: string | undefined;
  readonly timeZone: string;
}

/** Whole records that the client has read, for a task to parse. */
export interface Chunk {
  readonly reader: ReaderSpec;
  readonly bytes: Uint8Array;
  readonly sourceBytes: number;
}

/** One opened file, with its format settled. */
export interface PostFile {
  readonly name: string;
  readonly bytes: number;
  /** Empty for a file without any record. */
  readonly fields: readonly string[];
  /** The file's own names for its columns. */
  readonly columns: readonly string[];
  readonly warnings: readonly Warning[];
  readonly firstLine: number;
  readonly unit?: string;
  /** Set if workers can read any range of the file by themselves. Its records begin at `start`. */
  readonly ranges?: { readonly file: FileIdentity; readonly start: number; readonly reader: ReaderSpec };
  /** Reads the file on the client, always into the same chunks. */
  chunks(fields: readonly string[], signal: AbortSignal): AsyncIterable<Chunk>;
}
