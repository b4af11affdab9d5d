// What the engine needs of a collection of posts, whatever its format.
import type { IdScope } from '../../batch/ids.ts';
import type { Warning } from '../../common/warnings.ts';
import type { ReaderSpec } from '../formats/choose-reader.ts';
import type { FileIdentity } from '../io/file-identity.ts';
import type { Wanted } from './part.ts';
import type { PieceOf } from './piece.ts';

/** A task's output, kept by the executor that ran it: a list of segments of bytes. */
export interface Held {
  readonly size: number;
}

export type Piece = PieceOf<ReaderSpec>;

/** What one task reads. Only its first piece may have an inexact start. */
export interface Partition {
  readonly pieces: readonly Piece[];
  readonly inputs: readonly (Uint8Array | Held)[];
}

export interface PartitionRequest extends Wanted {
  /** How many partitions are wanted. `Source.partitionCount` says how many there will be. */
  readonly count: number;
  readonly signal: AbortSignal;
  workersCanRead(file: FileIdentity): Promise<boolean>;
}

export interface Source {
  /** The files it reads, which no output may replace. */
  readonly paths: readonly string[];
  /** Names the source in plans. */
  readonly description: string;
  readonly bytes: number;
  /** Like `bytes`, but the parts that workers unpack count with their estimated size when unpacked. */
  readonly weight?: number;
  /** Every field of a post, in the order of its properties. */
  readonly fields: readonly string[];
  /** Whether a copy of the posts must name their platforms, to be read in the same way. */
  readonly marksPlatform?: boolean;
  /** Set if different posts of the source may have the same id. */
  readonly idScope?: IdScope;
  /** Every run that reads the source reports these warnings. */
  readonly warnings: readonly Warning[];
  /** Throws an error that lists the available columns, unless the posts have this field. */
  requireField(field: string): void;
  /** Set if the client streams every file, in chunks whose size is limited whatever the number of partitions. */
  readonly isStreamed?: boolean;
  /**
   * How many partitions a requested count gives, if that can differ from the count. A stream's length is unknown until
   * it has been read once, so before that the result is a minimum.
   */
  partitionCount?(requested: number): number;
  /** The same count always gives the same partitions, in the order of the posts. */
  partitions(request: PartitionRequest): AsyncIterable<Partition>;
}
