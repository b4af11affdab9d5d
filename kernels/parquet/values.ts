// Finds the values in a page. Whatever its type, a value is a span of its bytes, and a null is the span from 0 to 0.
import { SPAN_BYTES, setSpan, u32At } from '../core/memory';

const LENGTH_BYTES: usize = 4;

/** Finds up to `count` values that each follow their length, and returns how many of them end by `end`. */
export function findPlainValues(start: usize, end: usize, spans: usize, count: u32): u32 {
  for (let index: u32 = 0; index < count; index++) {
    if (end - start < LENGTH_BYTES) return index;
    const length = load<usize>(start);
    start += LENGTH_BYTES;
    if (length > end - start) return index;
    setSpan(spans, index, start, start + length);
    start += length;
  }
  return count;
}

/** Like `findPlainValues`, for values whose lengths are listed apart. */
export function findMeasuredValues(start: usize, end: usize, spans: usize, count: u32, lengths: usize): u32 {
  for (let index: u32 = 0; index < count; index++) {
    const length = <usize>u32At(lengths, index);
    if (length > end - start) return index;
    setSpan(spans, index, start, start + length);
    start += length;
  }
  return count;
}

/** Like `findPlainValues`, for values of one width, which is not 0. */
export function findFixedValues(start: usize, end: usize, spans: usize, count: u32, width: usize): u32 {
  const found = min(count, <u32>((end - start) / width));
  for (let index: u32 = 0; index < found; index++, start += width) setSpan(spans, index, start, start + width);
  return found;
}

/** Returns false if an index lies outside the dictionary, which is `size` spans. */
export function findIndexedValues(dictionary: usize, size: u32, spans: usize, count: u32, indices: usize): bool {
  for (let index: u32 = 0; index < count; index++) {
    const entry = u32At(indices, index);
    if (entry >= size) return false;
    store<u64>(spans + index * SPAN_BYTES, load<u64>(dictionary + entry * SPAN_BYTES));
  }
  return true;
}

/** Undoes BYTE_STREAM_SPLIT, which stores the first bytes of all values, then the second bytes, and so on. */
export function joinStreams(streams: usize, count: usize, width: usize, out: usize): void {
  for (let byte: usize = 0; byte < width && count > 0; byte++) {
    for (let index: usize = 0; index < count; index++) store<u8>(out + index * width + byte, load<u8>(streams++));
  }
}

/** How many definition levels are the maximum, which means that there is a value. It is -1 if one is higher. */
export function countPresent(levels: usize, count: u32, maxLevel: u32): i32 {
  let present = 0;
  for (let index: u32 = 0; index < count; index++) {
    const level = u32At(levels, index);
    if (level > maxLevel) return -1;
    present += <i32>(level === maxLevel);
  }
  return present;
}

/** Moves the first `present` spans to the places of their levels, and puts nulls between them. */
export function spreadValues(spans: usize, present: u32, levels: usize, count: u32, maxLevel: u32): void {
  while (count > present) {
    count--;
    const span = u32At(levels, count) === maxLevel ? load<u64>(spans + --present * SPAN_BYTES) : 0;
    store<u64>(spans + count * SPAN_BYTES, span);
  }
}
