// A file that cannot be read from an arbitrary byte may still consist of parts that a worker can read by itself.
import type { ReaderSpec } from '../formats/choose-reader.ts';
import type { FileIdentity } from '../io/file-identity.ts';
import type { Unpacking } from '../io/packing.ts';
import type { Extent } from '../io/read-file.ts';

/** Milliseconds since 1970. Both ends are included, and an open end is infinite. */
export interface DateSpan {
  readonly from: number;
  readonly to: number;
}

/** What a pass needs of the posts. */
export interface Wanted {
  readonly fields: readonly string[];
  /** Set if no post dated outside this span can affect the result. */
  readonly dates?: DateSpan;
}

/** The reader is given the bytes of the extents, one after another. */
export interface PartBytes {
  readonly reader: ReaderSpec;
  readonly extents: readonly Extent[];
  readonly unpacking?: Unpacking;
}

/** Records that are always read by one task, such as a row group. */
export interface Part {
  /** Its approximate size when unpacked, in bytes. Partitions are balanced by this, whatever a pass wants. */
  readonly weight: number;
  /** Its share of the file's size on disk, for progress. */
  readonly sourceBytes: number;
  /** How many lines or rows it has. A part that may be skipped must say. */
  readonly lines?: number;
  /** Says what to read, or returns undefined if the part holds no post that is wanted. */
  select(wanted: Wanted): PartBytes | undefined;
}

export interface Parts {
  readonly file: FileIdentity;
  readonly list: readonly Part[];
  /** Set if the one part is a whole text, which the client could instead stream to many tasks. */
  readonly isWholeText?: boolean;
}
