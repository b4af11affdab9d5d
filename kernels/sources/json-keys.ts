// The keys that a scan looks for. `src/sources/formats/json/scanner.ts` lays them out, and has the same hash.
import { byteAt, compareBytes, QUOTE } from '../core/bytes';
import { u32At } from '../core/memory';
import { FAILED, readString, skipColon, textEnd, textStart } from './json-values';

const TABLE_SIZE: u32 = 128;

@unmanaged
export class KeyNode {
  key: usize;
  keyLength: usize;
  /** A hash table of the keys that are wanted inside this key's value, or 0. */
  children: usize;
  /** The next key with the same hash, or 0. */
  next: usize;
  /** For a path, its column of spans, or 0. In a tree, the key's number. */
  target: usize;
  /** Whether a line that has this key is a post. */
  isMark: u32;
}

function lookUp(table: usize, key: usize, length: usize): usize {
  const hash = length === 0 ? 0 : <u32>length + 7 * byteAt(key) + 29 * byteAt(key + length - 1);
  let child: usize = u32At(table, hash & (TABLE_SIZE - 1));
  while (child !== 0) {
    const node = changetype<KeyNode>(child);
    const wanted = node.key;
    if (node.keyLength === length && inline.always(compareBytes(wanted, length, key, length)) === 0) break;
    child = node.next;
  }
  return child;
}

/** The node of the key that `readKey` read last, or 0 if it is not wanted. */
export let foundKey: usize = 0;

/** Reads a key and its colon, and returns the start of its value. An unescaped copy may be written to `room`. */
export function readKey(start: usize, table: usize, room: usize): usize {
  if (byteAt(start) !== QUOTE) return FAILED;
  const end = inline.always(readString(start, room, true));
  if (end === FAILED) return FAILED;
  foundKey = inline.always(lookUp(table, textStart, textEnd - textStart));
  return inline.always(skipColon(end));
}
