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
import { allocateZeroed, copyShort, release, setSpan, setU32, spanEnd, spanStart, u32At } from '../core/memory';
import { createVector, Vector } from '../core/vector';

const SLOT_BYTES: usize = 16;
const TAIL_OFFSET: usize = 8;
const ID_OFFSET: usize = 12;
const MAX_SHORT_LENGTH: usize = 11;
const LONG_TAIL: u32 = 0xff;
const INITIAL_SLOTS: usize = 1024;
/** A table below this size grows fourfold, which saves most of the moves. A larger one doubles, which saves memory. */
const SMALL_TABLE_BYTES: usize = 1 << 21;

/** 16 set bytes, then 16 clear: a load at `16 - n` keeps the first n bytes of whatever it masks. */
const PREFIX_MASKS = memory.data<i64>([-1, -1, 0, 0]);

/** How many tokens `internAll` looks up before it turns to those that it missed. */
const ROUND_LENGTH: u32 = 256;
const MISSED = memory.data(<i32>(ROUND_LENGTH << 2), 16);
const HEADS = memory.data(<i32>(ROUND_LENGTH << 3), 16);

function shortHead(token: usize, length: usize): u64 {
  return load<u64>(token) & load<u64>(PREFIX_MASKS + 16 - length);
}

function shortTail(token: usize, length: usize): u32 {
  const bytes = load<u32>(token, TAIL_OFFSET) & load<u32>(PREFIX_MASKS + 16 - length, TAIL_OFFSET);
  return (bytes << 8) | <u32>length;
}

function hashKey(head: u64, tail: u32, seed: u64): usize {
  return <usize>(mix(head, (<u64>tail + 1) * seed) >> 32);
}

function holdsKey(slot: usize, head: u64, tail: u32): bool {
  return ((load<u64>(slot) ^ head) | <u64>(load<u32>(slot, TAIL_OFFSET) ^ tail)) === 0;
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
    return this.find(token, length, this.headOf(token, length));
  }

  private headOf(token: usize, length: usize): u64 {
    return length > MAX_SHORT_LENGTH ? hashBytes(token, length, this.seed) : shortHead(token, length);
  }

  private find(token: usize, length: usize, head: u64): u32 {
    const isLong = length > MAX_SHORT_LENGTH;
    const tail = isLong ? LONG_TAIL : shortTail(token, length);
    let offset = hashKey(head, tail, this.seed) & this.offsetMask;
    while (true) {
      const slot = this.slots + offset;
      const id = load<u32>(slot, ID_OFFSET);
      if (id === 0) break;
      if (holdsKey(slot, head, tail) && (!isLong || this.spells(id, token, length))) return id;
      offset = (offset + SLOT_BYTES) & this.offsetMask;
    }
    const id = ++this.size;
    store<u64>(this.slots + offset, head);
    store<u32>(this.slots + offset, tail, TAIL_OFFSET);
    store<u32>(this.slots + offset, id, ID_OFFSET);
    const bytes = this.bytes;
    copyShort(bytes.reserve(length), token, length);
    bytes.length += length;
    this.offsets.push(<u32>bytes.length);
    if (id * SLOT_BYTES > this.offsetMask >> 1) this.grow();
    return id;
  }

  /** Writes the id of each span to `ids`. It is much faster than calling `intern` for each. */
  internAll(spans: usize, count: u32, ids: usize): void {
    for (let first: u32 = 0; first < count; first += ROUND_LENGTH) {
      const missedEnd = inline.always(this.findInFirstSlots(spans, first, min(first + ROUND_LENGTH, count), ids));
      inline.always(this.findHeads(spans, missedEnd));
      for (let missed = MISSED, head = HEADS; missed < missedEnd; missed += 4, head += 8) {
        const index = load<u32>(missed);
        const start = spanStart(spans, index);
        setU32(ids, index, inline.always(this.find(start, spanEnd(spans, index) - start, load<u64>(head))));
      }
    }
  }

  /**
   * Finds the short tokens that lie in the first slot tried, lists the indexes of the others in `MISSED`, and returns
   * that list's end. The loop has no branch, so its cache misses overlap.
   */
  private findInFirstSlots(spans: usize, first: u32, end: u32, ids: usize): usize {
    const slots = this.slots;
    const offsetMask = this.offsetMask;
    const seed = this.seed;
    let missed = MISSED;
    for (let index = first; index < end; index++) {
      const token = spanStart(spans, index);
      // A long token gets a length that no slot has.
      const length = min(spanEnd(spans, index) - token, MAX_SHORT_LENGTH + 1);
      const head = shortHead(token, length);
      const tail = shortTail(token, length);
      const slot = slots + (hashKey(head, tail, seed) & offsetMask);
      const id = load<u32>(slot, ID_OFFSET) & -(<u32>holdsKey(slot, head, tail));
      setU32(ids, index, id);
      store<u32>(missed, index);
      missed += (<usize>(id === 0)) << 2;
    }
    return missed;
  }

  /** Fills `HEADS` for the missed tokens, and prefetches what a long one will be compared with. */
  private findHeads(spans: usize, missedEnd: usize): void {
    let prefetched: u32 = 0;
    for (let missed = MISSED, out = HEADS; missed < missedEnd; missed += 4, out += 8) {
      const token = spanStart(spans, load<u32>(missed));
      const length = spanEnd(spans, load<u32>(missed)) - token;
      const head = this.headOf(token, length);
      store<u64>(out, head);
      if (length <= MAX_SHORT_LENGTH) continue;
      const id = load<u32>(this.slots + (hashKey(head, LONG_TAIL, this.seed) & this.offsetMask), ID_OFFSET);
      prefetched ^= byteAt(this.tokenStart(id + <u32>(id === 0)));
    }
    this.prefetched = prefetched;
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
