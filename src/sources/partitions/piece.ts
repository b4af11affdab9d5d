import type { FileIdentity } from '../io/file-identity.ts';
import type { Unpacking } from '../io/packing.ts';
import type { Extent } from '../io/read-file.ts';

/** The records of a file that start from `start` (inclusive) to `end` (exclusive). */
export interface ByteRange {
  readonly file: FileIdentity;
  readonly start: number;
  readonly end: number;
  /** Whether a record is known to start at `start`. If not, the reader guesses, and the client checks the guess. */
  readonly isExact: boolean;
}

/** A part of one file, as plain data. `Reader` describes how its bytes become posts. */
export interface PieceOf<Reader> {
  /** The name in messages. Pieces of one file follow each other in order. */
  readonly file: string;
  /** The line of the file's first record. */
  readonly firstLine: number;
  /** What `firstLine` and the reader count, such as rows. The default is lines. */
  readonly unit?: string;
  readonly reader: Reader;
  /** With neither a range nor `stored`, the piece's bytes are the partition's next input. */
  readonly range?: ByteRange;
  /** The bytes of a part, which the worker reads whole. */
  readonly stored?: { readonly file: FileIdentity; readonly extents: readonly Extent[] };
  /** Set if the bytes are a whole file of text, as it is stored. */
  readonly unpacking?: Unpacking;
  /** How many of the source's bytes a part or an input stands for, for progress. */
  readonly sourceBytes?: number;
}
