/*
 * Parquet's hybrid of run lengths and bit packing, which holds levels, dictionary indices and booleans. A run is one of:
 *
 *   | varint: count << 1          | one value, in whole bytes |
 *   | varint: count / 8 << 1 | 1  | the values, `width` bits each |
 */
import { allocateZeroed, setU32 } from '../core/memory';
import { bitsAt, Cursor, lowBits } from './bits';

/** While a run is packed, the position stays at its first value. */
@unmanaged
class Runs extends Cursor {
  width: u32;
  /** No run of one value can be longer. A packed run can, because writers pad it. */
  maxCount: u32;
  isPacked: bool;
  value: u32;
  count: u64;
  taken: u64;
}

/** `width` is at most 32. With `isBare`, the bytes are one packed run without a header. Free the result with `release`. */
export function startRuns(start: usize, end: usize, width: u32, maxCount: u32, isBare: bool): usize {
  const runs = changetype<Runs>(allocateZeroed(offsetof<Runs>()));
  runs.start(start, end);
  runs.width = width;
  runs.maxCount = maxCount;
  runs.isPacked = isBare;
  runs.count = isBare ? maxCount : 0;
  return changetype<usize>(runs);
}

function nextRun(runs: Runs): bool {
  if (runs.isPacked) {
    if (!runs.holdsBits(runs.count * runs.width)) return false;
    runs.position += <usize>((runs.count * runs.width) >> 3);
  }
  const header = runs.varint();
  if (runs.hasFailed || header > <u64>u32.MAX_VALUE) return false;
  runs.isPacked = (header & 1) === 1;
  runs.count = runs.isPacked ? (header >> 1) << 3 : header >> 1;
  runs.taken = 0;
  if (runs.isPacked) return true;
  const valueBits = (runs.width + 7) & ~7;
  if (runs.count > <u64>runs.maxCount || !runs.holdsBits(valueBits)) return false;
  runs.value = <u32>(load<u64>(runs.position) & lowBits(valueBits));
  runs.position += valueBits >> 3;
  return true;
}

/** Some writers leave out the padding of the last run, so only the bits that are read must be there. */
function unpack(runs: Runs, out: usize, count: u32): bool {
  const width = runs.width;
  if (!runs.holdsBits((runs.taken + count) * width)) return false;
  const mask = lowBits(width);
  const start = runs.position;
  let bit = runs.taken * width;
  for (let index: u32 = 0; index < count; index++, bit += width) setU32(out, index, <u32>(bitsAt(start, bit) & mask));
  return true;
}

/** Writes the next `count` values as 32-bit integers. Returns false if the runs are damaged or end too soon. */
export function readRuns(state: usize, out: usize, count: u32): bool {
  const runs = changetype<Runs>(state);
  for (let done: u32 = 0; done < count; ) {
    if (runs.taken === runs.count && !nextRun(runs)) return false;
    const some = <u32>min<u64>(runs.count - runs.taken, count - done);
    const value = runs.value;
    if (!runs.isPacked) for (let index = done; index < done + some; index++) setU32(out, index, value);
    else if (!unpack(runs, out + (done << 2), some)) return false;
    runs.taken += some;
    done += some;
  }
  return true;
}
