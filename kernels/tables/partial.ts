/*
 * A partial is a part of a table as bytes that stand alone. Its tuples are sorted into sections by a hash of their keys,
 * so that a merge can add up one section at a time, in the cache. `src/operators/tables/partials.ts` reads the blocks.
 *
 *   a partial:  | block | block | ...                        by ascending section
 *   a block:    | section: u32 | record count: u32 | bytes of the records: u32 | records | padding |
 *   a record:   | length | key | sum |                       `entries.ts` describes lengths and keys
 *   a sum:      one byte for a whole number below ESCAPE, or | ESCAPE | f64 |
 */
import { byteAt, compareBytes } from '../core/bytes';
import { hashBytes, loadPrefix, mix } from '../core/hash';
import { randomSeed } from '../core/host';
import { allocate, allocateZeroed, copyShort, release, setSpan, setU32, u32At } from '../core/memory';
import {
  afterLength,
  ENTRY_BYTES,
  EntryList,
  ESCAPE,
  keyLength,
  lengthAt,
  MAX_LENGTH_BYTES,
  setEntry,
  sumOf,
  writeLength,
} from './entries';

const SECTION_BITS: u32 = 8;
const SECTIONS: u32 = 1 << SECTION_BITS;
const BLOCK_HEADER_BYTES: usize = 12;
/** It lets `copyShort` write past a block's last record. */
const BLOCK_PADDING_BYTES: usize = 16;
const MAX_SUM_BYTES: usize = 9;
const TWO_TO_THE_52: f64 = 4503599627370496;

/** One section of one bucket, while its block is written. */
@unmanaged
class Bin {
  count: u32;
  bytes: usize;
  next: usize;
}

/** Most keys are short, and need no loop. */
function hashKey(key: usize, length: usize, seed: u64): u64 {
  if (length > 16) return hashBytes(key, length, seed);
  const firstLength = min<usize>(length, 8);
  return mix(rotl(mix(seed, loadPrefix(key, firstLength)), 29), loadPrefix(key + 8, length - firstLength));
}

function isSmall(sum: f64): bool {
  // Adding 2^52 leaves a whole number in the low bits. The bits are compared so that -0 is kept as it is.
  const whole = <i32>reinterpret<u64>(sum + TWO_TO_THE_52) & 0xff;
  return <u32>whole !== ESCAPE && reinterpret<u64>(<f64>whole) === reinterpret<u64>(sum);
}

function writeSum(out: usize, sum: f64): usize {
  if (isSmall(sum)) {
    store<u8>(out, reinterpret<u64>(sum + TWO_TO_THE_52));
    return out + 1;
  }
  store<u8>(out, ESCAPE);
  store<f64>(out, sum, 1);
  return out + MAX_SUM_BYTES;
}

/** The section does not depend on the salt, so a split keeps its blocks large. */
function binOf(key: usize, length: usize, buckets: u32, salt: u32): u32 {
  const hash = hashKey(key, length, 0);
  const salted = salt === 0 ? hash : hashKey(key, length, mix(0, salt));
  const bucket = <u32>((<u64>(<u32>(salted >> (32 - SECTION_BITS))) * buckets) >> 32);
  return (bucket << SECTION_BITS) | <u32>(hash >> (64 - SECTION_BITS));
}

/** Writes the bin of each entry to `binOfEntry`, and adds up each bin's records and their bytes. */
function measureBins(list: EntryList, buckets: u32, salt: u32, bins: usize, binOfEntry: usize): void {
  for (let entry = list.at(0), end = list.end; entry < end; entry += ENTRY_BYTES, binOfEntry += 4) {
    const length = keyLength(entry);
    const bin = changetype<Bin>(bins + binOf(list.keyOf(entry), length, buckets, salt) * offsetof<Bin>());
    store<usize>(binOfEntry, changetype<usize>(bin));
    bin.count++;
    bin.bytes += (length < ESCAPE ? 1 : MAX_LENGTH_BYTES) + length + (isSmall(sumOf(entry)) ? 1 : MAX_SUM_BYTES);
  }
}

/** Writes the header of a block for each bin that has records, from `out` on, and each bucket's span. */
function placeBlocks(bins: usize, buckets: u32, out: usize, spans: usize): void {
  for (let bucket: u32 = 0; bucket < buckets; bucket++) {
    const start = out;
    for (let section: u32 = 0; section < SECTIONS; section++, bins += offsetof<Bin>()) {
      const bin = changetype<Bin>(bins);
      if (bin.count === 0) continue;
      setU32(out, 0, section);
      setU32(out, 1, bin.count);
      setU32(out, 2, <u32>bin.bytes);
      bin.next = out + BLOCK_HEADER_BYTES;
      out = bin.next + bin.bytes + BLOCK_PADDING_BYTES;
    }
    setSpan(spans, bucket, start, out);
  }
}

function writeRecords(list: EntryList, binOfEntry: usize): void {
  for (let entry = list.at(0), end = list.end; entry < end; entry += ENTRY_BYTES, binOfEntry += 4) {
    const bin = changetype<Bin>(load<usize>(binOfEntry));
    const length = keyLength(entry);
    const key = writeLength(bin.next, length);
    copyShort(key, list.keyOf(entry), length);
    bin.next = writeSum(key + length, sumOf(entry));
  }
}

/**
 * Empties the list into a partial for each bucket. Fills `spans` with those, and returns the new memory that holds them.
 * A bucket depends only on the tokens' bytes and `salt`, so every worker puts a tuple in the same one.
 */
export function encodePartials(listPointer: usize, buckets: u32, salt: u32, spans: usize): usize {
  const list = changetype<EntryList>(listPointer);
  const binBytes = buckets * SECTIONS * offsetof<Bin>();
  const bins = allocateZeroed(binBytes);
  const binOfEntry = allocate(list.count << 2);
  measureBins(list, buckets, salt, bins, binOfEntry);
  const blockBytes = min(buckets * SECTIONS, list.count) * (BLOCK_HEADER_BYTES + BLOCK_PADDING_BYTES);
  const partials = allocate(blockBytes + list.keys.length + list.count * (MAX_LENGTH_BYTES + MAX_SUM_BYTES));
  placeBlocks(bins, buckets, partials, spans);
  writeRecords(list, binOfEntry);
  // Memory is reused, so the padding could otherwise carry another task's text.
  for (let bin = bins; bin < bins + binBytes; bin += offsetof<Bin>()) {
    if (changetype<Bin>(bin).count > 0) v128.store(changetype<Bin>(bin).next, i8x16.splat(0));
  }
  release(binOfEntry);
  release(bins);
  list.clear();
  return partials;
}

/** Empties the list, and returns where the host must put the records for `sumRecords`. */
export function roomForRecords(list: usize, bytes: usize): usize {
  changetype<EntryList>(list).clear();
  return changetype<EntryList>(list).keys.reset(bytes);
}

/** Gives the list one entry for each distinct key among its records, with their sum or, if `keepsLeast`, their minimum. */
export function sumRecords(listPointer: usize, count: u32, keepsLeast: bool): void {
  const list = changetype<EntryList>(listPointer);
  const records = list.keys.data;
  const entries = list.entries.reset(count * ENTRY_BYTES);
  // A slot is 0, or holds an entry's number from 1 up in the bits of `mask`, and a part of its key's hash in the others.
  const mask: u32 = <u32>-1 >> (clz(count) - 1);
  const slots = allocateZeroed((mask + 1) << 2);
  const seed = mix(0, randomSeed());
  let distinct: u32 = 0;
  for (let record = records; count > 0; count--) {
    const key = afterLength(record);
    const length = lengthAt(record);
    const isByte = byteAt(key + length) < ESCAPE;
    const sum = isByte ? <f64>(<i32>byteAt(key + length)) : load<f64>(key + length, 1);
    record = key + length + (isByte ? 1 : MAX_SUM_BYTES);
    const hash = <u32>(inline.always(hashKey(key, length, seed)) >> 32);
    for (let place = hash & mask; ; place = (place + 1) & mask) {
      const slot = u32At(slots, place);
      if (slot === 0) {
        setEntry(entries + distinct * ENTRY_BYTES, key - records, length, sum);
        setU32(slots, place, (hash & ~mask) | ++distinct);
        break;
      }
      if ((slot ^ hash) > mask) continue;
      const entry = entries + ((slot & mask) - 1) * ENTRY_BYTES;
      if (compareBytes(key, length, list.keyOf(entry), keyLength(entry)) !== 0) continue;
      setEntry(entry, key - records, length, keepsLeast ? min(sumOf(entry), sum) : sumOf(entry) + sum);
      break;
    }
  }
  list.entries.length = distinct * ENTRY_BYTES;
  release(slots);
}
