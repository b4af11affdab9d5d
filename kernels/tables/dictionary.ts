/*
 * Interns tokens as ids, from 1 up. An open-addressed table of 16-byte slots:
 *
 *   a short token:  | bytes 0-7     | bytes 8-10, length | id |
 *   a long token:   | its hash      | LONG               | id |
 *
 * A short token is compared whole in its slot; a long one is compared with its bytes. An empty slot has id 0.
 */
import { compareBytes } from '../core/bytes';
import { hashBytes, mix } from '../core/hash';
import { randomSeed } from '../core/host';
import { allocateZeroed, copyShort, release, setU32, spanEnd, spanStart, u32At } from '../core/memory';
import { createVector, Vector } from '../core/vector';

const SLOT_BYTES: usize = 16;
const TAIL_OFFSET: usize = 8;
const ID_OFFSET: usize = 12;
const MAX_SHORT_LENGTH: usize = 11;
const LONG: u32 = 0xff000000;
const INITIAL_SLOTS: usize = 1024;

/** Sixteen set bytes, then sixteen clear: a load at `16 - n` keeps the first n bytes of whatever it masks. */
const PREFIX_MASKS = memory.data<i64>([-1, -1, 0, 0]);

@unmanaged
export class Dictionary {
  slots: usize;
  /** Keeps an offset within the slots, and on a slot's first byte. */
  offsetMask: usize;
  size: u32;
  seed: u64;
  /** The tokens end to end. Token `id` lies between `offsets[id - 1]` and `offsets[id]`. */
  bytes: Vector;
  offsets: Vector;
  /** The ids that the dictionary's extractor found in the current batch. */
  extracted: Vector;

  tokenStart(id: u32): usize {
    return this.bytes.data + u32At(this.offsets.data, id - 1);
  }

  tokenLength(id: u32): usize {
    return u32At(this.offsets.data, id) - u32At(this.offsets.data, id - 1);
  }

  compare(left: u32, right: u32): i32 {
    return compareBytes(this.tokenStart(left), this.tokenLength(left), this.tokenStart(right), this.tokenLength(right));
  }

  intern(token: usize, length: usize): u32 {
    if (length > MAX_SHORT_LENGTH) return this.internLong(token, length);
    const masks = PREFIX_MASKS + 16 - length;
    const head = load<u64>(token) & load<u64>(masks);
    const tail = (load<u32>(token, TAIL_OFFSET) & load<u32>(masks, TAIL_OFFSET)) | ((<u32>length) << 24);
    let offset = this.home(head, tail);
    let id: u32;
    while (true) {
      const slot = this.slots + offset;
      id = load<u32>(slot, ID_OFFSET);
      if (id === 0) {
        id = this.insert(slot, head, tail, token, length);
        break;
      }
      if (((load<u64>(slot) ^ head) | <u64>(load<u32>(slot, TAIL_OFFSET) ^ tail)) === 0) break;
      offset = (offset + SLOT_BYTES) & this.offsetMask;
    }
    return id;
  }

  private internLong(token: usize, length: usize): u32 {
    const head = hashBytes(token, length, this.seed);
    let offset = this.home(head, LONG);
    while (true) {
      const slot = this.slots + offset;
      const id = load<u32>(slot, ID_OFFSET);
      if (id === 0) return this.insert(slot, head, LONG, token, length);
      if (load<u64>(slot) === head && compareBytes(token, length, this.tokenStart(id), this.tokenLength(id)) === 0) {
        return id;
      }
      offset = (offset + SLOT_BYTES) & this.offsetMask;
    }
  }

  private home(head: u64, tail: u32): usize {
    return <usize>(mix(head, this.seed * (tail | 1) + tail) >> 32) & this.offsetMask;
  }

  private insert(slot: usize, head: u64, tail: u32, token: usize, length: usize): u32 {
    const id = ++this.size;
    store<u64>(slot, head);
    store<u32>(slot, tail, TAIL_OFFSET);
    store<u32>(slot, id, ID_OFFSET);
    copyShort(this.bytes.reserve(length), token, length);
    this.bytes.length += length;
    this.offsets.push(<u32>this.bytes.length);
    if (id * SLOT_BYTES * 2 > this.offsetMask) this.grow();
    return id;
  }

  private grow(): void {
    const old = this.slots;
    const oldBytes = this.offsetMask + SLOT_BYTES;
    this.slots = allocateZeroed(oldBytes * 2);
    this.offsetMask = oldBytes * 2 - SLOT_BYTES;
    for (let slot = old; slot < old + oldBytes; slot += SLOT_BYTES) {
      if (load<u32>(slot, ID_OFFSET) === 0) continue;
      let offset = this.home(load<u64>(slot), load<u32>(slot, TAIL_OFFSET));
      while (load<u32>(this.slots + offset, ID_OFFSET) !== 0) offset = (offset + SLOT_BYTES) & this.offsetMask;
      v128.store(this.slots + offset, v128.load(slot));
    }
    release(old);
  }
}

export function createDictionary(): usize {
  const dictionary = changetype<Dictionary>(allocateZeroed(offsetof<Dictionary>()));
  dictionary.slots = allocateZeroed(INITIAL_SLOTS * SLOT_BYTES);
  dictionary.offsetMask = (INITIAL_SLOTS - 1) * SLOT_BYTES;
  dictionary.seed = mix(0, randomSeed()) | 1;
  dictionary.bytes = createVector();
  dictionary.offsets = createVector();
  dictionary.offsets.push(0);
  dictionary.extracted = createVector();
  return changetype<usize>(dictionary);
}

export function destroyDictionary(dictionaryPointer: usize): void {
  const dictionary = changetype<Dictionary>(dictionaryPointer);
  release(dictionary.slots);
  dictionary.bytes.destroy();
  dictionary.offsets.destroy();
  dictionary.extracted.destroy();
  release(dictionaryPointer);
}

export function dictionarySize(dictionary: usize): u32 {
  return changetype<Dictionary>(dictionary).size;
}

/** Fills `ids` with the id of each span, or 0 for an empty one. */
export function internSpans(dictionary: usize, spans: usize, count: u32, ids: usize): void {
  for (let index: u32 = 0; index < count; index++) {
    const start = spanStart(spans, index);
    const length = spanEnd(spans, index) - start;
    setU32(ids, index, length === 0 ? 0 : changetype<Dictionary>(dictionary).intern(start, length));
  }
}
