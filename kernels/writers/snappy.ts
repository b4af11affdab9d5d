/*
 * Compresses to Snappy's raw format: the length as a varint, and then elements, each of which starts with a tag byte.
 *
 *   a literal:     | length - 1: 6 bits | 00 |, and the bytes. The values 60 to 63 say that 1 to 4 bytes hold it
 *   a near copy:   | offset's high 3 bits | length - 4: 3 bits | 01 |, and the offset's low byte
 *   a far copy:    | length - 1: 6 bits | 10 |, and the offset: u16
 *
 * Posts have many short matches, and the usual search pays for a wrongly predicted branch at each. So each chunk is
 * read twice: the first pass marks where matches start, and the second writes them. Neither branches on a match.
 */
import { copyShort } from '../core/memory';

const HASHED_BYTES: u64 = 5;
/** The multiplication drops the bytes that are not hashed. */
const SPREAD: u64 = (<u64>0x9e3779b97f4a7c15) << (64 - 8 * HASHED_BYTES);
const HASH_BITS: u32 = 15;
const TABLE_BYTES: usize = 2 << HASH_BITS;
/** For each hash, the low 16 bits of the address at which it was last seen. */
const TABLE = memory.data(<i32>TABLE_BYTES, 16);

const CHUNK_BYTES: usize = 4096;
/** For each byte of the chunk, a bit that says if a match starts there, and then 64 clear bits. */
const MATCHES = memory.data(<i32>(CHUNK_BYTES / 8) + 8, 16);
/** For each byte of the chunk, the offset of its match, as a u16. */
const OFFSETS = memory.data(<i32>CHUNK_BYTES * 2, 16);
/** No match starts in the last bytes. */
const MARGIN: usize = 16;

const MAX_TAGGED_LITERAL: u32 = 60;
const MAX_COPY: u32 = 64;
const MIN_NEAR_COPY: u32 = 4;
const MAX_NEAR_COPY: u32 = 11;
const NEAR_OFFSETS: u32 = 2048;

/** An empty literal writes nothing. */
function writeLiteral(out: usize, from: usize, length: u32): usize {
  if (length <= 32) {
    store<u8>(out, (length - 1) << 2);
    v128.store(out, v128.load(from), 1);
    v128.store(out, v128.load(from, 16), 17);
    return out + length + <u32>(length > 0);
  }
  const extra = length <= MAX_TAGGED_LITERAL ? 0 : 4 - (clz(length - 1) >> 3);
  store<u8>(out, (extra === 0 ? length - 1 : MAX_TAGGED_LITERAL - 1 + extra) << 2);
  store<u32>(out, length - 1, 1);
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

/** Enters the bytes at `pointer` in the table, and returns 1 if four of them match those that were there. */
function probe(pointer: usize, index: usize): u32 {
  const bytes = load<u64>(pointer);
  const slot = (<usize>((bytes * SPREAD) >> (64 - HASH_BITS))) << 1;
  const offset = (pointer - <usize>load<u16>(slot, TABLE)) & 0xffff;
  store<u16>(slot, pointer, TABLE);
  store<u16>(index << 1, offset, OFFSETS);
  return <u32>(load<u32>(pointer - offset) === <u32>bytes);
}

/** It probes four bytes in eight. They lie at every distance from each other, so a long match is found at any offset. */
function markMatches(chunk: usize, size: usize): void {
  let index: usize = 0;
  for (; index < size; index += 8) {
    const pointer = chunk + index;
    const early = probe(pointer, index) | (probe(pointer + 1, index + 1) << 1);
    const bits = early | (probe(pointer + 3, index + 3) << 3) | (probe(pointer + 5, index + 5) << 5);
    store<u8>(index >> 3, bits, MATCHES);
  }
  store<u64>(index >> 3, 0, MATCHES);
}

/** How many of the 8 bytes before `pointer` match too. */
function sharedBefore(earlier: usize, pointer: usize): u32 {
  return <u32>(clz(load<u64>(pointer - 8) ^ load<u64>(earlier - 8)) >> 3);
}

function writeElements(start: usize, end: usize, to: usize): usize {
  let out = to;
  let written = start;
  for (let chunk = start; chunk + MARGIN < end; chunk += CHUNK_BYTES) {
    const size = min(CHUNK_BYTES, end - MARGIN - chunk);
    markMatches(chunk, size);
    for (let index = max(written, chunk) - chunk; index < size; ) {
      const bits = load<u64>(index >> 3, MATCHES) >> <u64>(index & 7);
      if (bits === 0) {
        index += 56;
        continue;
      }
      index += <usize>ctz(bits);
      const offset = <u32>load<u16>(index << 1, OFFSETS);
      if (offset === 0) {
        index++;
        continue;
      }
      const pointer = chunk + index;
      const earlier = pointer - offset;
      const after = sharedLength(earlier, pointer, end);
      const before = min(sharedBefore(earlier, pointer), <u32>min(pointer - written, earlier - start));
      out = writeCopy(writeLiteral(out, written, <u32>(pointer - written) - before), offset, before + after);
      written = pointer + after;
      index += after;
    }
  }
  return writeLiteral(out, written, <u32>(end - written));
}

/** Returns the length of what it wrote at `to`, which needs room for `length + length / 6 + 32` bytes. */
export function compressSnappy(from: usize, length: u32, to: usize): u32 {
  let out = to;
  let rest = length;
  for (; rest >= 0x80; rest >>= 7) store<u8>(out++, rest | 0x80);
  store<u8>(out++, rest);
  // Every hash starts at the first byte, so no offset reaches before it.
  for (let slot: usize = 0; slot < TABLE_BYTES; slot += 16) v128.store(slot, i16x8.splat(<i16>from), TABLE);
  return <u32>(writeElements(from, from + length, out) - to);
}
