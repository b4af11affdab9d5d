// Follows the frames of Zstandard (RFC 8878), whose blocks a kernel decodes:
//   frame = magic number, descriptor, [window], [dictionary], [size], (block header, block)+, [checksum]
import type { Kernel } from '../../../wasm/kernel.ts';
import { History, Unsupported, undecodable } from './history.ts';
import { type Decoding, Input } from './push-decoder.ts';

const MAGIC = 0xfd2fb528;
/** A frame that only other programs read has any of 16 magic numbers. */
const isSkippable = (magic: number): boolean => magic >>> 4 === 0x184d2a5;
const MAX_BLOCK_BYTES = 128 * 1024;
const USUAL_MAX_WINDOW_BYTES = 2 ** 27;

const SINGLE_SEGMENT = 0x20;
const RESERVED = 0x08;
const HAS_CHECKSUM = 0x04;

const PLAIN = 0;
const ONE_BYTE = 1;
const COMPRESSED = 2;

interface Frame {
  readonly window: number;
  readonly size: number | undefined;
  readonly hasChecksum: boolean;
}

/** A decoder's blocks of memory. */
interface Memory {
  readonly kernel: Kernel;
  readonly history: History;
  readonly decoder: number;
  readonly hash: number;
  readonly source: number;
}

function* readFrameHeader(input: Input): Decoding<Frame> {
  const descriptor = yield* input.number(1);
  if (descriptor & RESERVED) throw undecodable();
  const isSingle = (descriptor & SINGLE_SEGMENT) !== 0;
  const code = isSingle ? undefined : yield* input.number(1);
  if ((yield* input.number([0, 1, 2, 4][descriptor & 3]!)) !== 0) {
    throw new Unsupported('was compressed with a dictionary, which it does not include');
  }
  const sizeBytes = [Number(isSingle), 2, 4, 8][descriptor >> 6]!;
  const size = sizeBytes === 0 ? undefined : (yield* input.number(sizeBytes)) + (sizeBytes === 2 ? 256 : 0);
  const window = code === undefined ? size! : 2 ** (7 + (code >> 3)) * (8 + (code & 7));
  return { window: Math.min(window, size ?? window), size, hasChecksum: (descriptor & HAS_CHECKSUM) !== 0 };
}

/** Whether the first frame needs more memory than `zstd` allows itself without `--long`, as Pushshift's dumps do. */
export function hasLongWindow(head: Buffer): boolean {
  if (head.readUint32LE() !== MAGIC) return false;
  try {
    const { done, value } = readFrameHeader(Object.assign(new Input(), { piece: head.subarray(4) })).next();
    return done === true && value.window > USUAL_MAX_WINDOW_BYTES;
  } catch {
    // Decoding the frame will say what is wrong with it.
    return false;
  }
}

/** Writes a block at the history's position, and returns its length. */
function* readBlock(
  input: Input,
  type: number,
  size: number,
  { kernel, history, decoder, source }: Memory,
): Decoding<number> {
  if (type > COMPRESSED || size > MAX_BLOCK_BYTES) throw undecodable();
  history.makeRoom(MAX_BLOCK_BYTES);
  if (type === PLAIN) yield* input.copyTo(kernel, history.position, size);
  else if (type === ONE_BYTE) {
    const byte = yield* input.number(1);
    kernel.bytes.fill(byte, history.position, history.position + size);
  } else {
    yield* input.copyTo(kernel, source, size);
    const length = kernel.exports.zstdBlock(decoder, source, source + size, history.pointer, MAX_BLOCK_BYTES);
    if (length < 0) throw undecodable();
    return length;
  }
  return size;
}

function* readFrame(input: Input, memory: Memory): Decoding {
  const { kernel, history, decoder, hash } = memory;
  const { window, size, hasChecksum } = yield* readFrameHeader(input);
  history.reset(window, MAX_BLOCK_BYTES);
  kernel.exports.zstdStartFrame(decoder);
  kernel.exports.xxh64Start(hash);
  let total = 0;
  for (let isLast = false; !isLast; ) {
    const header = yield* input.number(3);
    isLast = (header & 1) === 1;
    const length = yield* readBlock(input, (header >> 1) & 3, header >> 3, memory);
    if (length > window) throw undecodable();
    total += length;
    if (size !== undefined && (total > size || (isLast && total < size))) throw new Error('a frame has the wrong size');
    if (hasChecksum) kernel.exports.xxh64Add(hash, history.position, length);
    if (length > 0) yield history.advance(length);
  }
  if (hasChecksum && (yield* input.number(4)) !== kernel.exports.xxh64Low(hash) >>> 0) {
    throw new Error('the checksum is wrong');
  }
}

export function* zstd(input: Input, kernel: Kernel): Decoding {
  const { exports } = kernel;
  const decoder = kernel.allocate(exports.zstdDecoderBytes());
  const hash = kernel.allocate(exports.xxh64Bytes());
  const source = kernel.allocate(MAX_BLOCK_BYTES);
  const history = new History(kernel);
  try {
    while (yield* input.hasMore()) {
      const magic = yield* input.number(4);
      if (isSkippable(magic)) yield* input.skip(yield* input.number(4));
      else if (magic === MAGIC) yield* readFrame(input, { kernel, history, decoder, hash, source });
      else throw new Error('a frame has no header');
    }
  } finally {
    for (const block of [decoder, hash, source]) exports.release(block);
    history.release();
  }
}
