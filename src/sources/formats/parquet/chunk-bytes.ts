import type { Meter } from '../../../common/meter.ts';
import type { FileIdentity } from '../../io/file-identity.ts';
import { type Extent, readExtents } from '../../io/read-file.ts';

/** Gives up to `length` bytes of a column chunk from a position in it. They are valid until the next call. */
type ReadBlock = (position: number, length: number) => Promise<Uint8Array>;

/** Blocks from a disk stay in the cache. Each remote block costs a round trip, so those are large. */
const DISK_BLOCK_BYTES = 256 * 1024;
const REMOTE_BLOCK_BYTES = 16 * 2 ** 20;
/** The remote blocks of all of a row group's columns share this much, so a wide table gets smaller ones. */
const REMOTE_GROUP_BYTES = 64 * 2 ** 20;
const SAMPLE_BYTES = 128 * 1024;
const REMOTE_SAMPLE_BYTES = 2 ** 20;

/** The stored bytes of a column chunk, read from its start to its end, one block at a time. */
export class ChunkBytes {
  /** What is left of the current block. */
  held: Uint8Array;
  readonly #length: number;
  readonly #read: ReadBlock | undefined;
  #position = 0;

  constructor(length: number, start: Uint8Array, read?: ReadBlock) {
    this.#length = length;
    this.held = start;
    this.#read = read;
  }

  get left(): number {
    return this.#length - this.#position;
  }

  /** Makes `held` at least this long, or as long as the rest of the chunk. */
  async hold(length: number): Promise<void> {
    if (this.held.length < Math.min(length, this.left)) this.held = await this.#read!(this.#position, length);
  }

  /** Takes up to `length` of the bytes held. */
  take(length: number): Uint8Array {
    const bytes = this.held.subarray(0, length);
    this.held = this.held.subarray(bytes.length);
    this.#position += bytes.length;
    return bytes;
  }
}

function split<Bytes extends ArrayBufferLike>(
  bytes: Uint8Array<Bytes>,
  lengths: readonly number[],
): Uint8Array<Bytes>[] {
  let end = 0;
  return lengths.map((length) => {
    end += length;
    return bytes.subarray(end - length, end);
  });
}

/** Chunks that lie one after another in memory. */
export function chunksInMemory(bytes: Uint8Array, lengths: readonly number[]): ChunkBytes[] {
  return split(bytes, lengths).map((chunk) => new ChunkBytes(chunk.length, chunk));
}

export interface BlockOptions {
  readonly signal?: AbortSignal;
  /** Set if only the first rows are wanted, so that even remote blocks should be small. */
  readonly isSample?: boolean;
  readonly meter?: Meter;
}

/** The first blocks of all the chunks are read together, so a usual remote row group takes one round trip. */
export async function chunksInFile(
  file: FileIdentity,
  extents: readonly Extent[],
  { signal, isSample, meter }: BlockOptions,
): Promise<ChunkBytes[]> {
  // A sample that needs more than its first block is mostly reading a dictionary.
  const remoteBytes = isSample
    ? REMOTE_SAMPLE_BYTES
    : Math.min(REMOTE_BLOCK_BYTES, REMOTE_GROUP_BYTES / extents.length);
  const blockBytes = Math.max(DISK_BLOCK_BYTES, file.remote ? Math.floor(remoteBytes) : 0);
  const firstBytes = isSample ? SAMPLE_BYTES : blockBytes;
  async function read(blocks: readonly Extent[], into?: Uint8Array<ArrayBuffer>): Promise<Uint8Array<ArrayBuffer>> {
    const activity = meter?.switchTo('read');
    const bytes = await readExtents(file, blocks, signal, into);
    meter?.switchTo(activity!);
    return bytes;
  }
  const firsts = extents.map(([start, length]): Extent => [start, Math.min(length, firstBytes)]);
  const held = split(
    await read(firsts),
    firsts.map(([, length]) => length),
  );
  return extents.map(([start, length], index) => {
    // Each block overwrites the one before.
    const readBlock: ReadBlock = (position, wanted) =>
      read([[start + position, Math.min(Math.max(wanted, blockBytes), length - position)]], held[index]);
    return new ChunkBytes(length, held[index]!, readBlock);
  });
}
