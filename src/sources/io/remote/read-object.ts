// Reads a remote object in few large requests, several of which are under way at once.
import { setImmediate } from 'node:timers/promises';
import { throwIfAborted } from '../../../common/errors.ts';
import type { FileIdentity } from '../file-identity.ts';
import { fetchRange } from './fetch-range.ts';
import { inParallel, stoppable } from './retry.ts';

/** Amazon advises 8 to 16 MB for each request. */
const BLOCK_BYTES = 8 * 2 ** 20;
const BLOCKS_AHEAD = 2;
/** The reader of a stream often wants only its start, to detect its format, so its first blocks are small. */
const FIRST_BLOCKS = [256 * 1024, 2 * 2 ** 20];
const PIECE_BYTES = 512 * 1024;
/** Fetching this much in vain takes about as long as another request. */
const MAX_GAP_BYTES = 256 * 1024;

interface BlockOptions {
  /** The lengths of the first blocks, which are fetched only on demand. Reading ahead begins after them. */
  readonly first?: readonly number[];
  /** Where the reader puts the blocks that it is done with. Filling them again saves memory and page faults. */
  readonly spare?: Buffer[];
}

/** The bytes from `start` to `end`, in order. */
export async function* blocksOf(
  file: FileIdentity,
  [start, end]: readonly [number, number],
  parent: AbortSignal | undefined,
  { first = [], spare = [] }: BlockOptions,
): AsyncGenerator<Buffer, void> {
  const { signal, stop } = stoppable(parent);
  const pending: Promise<Buffer>[] = [];
  let position = start;
  const request = (length: number): void => {
    const size = Math.min(length, end - position);
    const used = spare.pop();
    const bytes = used && used.length >= size ? used.subarray(0, size) : Buffer.allocUnsafeSlow(size);
    const filled = fetchRange(file, bytes, position, signal).then(() => bytes);
    // A failure is thrown when its block's turn comes.
    filled.catch(() => {});
    pending.push(filled);
    position += bytes.length;
  };
  try {
    for (let index = 0; position < end || pending.length > 0; index++) {
      if (index < first.length) request(first[index]!);
      else while (position < end && pending.length <= BLOCKS_AHEAD) request(BLOCK_BYTES);
      yield await pending.shift()!;
    }
  } finally {
    stop();
  }
}

export async function* streamObject(
  file: FileIdentity,
  start: number,
  end: number,
  signal: AbortSignal,
): AsyncGenerator<Buffer> {
  for await (const block of blocksOf(file, [start, end], signal, { first: FIRST_BLOCKS })) {
    for (let at = 0; at < block.length; at += PIECE_BYTES) {
      // The next blocks arrive only while the event loop runs.
      await setImmediate();
      throwIfAborted(signal);
      yield block.subarray(at, at + PIECE_BYTES);
    }
  }
}

/** Some bytes of the object, and the place in memory where they belong. */
interface Wanted {
  readonly start: number;
  readonly target: Uint8Array;
}

const endOf = ({ start, target }: Wanted): number => start + target.length;

/** Cuts long extents, and groups those that lie close together, so that each group suits one request. */
function grouped(extents: readonly (readonly [number, number])[], bytes: Uint8Array): Wanted[][] {
  const all: Wanted[] = [];
  let filled = 0;
  for (const [start, length] of extents) {
    for (let at = 0; at < length; at += BLOCK_BYTES) {
      all.push({ start: start + at, target: bytes.subarray(filled + at, filled + Math.min(at + BLOCK_BYTES, length)) });
    }
    filled += length;
  }
  const groups: Wanted[][] = [];
  for (const wanted of all.sort((a, b) => a.start - b.start)) {
    const group = groups.at(-1);
    const gap = group ? wanted.start - endOf(group.at(-1)!) : -1;
    if (gap >= 0 && gap <= MAX_GAP_BYTES && endOf(wanted) - group![0]!.start <= BLOCK_BYTES) group!.push(wanted);
    else groups.push([wanted]);
  }
  return groups;
}

/** Fills `bytes` with the extents, one after another. */
export async function fetchExtents(
  file: FileIdentity,
  extents: readonly (readonly [start: number, length: number])[],
  bytes: Uint8Array,
  parent: AbortSignal | undefined,
): Promise<void> {
  await inParallel(grouped(extents, bytes), parent, async (group, signal) => {
    const { start, target } = group[0]!;
    if (group.length === 1) return fetchRange(file, target, start, signal);
    const whole = Buffer.allocUnsafeSlow(endOf(group.at(-1)!) - start);
    await fetchRange(file, whole, start, signal);
    for (const wanted of group) wanted.target.set(whole.subarray(wanted.start - start, endOf(wanted) - start));
  });
}
