// Decodes bzip2 one block at a time, so that memory stays small however much a file unpacks to. The library decodes
// and checks each block. This file follows the framing around the blocks, which are not aligned to bytes:
//   stream = "BZh", level, (block marker, checksum, data)*, end marker, checksum of the stream, padding to a byte

interface ByteSource {
  readByte(): number;
  seek(position: number): void;
}

interface SeekBzip {
  Stream: new () => ByteSource;
  decodeBlock(input: ByteSource, startBit: number, output: { writeByte(byte: number): void }): void;
}

const HEADER_BYTES = 4;
const BLOCK_MARKER = 0x314159265359;
const END_MARKER = 0x177245385090;
const MARKER_BITS = 48;
const CHECKSUM_BITS = 32;
/** A block holds at most 900,000 symbols, and a symbol takes at most 20 bits. */
const MAX_BLOCK_BYTES = 2_300_000;
const USUAL_OUTPUT_BYTES = 1_000_000;

function byteAt(bytes: Uint8Array, position: number): number {
  if (position >= bytes.length) throw new Error('unexpected end of file');
  return bytes[position]!;
}

function bitsAt(bytes: Uint8Array, start: number, count: number): number {
  let value = 0;
  for (let bit = start; bit < start + count; bit++) value = 2 * value + ((byteAt(bytes, bit >> 3) >> (~bit & 7)) & 1);
  return value;
}

/** The library stops in the last byte of a block. The next marker starts at one of the eight bits after its first. */
function markerAfter(bytes: Uint8Array, lastByte: number): number {
  for (let bit = 8 * lastByte + 1; bit <= 8 * lastByte + 8; bit++) {
    if ([BLOCK_MARKER, END_MARKER].includes(bitsAt(bytes, bit, MARKER_BITS))) return bit;
  }
  throw new Error('a block has no proper end');
}

/** Decodes the block at `startBit`. The library needs the stream's header at the start of `bytes`. */
function decodeBlock(library: SeekBzip, bytes: Uint8Array, startBit: number): { block: Uint8Array; endBit: number } {
  let position = 0;
  const input = new library.Stream();
  input.readByte = () => byteAt(bytes, position++);
  input.seek = (to) => {
    position = to;
  };
  let block = Buffer.allocUnsafe(USUAL_OUTPUT_BYTES);
  let length = 0;
  library.decodeBlock(input, startBit, {
    writeByte(byte) {
      if (length === block.length) block = Buffer.concat([block], 2 * length);
      block[length++] = byte;
    },
  });
  return { block: block.subarray(0, length), endBit: markerAfter(bytes, position - 1) };
}

export async function* decodeBzip2(stream: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  // @ts-expect-error The library has no types.
  const library: SeekBzip = (await import('seek-bzip')).default;
  /** Input that is not yet decoded. Inside a stream, the stream's header is kept in front of it. */
  let bytes: Buffer = Buffer.alloc(0);
  /** Where the next marker is, or zero between streams. */
  let bit = 0;
  let checksum = 0;

  function* decodeUntil(bytesLeft: number): Generator<Uint8Array> {
    while (bytes.length > bytesLeft) {
      if (bit === 0) {
        if (!/^BZh[1-9]$/.test(bytes.toString('latin1', 0, HEADER_BYTES))) throw new Error('a stream has no header');
        bit = 8 * HEADER_BYTES;
        checksum = 0;
      }
      const storedChecksum = bitsAt(bytes, bit + MARKER_BITS, CHECKSUM_BITS);
      if (bitsAt(bytes, bit, MARKER_BITS) === END_MARKER) {
        if (storedChecksum !== checksum) throw new Error('the checksum of a stream is wrong');
        bytes = bytes.subarray(Math.ceil((bit + MARKER_BITS + CHECKSUM_BITS) / 8));
        bit = 0;
        continue;
      }
      const { block, endBit } = decodeBlock(library, bytes, bit);
      checksum = (((checksum << 1) | (checksum >>> 31)) ^ storedChecksum) >>> 0;
      const usedBytes = (endBit >> 3) - HEADER_BYTES;
      bytes = bytes.copyWithin(usedBytes, 0, HEADER_BYTES).subarray(usedBytes);
      bit = endBit - 8 * usedBytes;
      yield block;
    }
  }

  for await (const piece of stream) {
    bytes = Buffer.concat([bytes, piece]);
    yield* decodeUntil(MAX_BLOCK_BYTES);
  }
  yield* decodeUntil(0);
}
