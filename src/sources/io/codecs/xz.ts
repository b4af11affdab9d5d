// Follows the xz format. Every part of it is padded to a multiple of four bytes:
//   file = (stream header, (block header, LZMA2 chunks, checksum)*, index, stream footer, zeros)+
import type { Kernel } from '../../../wasm/kernel.ts';
import { Unsupported } from './history.ts';
import { Lzma2 } from './lzma2.ts';
import type { Decoding, Input } from './push-decoder.ts';
import { Checks } from './xz-checks.ts';

const MAGIC = Buffer.from('fd377a585a00', 'hex');
const FOOTER_MAGIC = Buffer.from('YZ');
const INDEX_MARKER = 0;
const LZMA2 = 0x21;
const HAS_STORED_SIZE = 0x40;
const HAS_SIZE = 0x80;

interface BlockHeader {
  readonly window: number;
  readonly storedSize: number | undefined;
  readonly size: number | undefined;
}

const padding = (length: number): Buffer => Buffer.alloc(-length & 3);

/** A number takes seven bits of each byte, from the lowest. */
const encoded = (value: number): number[] =>
  value < 128 ? [value] : [128 + (value % 128), ...encoded(Math.floor(value / 128))];

function* expect(input: Input, expected: Buffer, problem: string): Decoding {
  if (!expected.equals(yield* input.take(expected.length))) throw new Error(problem);
}

function parseBlockHeader(header: Buffer): BlockHeader {
  const flags = header[1]!;
  let at = 2;
  const number = (): number => {
    const byte = header[at++] ?? 0;
    return byte < 128 ? byte : byte - 128 + 128 * number();
  };
  const storedSize = flags & HAS_STORED_SIZE ? number() : undefined;
  const size = flags & HAS_SIZE ? number() : undefined;
  if ((flags & ~(HAS_STORED_SIZE | HAS_SIZE)) !== 0 || number() !== LZMA2 || number() !== 1) {
    throw new Unsupported('was compressed with a filter such as BCJ or delta');
  }
  const code = header[at++];
  if (code === undefined || header.subarray(at).some(Boolean)) throw new Error('a block has no header');
  const window = (2 + (code & 1)) * 2 ** (11 + (code >> 1));
  return { window: Math.min(window, size ?? window), storedSize, size };
}

/** Returns the block's entry in the index. `first` is its first byte, which gives the length of its header. */
function* readBlock(input: Input, first: number, checkKind: number, lzma2: Lzma2, checks: Checks): Decoding<number[]> {
  const header = Buffer.concat([Buffer.of(first), yield* input.take(4 * first - 1)]);
  yield* expect(input, checks.crc32(header), 'the checksum of a header is wrong');
  const stated = parseBlockHeader(header);
  const check = checks.start(checkKind);
  const start = input.position;
  const size = yield* lzma2.read(input, stated.window, check.add);
  const storedSize = input.position - start;
  if (size !== (stated.size ?? size) || storedSize !== (stated.storedSize ?? storedSize)) {
    throw new Error('a block has the wrong size');
  }
  const digest = check.digest();
  yield* expect(input, Buffer.concat([padding(storedSize), digest]), 'the checksum is wrong');
  return [...encoded(header.length + 4 + storedSize + digest.length), ...encoded(size)];
}

/** The index and the footer say nothing new, so they are compared with what they should be. */
function* readStreamEnd(input: Input, entries: readonly number[][], flags: Buffer, checks: Checks): Decoding {
  const listed = Buffer.from([INDEX_MARKER, ...encoded(entries.length), ...entries.flat()]);
  const index = Buffer.concat([listed, padding(listed.length)]);
  yield* expect(input, Buffer.concat([index.subarray(1), checks.crc32(index)]), 'the index does not match the blocks');
  const footer = Buffer.concat([Buffer.alloc(4), flags]);
  footer.writeUint32LE(index.length / 4);
  yield* expect(input, Buffer.concat([checks.crc32(footer), footer, FOOTER_MAGIC]), 'a stream has no proper end');
}

export function* xz(input: Input, kernel: Kernel): Decoding {
  const lzma2 = new Lzma2(kernel);
  const checks = new Checks(kernel);
  try {
    while (yield* input.hasMore()) {
      const word = yield* input.number(4);
      if (word === 0) continue;
      if (word !== MAGIC.readUint32LE()) throw new Error('a stream has no header');
      yield* expect(input, MAGIC.subarray(4), 'a stream has no header');
      const flags = Buffer.from(yield* input.take(2));
      yield* expect(input, checks.crc32(flags), 'the checksum of a header is wrong');
      const entries: number[][] = [];
      for (let first = yield* input.number(1); first !== INDEX_MARKER; first = yield* input.number(1)) {
        entries.push(yield* readBlock(input, first, flags.readUint16BE(), lzma2, checks));
      }
      yield* readStreamEnd(input, entries, flags, checks);
    }
  } finally {
    lzma2.release();
    checks.release();
  }
}
