// Unpacks a page into the kernel's memory. DuckDB's pages have up to 100 MB, so the usual codecs work piece by piece:
// a sample then costs only the first piece, and a batch's text is still in the cache when it is analysed.
import type { CompressionCodec } from 'hyparquet';
import { PushDecoder } from '../../io/codecs/push-decoder.ts';
import { zstd } from '../../io/codecs/zstd.ts';
import type { Blocks } from './blocks.ts';

/** No more than this is pushed at once. */
export const PIECE_BYTES = 256 * 1024;

export interface Unpacker {
  /** Takes the next stored bytes, and returns the end of the output so far. */
  push(piece: Uint8Array, isLast: boolean): number;
  close?(): void;
}

/** Where a page is unpacked to. An unpacker's own memory comes from `blocks`. */
export interface Target {
  readonly blocks: Blocks;
  readonly start: number;
  readonly end: number;
  readonly storedBytes: number;
}

export type Codec = (target: Target) => Unpacker;

function appender({ blocks: { kernel }, start, end }: Target): (bytes: Uint8Array) => number {
  let filled = start;
  return (bytes) => {
    if (bytes.length > end - filled) throw new Error('a page is longer than its header says');
    kernel.bytes.set(bytes, filled);
    filled += bytes.length;
    return filled;
  };
}

export const uncompressed: Codec = (target) => ({ push: appender(target) });

// The words of `Progress` in `kernels/parquet/snappy.ts`.
const INPUT = 0;
const OUTPUT = 1;
const PROGRESS_BYTES = 12;
/** The start of an element, or of the length before the first, may be left over from the previous piece. */
const MAX_LEFT_OVER = 4;

const snappy: Codec = ({ blocks, start, end, storedBytes }) => {
  const { kernel } = blocks;
  const progress = blocks.allocate(PROGRESS_BYTES);
  const input = blocks.allocate(MAX_LEFT_OVER + Math.min(storedBytes, PIECE_BYTES));
  kernel.u32s(progress, 3).set([input, start, 0]);
  let leftOver = 0;
  let length = 0;
  let lengthScale = 1;

  /** The output's length comes first, as a varint. This returns what follows it. */
  function afterLength(piece: Uint8Array): Uint8Array {
    let at = 0;
    for (; lengthScale > 0 && at < piece.length; at++) {
      length += (piece[at]! & 0x7f) * lengthScale;
      lengthScale = piece[at]! < 0x80 ? 0 : lengthScale * 0x80;
    }
    return piece.subarray(at);
  }

  return {
    push(piece, isLast) {
      const elements = afterLength(piece);
      const inputEnd = input + leftOver + elements.length;
      kernel.bytes.set(elements, input + leftOver);
      kernel.words[(progress >>> 2) + INPUT] = input;
      const isSound =
        (lengthScale > 0 || length === end - start) && kernel.exports.unpackSnappy(progress, inputEnd, start, end);
      leftOver = inputEnd - kernel.words[(progress >>> 2) + INPUT]!;
      if (!isSound || (isLast && leftOver + lengthScale > 0)) throw new Error('its Snappy data cannot be unpacked');
      kernel.bytes.copyWithin(input, inputEnd - leftOver, inputEnd);
      return kernel.words[(progress >>> 2) + OUTPUT]!;
    },
  };
};

/** Gathers the stored bytes in the kernel's memory, for a codec that needs them all. */
function gathering(target: Target, unpack: (input: number, inputEnd: number) => number): Unpacker {
  const input = target.blocks.allocate(target.storedBytes);
  const append = appender({ ...target, start: input, end: input + target.storedBytes });
  return {
    push(piece, isLast) {
      const inputEnd = append(piece);
      return isLast ? unpack(input, inputEnd) : target.start;
    },
  };
}

function unpackLz4({ blocks, start, end }: Target, input: number, inputEnd: number): number {
  const length = blocks.kernel.exports.unpackLz4(input, inputEnd, start, end);
  if (length < 0) throw new Error('its LZ4 data cannot be unpacked');
  return start + length;
}

const HADOOP_HEADER_BYTES = 8;

/** Hadoop puts two big-endian lengths before each block. Returns whether such blocks fill the page. */
function unpackHadoopLz4({ blocks: { kernel }, start, end }: Target, input: number, inputEnd: number): boolean {
  let [from, to] = [input, start];
  while (inputEnd - from >= HADOOP_HEADER_BYTES) {
    const [length, stored] = [kernel.bytes.readUint32BE(from), kernel.bytes.readUint32BE(from + 4)];
    from += HADOOP_HEADER_BYTES;
    if (stored > inputEnd - from || kernel.exports.unpackLz4(from, from + stored, to, end) !== length) return false;
    from += stored;
    to += length;
  }
  return from === inputEnd && to === end;
}

const rawLz4: Codec = (target) => gathering(target, (input, inputEnd) => unpackLz4(target, input, inputEnd));

/** Writers disagreed on what this codec means, and some wrote bare blocks. */
const oldLz4: Codec = (target) =>
  gathering(target, (input, inputEnd) =>
    unpackHadoopLz4(target, input, inputEnd) ? target.end : unpackLz4(target, input, inputEnd),
  );

/** The first piece of a larger page is also unpacked by itself, in case no more is wanted. */
const PREVIEWED_BYTES = 2 * 2 ** 20;

/** Node unpacks synchronously only in one go. */
async function zlibCodec(name: 'GZIP' | 'BROTLI'): Promise<Codec> {
  const { unzipSync, brotliDecompressSync, constants } = await import('node:zlib');
  const [decode, partly] =
    name === 'GZIP' ? [unzipSync, constants.Z_SYNC_FLUSH] : [brotliDecompressSync, constants.BROTLI_OPERATION_FLUSH];
  return (target) => {
    const maxOutputLength = Math.max(target.end - target.start, 1);
    const unpack = (bytes: Uint8Array, options = {}): number =>
      appender(target)(decode(bytes, { maxOutputLength, chunkSize: PIECE_BYTES, ...options }));
    const whole = gathering(target, (input, inputEnd) => unpack(target.blocks.kernel.bytes.subarray(input, inputEnd)));
    let previewEnd = target.storedBytes > PREVIEWED_BYTES ? undefined : target.start;
    return {
      push(piece, isLast) {
        previewEnd ??= unpack(piece, { finishFlush: partly });
        const filled = whole.push(piece, isLast);
        return isLast ? filled : previewEnd;
      },
    };
  };
}

const zstdFrames: Codec = (target) => {
  const decoder = new PushDecoder(zstd, target.blocks.kernel);
  const append = appender(target);
  let filled = target.start;
  return {
    push(piece, isLast) {
      for (const output of decoder.push(piece)) filled = append(output);
      for (const output of isLast ? decoder.end() : []) filled = append(output);
      return filled;
    },
    close: () => decoder.close(),
  };
};

export async function codecNamed(name: CompressionCodec): Promise<Codec> {
  switch (name) {
    case 'UNCOMPRESSED':
      return uncompressed;
    case 'SNAPPY':
      return snappy;
    case 'ZSTD':
      return zstdFrames;
    case 'GZIP':
    case 'BROTLI':
      return zlibCodec(name);
    case 'LZ4':
      return oldLz4;
    case 'LZ4_RAW':
      return rawLz4;
    default:
      throw new Error(`the codec ${name ?? 'that it names'} is not supported`);
  }
}
