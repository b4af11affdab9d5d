/*
 * Parquet's DELTA_BINARY_PACKED:
 *
 *   | values in a block | miniblocks in a block | count | first value | block | block | …
 *   A block:  | minimum delta | a byte with each miniblock's bit width | miniblocks of packed deltas |
 */
import { byteAt } from '../core/bytes';
import { u32At } from '../core/memory';
import { bitsAt, Cursor, lowBits } from './bits';
import { copyBytes } from './copies';

const MAX_BLOCK_VALUES: u64 = 1 << 24;
const CURSOR = memory.data(offsetof<Cursor>(), 8);

function wideBitsAt(start: usize, bit: u64): u64 {
  return (bitsAt(start, bit) & lowBits(32)) | (bitsAt(start, bit + 32) << 32);
}

function storeInteger(out: usize, index: u32, bytes: u32, value: u64): void {
  if (bytes === 8) store<u64>(out + (index << 3), value);
  else store<u32>(out + (index << 2), <u32>value);
}

/** How many values the deltas hold, or -1 if their header is cut off. */
export function countDeltas(start: usize, end: usize): i32 {
  const cursor = changetype<Cursor>(CURSOR);
  cursor.start(start, end);
  cursor.varint();
  cursor.varint();
  const count = cursor.varint();
  return cursor.hasFailed || count > <u64>i32.MAX_VALUE ? -1 : <i32>count;
}

/**
 * Writes the integers, of 4 or 8 `bytes` each, for which `countDeltas` gave `count`. Returns the pointer after them, or
 * 0 if they are damaged or cut off. The padding of the last miniblock may lie past `end`.
 *
 * Sums wrap around. Widths of up to 64 bits are taken for either size, because DuckDB uses 33 for unsigned integers.
 */
export function unpackDeltas(start: usize, end: usize, out: usize, count: u32, bytes: u32): usize {
  const cursor = changetype<Cursor>(CURSOR);
  cursor.start(start, end);
  const blockValues = cursor.varint();
  const miniblocks = cursor.varint();
  cursor.varint();
  let value = cursor.zigzag();
  if (cursor.hasFailed || blockValues === 0 || blockValues > MAX_BLOCK_VALUES) return 0;
  if (miniblocks === 0 || miniblocks > blockValues || blockValues % (miniblocks * 8) !== 0) return 0;
  const miniblockValues = <u32>(blockValues / miniblocks);
  if (count > 0) storeInteger(out, 0, bytes, value);

  for (let done: u32 = 1; done < count; ) {
    const minimum = cursor.zigzag();
    if (cursor.hasFailed || !cursor.holdsBits(miniblocks << 3)) return 0;
    const widths = cursor.position;
    cursor.position += <usize>miniblocks;
    for (let miniblock: u32 = 0; miniblock < <u32>miniblocks && done < count; miniblock++) {
      const width = byteAt(widths + miniblock);
      const last = done + min(miniblockValues, count - done);
      if (width > 64 || !cursor.holdsBits(<u64>(last - done) * width)) return 0;
      const mask = lowBits(width);
      const packed = cursor.position;
      for (let bit: u64 = 0; done < last; done++, bit += width) {
        value += minimum + (wideBitsAt(packed, bit) & mask);
        storeInteger(out, done, bytes, value);
      }
      cursor.position += (miniblockValues >> 3) * width;
    }
  }
  return cursor.position;
}

/**
 * In DELTA_BYTE_ARRAY, each value is a prefix of the one before and a suffix of its own. This adds each prefix's length
 * to its suffix's, and returns the total. It returns -1 if a prefix is too long, or the suffixes exceed `suffixBytes`.
 */
export function addPrefixLengths(prefixes: usize, lengths: usize, count: u32, suffixBytes: usize): f64 {
  let total: u64 = 0;
  let previous: u32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    const suffix = u32At(lengths, index);
    if (u32At(prefixes, index) > previous || suffix > <u32>suffixBytes) return -1;
    suffixBytes -= suffix;
    previous = u32At(prefixes, index) + suffix;
    store<u32>(lengths + (index << 2), previous);
    total += previous;
  }
  return <f64>total;
}

/** Writes the whole values one after another, once `addPrefixLengths` has accepted them. */
export function joinPrefixes(prefixes: usize, lengths: usize, count: u32, suffixes: usize, out: usize): void {
  let previous = out;
  for (let index: u32 = 0; index < count; index++) {
    const prefix = u32At(prefixes, index);
    const suffix = u32At(lengths, index) - prefix;
    copyBytes(out, previous, prefix);
    copyBytes(out + prefix, suffixes, suffix);
    previous = out;
    suffixes += suffix;
    out += prefix + suffix;
  }
}
