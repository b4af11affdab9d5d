/*
 * Compresses to Snappy's raw format: the length as a varint, and then elements, each of which starts with a tag byte.
 *
 *   a literal:     | length - 1: 6 bits | 00 |, and the bytes. The lengths 60 and 61 say that 1 or 2 bytes hold it
 *   a near copy:   | offset's high 3 bits | length - 4: 3 bits | 01 |, and the offset's low byte
 *   a far copy:    | length - 1: 6 bits | 10 |, and the offset: u16
 *
 * As in Google's compressor, no copy reaches out of its block of 64 KiB.
 */
import { copyShort } from '../core/memory';

const BLOCK_BYTES: usize = 1 << 16;
const HASH_BITS: u32 = 14;
/** For each hash, the offset in the block at which it was last seen, as a u16. */
const TABLE = memory.data(2 << HASH_BITS, 16);
/** Shorter copies save little, and each copy costs a wrongly predicted branch here and in the reader. */
const HASHED_BYTES: u64 = 5;
const SPREAD: u64 = 0x9e3779b97f4a7c15;
/** No copy is looked for in the last bytes of a block. */
const MARGIN: usize = 16;
/** After each 32 misses in a row, the search takes a longer step, so it passes quickly over what does not compress. */
const MISS_BITS: u32 = 5;

const MAX_TAGGED_LITERAL: u32 = 60;
const MAX_COPY: u32 = 64;
const MIN_NEAR_COPY: u32 = 4;
const MAX_NEAR_COPY: u32 = 11;
const NEAR_OFFSETS: u32 = 2048;

function slotOf(bytes: u64): usize {
  return (<usize>(((bytes << (64 - 8 * HASHED_BYTES)) * SPREAD) >> (64 - HASH_BITS))) << 1;
}

/** An empty literal writes nothing. */
function writeLiteral(out: usize, from: usize, length: u32): usize {
  if (length <= 32) {
    store<u8>(out, (length - 1) << 2);
    v128.store(out, v128.load(from), 1);
    v128.store(out, v128.load(from, 16), 17);
    return out + length + <u32>(length > 0);
  }
  const extra = <u32>(length > MAX_TAGGED_LITERAL) + <u32>(length > 256);
  store<u32>(out, ((extra === 0 ? length - 1 : MAX_TAGGED_LITERAL - 1 + extra) << 2) | ((length - 1) << 8));
  copyShort(out + 1 + extra, from, length);
  return out + 1 + extra + length;
}

function farCopy(offset: u32, length: u32): u32 {
  return 2 | ((length - 1) << 2) | (offset << 8);
}

function writeCopy(to: usize, offset: u32, length: u32): usize {
  let out = to;
  let rest = length;
  while (rest > MAX_COPY) {
    // What is left must be long enough for a near copy.
    const part = min(MAX_COPY, rest - MIN_NEAR_COPY);
    store<u32>(out, farCopy(offset, part));
    out += 3;
    rest -= part;
  }
  const isNear = <u32>(rest <= MAX_NEAR_COPY) & <u32>(offset < NEAR_OFFSETS);
  const near = 1 | ((rest - MIN_NEAR_COPY) << 2) | ((offset >> 8) << 5) | (offset << 8);
  const far = farCopy(offset, rest);
  store<u32>(out, far ^ ((far ^ near) & (0 - isNear)));
  return out + 3 - isNear;
}

/** How many bytes at `pointer`, up to `end`, are those at `earlier`. */
function sharedLength(earlier: usize, pointer: usize, end: usize): u32 {
  let length: u32 = 0;
  let differences = 0;
  do {
    differences = i8x16.bitmask(i8x16.ne(v128.load(earlier + length), v128.load(pointer + length)));
    length += 16;
  } while (differences === 0 && pointer + length < end);
  return min<u32>(length - 16 + ctz(differences | 0x10000), <u32>(end - pointer));
}

function compressBlock(start: usize, end: usize, to: usize): usize {
  memory.fill(TABLE, 0, 2 << HASH_BITS);
  let out = to;
  let written = start;
  let pointer = start + 1;
  let misses: u32 = 1 << MISS_BITS;
  while (pointer + MARGIN < end) {
    const bytes = load<u64>(pointer);
    const slot = slotOf(bytes);
    const earlier = start + <usize>load<u16>(slot, TABLE);
    store<u16>(slot, pointer - start, TABLE);
    if (load<u32>(earlier) !== <u32>bytes) {
      pointer += misses++ >> MISS_BITS;
      continue;
    }
    const length = sharedLength(earlier, pointer, end);
    out = writeCopy(writeLiteral(out, written, <u32>(pointer - written)), <u32>(pointer - earlier), length);
    pointer += length;
    written = pointer;
    misses = 1 << MISS_BITS;
    store<u16>(slotOf(load<u64>(pointer - 1)), pointer - 1 - start, TABLE);
  }
  return writeLiteral(out, written, <u32>(end - written));
}

/** Returns the length of what it wrote at `to`, which needs room for `length + length / 6 + 32` bytes. */
export function compressSnappy(from: usize, length: u32, to: usize): u32 {
  let out = to;
  let rest = length;
  for (; rest >= 0x80; rest >>= 7) store<u8>(out++, rest | 0x80);
  store<u8>(out++, rest);
  for (let offset: usize = 0; offset < length; offset += BLOCK_BYTES) {
    out = compressBlock(from + offset, from + min<usize>(offset + BLOCK_BYTES, length), out);
  }
  return <u32>(out - to);
}
