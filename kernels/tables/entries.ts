/*
 * A list of tuples that are spelled out, so that they mean the same on every worker and need no dictionary.
 *
 *   an entry:  | offset of its key: u32 | length of its key: u32 | sum: f64 |
 *   a key:     | length | token | length | token | ...
 *   a length:  one byte below ESCAPE, or | ESCAPE | u32 |
 */
import { byteAt } from '../core/bytes';
import { allocateZeroed, copyShort, release } from '../core/memory';
import { createVector, Vector } from '../core/vector';

export const ENTRY_BYTES: usize = 16;
export const ESCAPE: u32 = 0xff;
export const MAX_LENGTH_BYTES: usize = 5;

/** Returns the pointer after the length. */
export function writeLength(out: usize, length: usize): usize {
  if (length < ESCAPE) {
    store<u8>(out, length);
    return out + 1;
  }
  store<u8>(out, ESCAPE);
  store<u32>(out, length, 1);
  return out + MAX_LENGTH_BYTES;
}

export function lengthAt(pointer: usize): usize {
  return byteAt(pointer) < ESCAPE ? byteAt(pointer) : load<u32>(pointer, 1);
}

export function afterLength(pointer: usize): usize {
  return byteAt(pointer) < ESCAPE ? pointer + 1 : pointer + MAX_LENGTH_BYTES;
}

export function keyLength(entry: usize): usize {
  return load<usize>(entry, 4);
}

export function sumOf(entry: usize): f64 {
  return load<f64>(entry, 8);
}

export function setEntry(entry: usize, offset: usize, length: usize, sum: f64): void {
  store<usize>(entry, offset);
  store<usize>(entry, length, 4);
  store<f64>(entry, sum, 8);
}

@unmanaged
export class EntryList {
  keys: Vector;
  entries: Vector;

  get count(): u32 {
    return <u32>(this.entries.length / ENTRY_BYTES);
  }

  get end(): usize {
    return this.entries.data + this.entries.length;
  }

  at(index: u32): usize {
    return this.entries.data + index * ENTRY_BYTES;
  }

  keyOf(entry: usize): usize {
    return this.keys.data + load<usize>(entry);
  }

  /** Adds an entry whose key is what `keys` has gained since its length was `offset`. */
  endEntry(offset: usize, sum: f64): void {
    setEntry(this.entries.reserve(ENTRY_BYTES), offset, this.keys.length - offset, sum);
    this.entries.length += ENTRY_BYTES;
  }

  addCopy(list: EntryList, entry: usize): void {
    const offset = this.keys.length;
    copyShort(this.keys.reserve(keyLength(entry)), list.keyOf(entry), keyLength(entry));
    this.keys.length += keyLength(entry);
    this.endEntry(offset, sumOf(entry));
  }

  clear(): void {
    this.keys.length = 0;
    this.entries.length = 0;
  }
}

export function createEntryList(): usize {
  const list = changetype<EntryList>(allocateZeroed(offsetof<EntryList>()));
  list.keys = createVector();
  list.entries = createVector();
  return changetype<usize>(list);
}

export function destroyEntryList(list: usize): void {
  changetype<EntryList>(list).keys.destroy();
  changetype<EntryList>(list).entries.destroy();
  release(list);
}

export function entryCount(list: usize): u32 {
  return changetype<EntryList>(list).count;
}

/** Adds copies of one list's entries to another, and returns how many bytes that one then takes. */
export function appendEntries(toPointer: usize, fromPointer: usize): usize {
  const to = changetype<EntryList>(toPointer);
  const from = changetype<EntryList>(fromPointer);
  for (let entry = from.at(0); entry < from.end; entry += ENTRY_BYTES) to.addCopy(from, entry);
  return to.keys.length + to.entries.length;
}

/** Fills `sums` with the sum of each entry. */
export function copySums(listPointer: usize, sums: usize): void {
  const list = changetype<EntryList>(listPointer);
  for (let index: u32 = 0; index < list.count; index++) store<f64>(sums + (index << 3), sumOf(list.at(index)));
}
