/*
 * A tuple list is the form in which JavaScript reads entries, in `src/operators/tables/tuples.ts`.
 *
 *   | total bytes | entry count | token count | arity |      four u32
 *   | sums: f64 × entries | ids: u32 × arity × entries |     ids count from 0 within this list
 *   | token ends: u32 × tokens | token bytes |
 */
import { compareBytes } from '../core/bytes';
import { allocate, copyShort, release, setU32, u32At } from '../core/memory';
import { afterLength, EntryList, keyLength, lengthAt, sumOf } from './entries';

const HEADER_BYTES: usize = 16;
/** A list ends early once its keys take this many bytes. */
const MAX_KEY_BYTES: usize = 1 << 22;

function arityOf(list: EntryList, entry: usize): u32 {
  let arity: u32 = 0;
  const end = list.keyOf(entry) + keyLength(entry);
  for (let token = list.keyOf(entry); token < end; token = afterLength(token) + lengthAt(token)) arity++;
  return arity;
}

/**
 * Returns a new tuple list of the entries from `first` on: at least one, and at most `maxCount`. A token that repeats the
 * one above it is stored once.
 */
export function encodeTupleList(listPointer: usize, first: u32, maxCount: u32): usize {
  const list = changetype<EntryList>(listPointer);
  const arity = arityOf(list, list.at(first));
  let count: u32 = 0;
  let keyBytes: usize = 0;
  while (count < min(maxCount, list.count - first) && keyBytes < MAX_KEY_BYTES) {
    keyBytes += keyLength(list.at(first + count++));
  }
  const cells = count * arity;
  const tupleList = allocate(HEADER_BYTES + (count << 3) + (cells << 3) + keyBytes);
  const ids = tupleList + HEADER_BYTES + (count << 3);
  const ends = ids + (cells << 2);
  const bytes = allocate(keyBytes);

  let tokens: u32 = 0;
  let byteCount: usize = 0;
  for (let index: u32 = 0, cell: u32 = 0; index < count; index++) {
    store<f64>(tupleList + HEADER_BYTES + (index << 3), sumOf(list.at(first + index)));
    let token = list.keyOf(list.at(first + index));
    let above = index === 0 ? token : list.keyOf(list.at(first + index - 1));
    for (let column: u32 = 0; column < arity; column++, cell++) {
      const length = lengthAt(token);
      if (index > 0 && compareBytes(afterLength(token), length, afterLength(above), lengthAt(above)) === 0) {
        setU32(ids, cell, u32At(ids, cell - arity));
      } else {
        copyShort(bytes + byteCount, afterLength(token), length);
        byteCount += length;
        setU32(ends, tokens, <u32>byteCount);
        setU32(ids, cell, tokens++);
      }
      token = afterLength(token) + length;
      above = afterLength(above) + lengthAt(above);
    }
  }
  memory.copy(ends + (tokens << 2), bytes, byteCount);
  release(bytes);

  setU32(tupleList, 0, <u32>(ends + (tokens << 2) + byteCount - tupleList));
  setU32(tupleList, 1, count);
  setU32(tupleList, 2, tokens);
  setU32(tupleList, 3, arity);
  return tupleList;
}
