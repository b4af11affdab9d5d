// The Huffman code of Zstandard's literals (RFC 8878, section 4.2).
import { bitsFrom, highestBit, lowBits, STATE_BYTES, stateAt, streamBits, Table } from './zstd-fse';

const MAX_BITS: u32 = 11;
/** For each value of the next 11 bits, the table has | the length of the code | its symbol |. */
export const HUFFMAN_TABLE_BYTES: usize = 2 << MAX_BITS;
const MAX_WEIGHTS: i32 = 255;
const WEIGHT_ACCURACY = 6;
/** Five codes fit in the bits of one load. */
const CODES_PER_LOAD: usize = 5;

const WEIGHTS = memory.data(MAX_WEIGHTS + 2);
const NO_EXTRA_BITS = memory.data(MAX_BITS + 1);
const WEIGHT_TABLE = memory.data(offsetof<Table>(), 4);
const WEIGHT_STATES = memory.data(8 << WEIGHT_ACCURACY, 8);

/** Two states take turns until the stream runs out. It returns the number of weights, or 0 if they are damaged. */
function readCodedWeights(start: usize, end: usize): i32 {
  const table = changetype<Table>(WEIGHT_TABLE);
  table.setUp(WEIGHT_STATES, WEIGHT_ACCURACY, MAX_BITS + 1, NO_EXTRA_BITS, 0);
  const stream = table.read(start, end);
  if (stream === 0) return 0;
  let position = streamBits(stream, end) - 2 * table.accuracy;
  if (position < 0) return 0;
  let state = table.states + lowBits(bitsFrom(stream, position + table.accuracy), table.accuracy) * STATE_BYTES;
  let other = table.states + lowBits(bitsFrom(stream, position), table.accuracy) * STATE_BYTES;
  for (let count = 0; count < MAX_WEIGHTS - 1; ) {
    const current = stateAt(state);
    store<u8>(WEIGHTS + count++, current.base);
    position -= current.stateBits as i32;
    if (position < 0) {
      store<u8>(WEIGHTS + count++, stateAt(other).base);
      return count;
    }
    const next = state + current.step + lowBits(bitsFrom(stream, position), current.stateBits) * STATE_BYTES;
    state = other;
    other = next;
  }
  return 0;
}

/** The last symbol's weight is whatever completes the code. */
function fillTable(table: usize, count: i32): bool {
  let total: u32 = 0;
  for (let symbol = 0; symbol < count; symbol++) total += (1 << (load<u8>(WEIGHTS + symbol) as u32)) >> 1;
  if (total === 0 || total >= 1 << MAX_BITS) return false;
  const longest = highestBit(total) + 1;
  const rest = (1 << longest) - total;
  if (popcnt(rest) !== 1) return false;
  store<u8>(WEIGHTS + count, highestBit(rest) + 1);
  let entry = table;
  for (let weight: u32 = 1; weight <= longest; weight++) {
    const bits = longest + 1 - weight;
    for (let symbol = 0; symbol <= count; symbol++) {
      if (load<u8>(WEIGHTS + symbol) !== weight) continue;
      for (const end = entry + (HUFFMAN_TABLE_BYTES >> bits); entry < end; entry += 2) {
        store<u16>(entry, (symbol << 8) | bits);
      }
    }
  }
  return true;
}

/** Fills the table from its description, and returns the end of that, or 0 if it is damaged. */
export function readHuffmanTable(table: usize, start: usize, end: usize): usize {
  const header: i32 = load<u8>(start);
  const isCoded = header < 128;
  let count = header - 127;
  const next = start + 1 + (isCoded ? header : (count + 1) >> 1);
  if (next > end) return 0;
  if (isCoded) count = readCodedWeights(start + 1, next);
  else {
    for (let symbol = 0; symbol < count; symbol++) {
      store<u8>(WEIGHTS + symbol, (load<u8>(start + 1 + (symbol >> 1)) >> (symbol & 1 ? 0 : 4)) & 15);
    }
  }
  return fillTable(table, count) ? next : 0;
}

/** The bits that follow the `used` ones, from the top down. A set bit below them shows later how many were taken. */
function loadBits(end: usize, used: u32): u64 {
  return (load<u64>(end - 8 - (used >> 3)) | 1) << (used & 7);
}

function usedAfter(used: u32, bits: u64): u32 {
  return (used & ~7) + (ctz(bits) as u32);
}

function takeCode(table: usize, bits: u64, to: usize): u64 {
  const entry = load<u16>(table + (((bits >> (64 - MAX_BITS)) as usize) << 1)) as u32;
  store<u8>(to, entry >> 8);
  return bits << (entry as u64);
}

/** How many bits the end marker takes. A last byte of zero has no marker, and gives 9. */
function markerBits(end: usize): u32 {
  return clz(load<u8>(end - 1) as u32) - 23;
}

/** Decodes the rest of a stream, and says whether that used it up exactly. */
function finishStream(table: usize, start: usize, end: usize, usedBefore: u32, to: usize, toEnd: usize): bool {
  const total = ((end - start) as u32) << 3;
  let used = usedBefore;
  let at = to;
  for (; at < toEnd && used < total; at++) used = usedAfter(used, takeCode(table, loadBits(end, used), at));
  return at === toEnd && used === total && markerBits(end) <= 8;
}

export function decodeOneStream(table: usize, start: usize, end: usize, to: usize, count: usize): bool {
  return finishStream(table, start, end, markerBits(end), to, to + count);
}

/** Three sizes come first. The streams are decoded side by side, so that their table look-ups overlap. */
export function decodeFourStreams(table: usize, start: usize, end: usize, to: usize, count: usize): bool {
  const first = start + 6;
  const end1 = first + load<u16>(start);
  const end2 = end1 + load<u16>(start, 2);
  const end3 = end2 + load<u16>(start, 4);
  const share = (count + 3) >> 2;
  if (end3 >= end || share * 3 > count) return false;
  let used1 = markerBits(end1);
  let used2 = markerBits(end2);
  let used3 = markerBits(end3);
  let used4 = markerBits(end);
  let at = to;
  for (const stop = to + count - share * 3; at + CODES_PER_LOAD <= stop; ) {
    // A damaged stream may run into its neighbours, which the last check finds, but it must not leave the section.
    if (min(min(end1 - (used1 >> 3), end2 - (used2 >> 3)), min(end3 - (used3 >> 3), end - (used4 >> 3))) < start)
      return false;
    let bits1 = loadBits(end1, used1);
    let bits2 = loadBits(end2, used2);
    let bits3 = loadBits(end3, used3);
    let bits4 = loadBits(end, used4);
    for (const last = at + CODES_PER_LOAD; at < last; at++) {
      bits1 = takeCode(table, bits1, at);
      bits2 = takeCode(table, bits2, at + share);
      bits3 = takeCode(table, bits3, at + share * 2);
      bits4 = takeCode(table, bits4, at + share * 3);
    }
    used1 = usedAfter(used1, bits1);
    used2 = usedAfter(used2, bits2);
    used3 = usedAfter(used3, bits3);
    used4 = usedAfter(used4, bits4);
  }
  return (
    finishStream(table, first, end1, used1, at, to + share) &&
    finishStream(table, end1, end2, used2, at + share, to + share * 2) &&
    finishStream(table, end2, end3, used3, at + share * 2, to + share * 3) &&
    finishStream(table, end3, end, used4, at + share * 3, to + count)
  );
}
