/*
 * Sorts the rows of an exchange, by a radix sort from the first byte on. It takes linear time for any input.
 *
 *   an index entry:  | a window of 12 of the row's bytes | the row's address: u32 |
 *
 * The index is sorted instead of the rows, which are read again only to move the window on. A window may reach past the
 * end of a short row. That is harmless, because rows that differ do so before either ends.
 */
import { byteAt, compareBytes } from '../core/bytes';
import { allocate, copyShort, release, setU32, u32At } from '../core/memory';
import { LENGTH_BYTES, rowBytes } from './layout';

const ENTRY_BYTES: usize = 16;
const WINDOW_BYTES: usize = 12;
const WINDOW_LANES: i32 = 0x0fff;
const BYTE_VALUES: u32 = 256;
/** Up to this many bytes of entries, an insertion sort is faster. */
const SMALL_BYTES: usize = 12 * ENTRY_BYTES;
/** Each level of the recursion has at most half of the entries of the one above. */
const MAX_LEVELS: u32 = 32;

/** The range of each byte of the windows that `firstDifference` saw last. Digits and letters use few of a byte's values. */
const LOWEST = memory.data(16, 16);
const HIGHEST = memory.data(16, 16);

function rowOf(entry: usize): usize {
  return load<usize>(entry, WINDOW_BYTES);
}

function loadWindow(entry: usize, row: usize, offset: usize): void {
  v128.store(entry, i32x4.replace_lane(v128.load(row + offset, LENGTH_BYTES), 3, <i32>row));
}

function comesBefore(left: usize, right: usize): bool {
  const differences = i8x16.bitmask(i8x16.ne(v128.load(left), v128.load(right))) & WINDOW_LANES;
  if (differences !== 0) return byteAt(left + ctz(differences)) < byteAt(right + ctz(differences));
  const leftRow = rowOf(left);
  const rightRow = rowOf(right);
  return compareBytes(leftRow + LENGTH_BYTES, load<u32>(leftRow), rightRow + LENGTH_BYTES, load<u32>(rightRow)) < 0;
}

function insertionSort(start: usize, end: usize, spare: usize): void {
  for (let next = start + ENTRY_BYTES; next < end; next += ENTRY_BYTES) {
    v128.store(spare, v128.load(next));
    let place = next;
    for (; place > start && comesBefore(spare, place - ENTRY_BYTES); place -= ENTRY_BYTES) {
      v128.store(place, v128.load(place - ENTRY_BYTES));
    }
    v128.store(place, v128.load(spare));
  }
}

/** Returns the first byte of the window in which some entries differ, or `WINDOW_BYTES` if there is none. */
function firstDifference(start: usize, end: usize): usize {
  let lowest = v128.load(start);
  let highest = lowest;
  for (let entry = start; entry < end; entry += ENTRY_BYTES) {
    lowest = i8x16.min_u(lowest, v128.load(entry));
    highest = i8x16.max_u(highest, v128.load(entry));
  }
  v128.store(LOWEST, lowest);
  v128.store(HIGHEST, highest);
  return ctz(~(i8x16.bitmask(i8x16.eq(lowest, highest)) & WINDOW_LANES));
}

/** Groups the entries by one byte of their windows. Leaves in `ends` where each value's group ends, from `start`. */
function distribute(start: usize, end: usize, byte: usize, spare: usize, ends: usize): void {
  const lowest = byteAt(LOWEST + byte);
  const highest = byteAt(HIGHEST + byte);
  for (let value = lowest; value <= highest; value++) setU32(ends, value, 0);
  for (let entry = start; entry < end; entry += ENTRY_BYTES) {
    setU32(ends, byteAt(entry + byte), u32At(ends, byteAt(entry + byte)) + <u32>ENTRY_BYTES);
  }
  for (let value = lowest, offset: u32 = 0; value <= highest; value++) {
    const size = u32At(ends, value);
    setU32(ends, value, offset);
    offset += size;
  }
  for (let entry = start; entry < end; entry += ENTRY_BYTES) {
    const offset = u32At(ends, byteAt(entry + byte));
    v128.store(spare + offset, v128.load(entry));
    setU32(ends, byteAt(entry + byte), offset + <u32>ENTRY_BYTES);
  }
  copyShort(start, spare, end - start);
}

/** The rows are equal up to their windows, which start at `offset`. `ends` has room for each level's groups. */
function sortEntries(start: usize, end: usize, offset: usize, spare: usize, ends: usize): void {
  while (end - start > SMALL_BYTES) {
    const byte = firstDifference(start, end);
    if (offset + byte >= <usize>load<u32>(rowOf(start))) return;
    if (byte === WINDOW_BYTES) {
      offset += WINDOW_BYTES;
      for (let entry = start; entry < end; entry += ENTRY_BYTES) loadWindow(entry, rowOf(entry), offset);
      continue;
    }
    distribute(start, end, byte, spare, ends);
    // A group with most of the entries is left to this loop, which keeps the recursion shallow.
    const base = start;
    const half = (end - start) >> 1;
    end = start;
    const highest = byteAt(HIGHEST + byte);
    for (let value = byteAt(LOWEST + byte), groupStart = base; value <= highest; value++) {
      const groupEnd = base + u32At(ends, value);
      if (groupEnd - groupStart > half) {
        start = groupStart;
        end = groupEnd;
      } else if (groupEnd - groupStart > ENTRY_BYTES) {
        sortEntries(groupStart, groupEnd, offset, spare, ends + (BYTE_VALUES << 2));
      }
      groupStart = groupEnd;
    }
  }
  insertionSort(start, end, spare);
}

/** Returns a new array with the addresses of the rows, in ascending order of the rows. */
export function sortRows(rows: usize, count: u32): usize {
  const entries = allocate(count * ENTRY_BYTES);
  const end = entries + count * ENTRY_BYTES;
  for (let entry = entries, row = rows; entry < end; entry += ENTRY_BYTES, row += rowBytes(row))
    loadWindow(entry, row, 0);
  const spare = allocate(count * ENTRY_BYTES);
  const ends = allocate((MAX_LEVELS * BYTE_VALUES) << 2);
  sortEntries(entries, end, 0, spare, ends);
  release(ends);
  release(spare);

  const addresses = allocate(count << 2);
  for (let index: u32 = 0; index < count; index++) setU32(addresses, index, <u32>rowOf(entries + index * ENTRY_BYTES));
  release(entries);
  return addresses;
}

/**
 * Copies the rows at the first of `count` addresses to `out`, as many as fit into `capacity` bytes. Returns how many it
 * copied, and writes their length to `lengthOut`.
 */
export function gatherRows(addresses: usize, count: u32, out: usize, capacity: usize, lengthOut: usize): u32 {
  // The lengths are read first, in a loop of their own, so that the cache misses overlap.
  let length: usize = 0;
  let taken: u32 = 0;
  for (; taken < count && length + rowBytes(u32At(addresses, taken)) <= capacity; taken++) {
    length += rowBytes(u32At(addresses, taken));
  }
  for (let index: u32 = 0; index < taken; index++) {
    const row = u32At(addresses, index);
    copyShort(out, row, rowBytes(row));
    out += rowBytes(row);
  }
  store<usize>(lengthOut, length);
  return taken;
}
