/*
 * Interns tokens as ids, from 1 up. An open-addressed table of 16-byte slots, each a key and an id:
 *
 *                   | head: u64     | tail: u32                | id: u32 |
 *   a short token:  | bytes 0 to 7  | length, bytes 8 to 10    |             missing bytes are zeros
 *   a long token:   | its hash      | LONG_TAIL                |
 *
 * A short token is compared whole in its slot; a long one is compared with its bytes. An empty slot is all zeros.
 */
import { byteAt, compareBytes } from '../core/bytes';
import { hashBytes, mix } from '../core/hash';
import { randomSeed } from '../core/host';
import {
  allocateZeroed,
  copyShort,
  release,
  SPAN_BYTES,
  setSpan,
  setU32,
  spanEnd,
  spanStart,
  u32At,
} from '../core/memory';
import { createVector, Vector } from '../core/vector';

const SLOT_BYTES: usize = 16;
const TAIL_OFFSET: usize = 8;
const ID_OFFSET: usize = 12;
const MAX_SHORT_LENGTH: usize = 11;
const LONG_TAIL: u32 = 0xff;
const INITIAL_SLOTS: usize = 1024;
/** A table below this size grows fourfold, which saves most of the moves. A larger one doubles, which saves memory. */
const SMALL_TABLE_BYTES: usize = 1 << 20;

/** 16 set bytes, then 16 clear: a load at `16 - n` keeps the first n bytes of whatever it masks. */
const PREFIX_MASKS = memory.data<i64>([-1, -1, 0, 0]);

/** `internAll` takes this many tokens at a time. Their keys are laid out as slots, with a hash in place of the id. */
const ROUND_LENGTH: u32 = 128;
const KEYS = memory.data(<i32>(ROUND_LENGTH * SLOT_BYTES), 16);
const MISSED = memory.data(<i32>(ROUND_LENGTH << 2), 16);

function hashKey(head: u64, tail: u32, seed: u64): usize {
  return <usize>(mix(head, (<u64>tail + 1) * seed) >> 32);
}

function writeKey(key: usize, token: usize, length: usize, seed: u64): void {
  let head: u64;
  let tail = LONG_TAIL;
  if (length > MAX_SHORT_LENGTH) head = hashBytes(token, length, seed);
  else {
    const masks = PREFIX_MASKS + 16 - length;
    head = load<u64>(token) & load<u64>(masks);
    tail = ((load<u32>(token, TAIL_OFFSET) & load<u32>(masks, TAIL_OFFSET)) << 8) | <u32>length;
  }
  store<u64>(key, head);
  store<u32>(key, tail, TAIL_OFFSET);
  store<usize>(key, hashKey(head, tail, seed), ID_OFFSET);
}

function keysEqual(left: usize, right: usize): bool {
  const tails = load<u32>(left, TAIL_OFFSET) ^ load<u32>(right, TAIL_OFFSET);
  return ((load<u64>(left) ^ load<u64>(right)) | <u64>tails) === 0;
}

function isLong(key: usize): bool {
  return load<u32>(key, TAIL_OFFSET) === LONG_TAIL;
}

@unmanaged
export class Dictionary {
  slots: usize;
  /** Masks an offset so that it lies within the table and at the start of a slot. */
  offsetMask: usize;
  size: u32;
  /**
   * WebAssembly has no prefetch instruction, so bytes are loaded and the result stored here, which keeps the loads from
   * being optimised away.
   */
  prefetched: u32;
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
    writeKey(KEYS, token, length, this.seed);
    return this.find(KEYS, token, length);
  }

  /**
   * Writes the id of each span to `ids`. It is much faster than calling `intern` for each, because the loops that meet
   * cache misses are short, so that many misses overlap.
   */
  internAll(spans: usize, count: u32, ids: usize): void {
    const seed = this.seed;
    for (; count > 0; spans += ROUND_LENGTH * SPAN_BYTES, ids += ROUND_LENGTH << 2) {
      const length = min(count, ROUND_LENGTH);
      count -= length;
      for (let index: u32 = 0; index < length; index++) {
        const start = spanStart(spans, index);
        inline.always(writeKey(KEYS + index * SLOT_BYTES, start, spanEnd(spans, index) - start, seed));
      }
      this.prefetchSlots(length);
      const missed = this.findInFirstSlots(length, ids);
      this.prefetchTokens(missed, ids);
      for (let place: u32 = 0; place < missed; place++) {
        const index = u32At(MISSED, place);
        const start = spanStart(spans, index);
        const id = inline.always(this.find(KEYS + index * SLOT_BYTES, start, spanEnd(spans, index) - start));
        setU32(ids, index, id);
      }
    }
  }

  private prefetchSlots(count: u32): void {
    const slots = this.slots;
    const offsetMask = this.offsetMask;
    let prefetched: u32 = 0;
    for (let key = KEYS, end = KEYS + count * SLOT_BYTES; key < end; key += SLOT_BYTES) {
      prefetched ^= load<u32>(slots + (load<usize>(key, ID_OFFSET) & offsetMask));
    }
    this.prefetched = prefetched;
  }

  /**
   * Without a branch, writes the id of each key that lies in the first slot tried, or 0. Lists in `MISSED` the others,
   * and the long tokens, whose bytes are still to be compared. Returns how many it has listed.
   */
  private findInFirstSlots(count: u32, ids: usize): u32 {
    const slots = this.slots;
    const offsetMask = this.offsetMask;
    let missed: u32 = 0;
    for (let index: u32 = 0, key = KEYS; index < count; index++, key += SLOT_BYTES) {
      const slot = slots + (load<usize>(key, ID_OFFSET) & offsetMask);
      const id = load<u32>(slot, ID_OFFSET) & -(<u32>keysEqual(slot, key));
      setU32(ids, index, id);
      setU32(MISSED, missed, index);
      missed += <u32>(id === 0) | <u32>isLong(key);
    }
    return missed;
  }

  private prefetchTokens(missed: u32, ids: usize): void {
    const offsets = this.offsets.data;
    const bytes = this.bytes.data;
    let prefetched: u32 = 0;
    for (let place: u32 = 0; place < missed; place++) {
      const id = u32At(ids, u32At(MISSED, place));
      prefetched ^= byteAt(bytes + u32At(offsets, id - <u32>(id !== 0)));
    }
    this.prefetched = prefetched;
  }

  private find(key: usize, token: usize, length: usize): u32 {
    let offset = load<usize>(key, ID_OFFSET) & this.offsetMask;
    while (true) {
      const id = load<u32>(this.slots + offset, ID_OFFSET);
      if (id === 0) break;
      if (keysEqual(this.slots + offset, key) && (!isLong(key) || this.spells(id, token, length))) return id;
      offset = (offset + SLOT_BYTES) & this.offsetMask;
    }
    const id = ++this.size;
    store<u64>(this.slots + offset, load<u64>(key));
    store<u32>(this.slots + offset, load<u32>(key, TAIL_OFFSET), TAIL_OFFSET);
    store<u32>(this.slots + offset, id, ID_OFFSET);
    const bytes = this.bytes;
    copyShort(bytes.reserve(length), token, length);
    bytes.length += length;
    this.offsets.push(<u32>bytes.length);
    if (id * SLOT_BYTES > this.offsetMask >> 1) this.grow();
    return id;
  }

  private spells(id: u32, token: usize, length: usize): bool {
    return compareBytes(token, length, this.tokenStart(id), this.tokenLength(id)) === 0;
  }

  private grow(): void {
    const old = this.slots;
    const oldBytes = this.offsetMask + SLOT_BYTES;
    const bytes = oldBytes * (oldBytes < SMALL_TABLE_BYTES ? 4 : 2);
    this.slots = allocateZeroed(bytes);
    this.offsetMask = bytes - SLOT_BYTES;
    for (let slot = old; slot < old + oldBytes; slot += SLOT_BYTES) {
      if (load<u32>(slot, ID_OFFSET) !== 0) this.move(slot);
    }
    release(old);
  }

  /** Of two tokens that want one slot, the earlier gets it, because it is usually the more common. */
  private move(from: usize): void {
    let offset = hashKey(load<u64>(from), load<u32>(from, TAIL_OFFSET), this.seed) & this.offsetMask;
    let moving = v128.load(from);
    for (; load<u32>(this.slots + offset, ID_OFFSET) !== 0; offset = (offset + SLOT_BYTES) & this.offsetMask) {
      const resident = v128.load(this.slots + offset);
      if (<u32>i32x4.extract_lane(resident, 3) < <u32>i32x4.extract_lane(moving, 3)) continue;
      v128.store(this.slots + offset, moving);
      moving = resident;
    }
    v128.store(this.slots + offset, moving);
  }
}

export function createDictionary(): usize {
  return createDictionaryFor(0);
}

/** The table starts large enough for `expectedSize` tokens. */
export function createDictionaryFor(expectedSize: u32): usize {
  const slotCount = max<usize>(INITIAL_SLOTS, 1 << (33 - clz(expectedSize)));
  const dictionary = changetype<Dictionary>(allocateZeroed(offsetof<Dictionary>()));
  dictionary.slots = allocateZeroed(slotCount * SLOT_BYTES);
  dictionary.offsetMask = (slotCount - 1) * SLOT_BYTES;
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

export function internSpans(dictionary: usize, spans: usize, count: u32, ids: usize): void {
  changetype<Dictionary>(dictionary).internAll(spans, count, ids);
}

/** Fills `spans` with the bytes of each id. They last until the next token is interned. */
export function spellTokens(dictionaryPointer: usize, ids: usize, count: u32, spans: usize): void {
  const dictionary = changetype<Dictionary>(dictionaryPointer);
  for (let index: u32 = 0; index < count; index++) {
    const start = dictionary.tokenStart(u32At(ids, index));
    setSpan(spans, index, start, start + dictionary.tokenLength(u32At(ids, index)));
  }
}
