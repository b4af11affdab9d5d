/*
 * Numbers distinct byte strings from 0. Unlike a `Dictionary`, it is made for the few strings of one key: it stays in the
 * cache, and is emptied in constant time. It is an open-addressed table.
 *
 *   a slot:  | the generation in which it was filled: u32 | the string's hash: u32 | its number: u32 | unused: u32 |
 */
import { compareBytes } from '../../core/bytes';
import { hashBytes } from '../../core/hash';
import { randomSeed } from '../../core/host';
import { allocateZeroed, release, u32At } from '../../core/memory';
import { createVector, Vector } from '../../core/vector';
import { appendBytes } from './operator';

const SLOT_BYTES: usize = 16;
const HASH_OFFSET: usize = 4;
const NUMBER_OFFSET: usize = 8;
const SMALL_BYTES: usize = 2048 * SLOT_BYTES;

@unmanaged
export class Numbering {
  size: u32;
  slots: usize;
  slotBytes: usize;
  generation: u32;
  seed: u64;
  /** The strings end to end. String `n` lies between `offsets[n]` and `offsets[n + 1]`. */
  bytes: Vector;
  offsets: Vector;

  startOf(number: u32): usize {
    return this.bytes.data + u32At(this.offsets.data, number);
  }

  endOf(number: u32): usize {
    return this.startOf(number + 1);
  }

  /** A new string gets the number that `size` had. */
  numberOf(start: usize, end: usize): u32 {
    const hash = <u32>(hashBytes(start, end - start, this.seed) >> 32);
    let offset = <usize>hash;
    for (; this.isFilled(this.slotAt(offset)); offset += SLOT_BYTES) {
      if (load<u32>(this.slotAt(offset), HASH_OFFSET) !== hash) continue;
      const number = load<u32>(this.slotAt(offset), NUMBER_OFFSET);
      const known = this.startOf(number);
      if (compareBytes(start, end - start, known, this.endOf(number) - known) === 0) return number;
    }
    const slot = this.slotAt(offset);
    store<u32>(slot, this.generation);
    store<u32>(slot, hash, HASH_OFFSET);
    store<u32>(slot, this.size, NUMBER_OFFSET);
    appendBytes(this.bytes, start, end);
    this.offsets.push(<u32>this.bytes.length);
    if (++this.size * SLOT_BYTES * 2 > this.slotBytes) this.resize(this.slotBytes * 2);
    return this.size - 1;
  }

  /** Numbers the string, and returns whether it is new. */
  add(start: usize, end: usize): bool {
    const size = this.size;
    return this.numberOf(start, end) === size;
  }

  clear(): void {
    this.generation++;
    this.size = this.bytes.length = this.offsets.length = 0;
    this.offsets.push(0);
    if (this.slotBytes !== SMALL_BYTES) this.resize(SMALL_BYTES);
  }

  private slotAt(offset: usize): usize {
    return this.slots + (offset & (this.slotBytes - SLOT_BYTES));
  }

  private isFilled(slot: usize): bool {
    return load<u32>(slot) === this.generation;
  }

  private resize(slotBytes: usize): void {
    const old = this.slots;
    const oldEnd = this.size === 0 ? old : old + this.slotBytes;
    this.slots = allocateZeroed(slotBytes);
    this.slotBytes = slotBytes;
    for (let slot = old; slot < oldEnd; slot += SLOT_BYTES) {
      if (!this.isFilled(slot)) continue;
      let offset = load<usize>(slot, HASH_OFFSET);
      while (this.isFilled(this.slotAt(offset))) offset += SLOT_BYTES;
      v128.store(this.slotAt(offset), v128.load(slot));
    }
    release(old);
  }
}

export function createNumbering(): Numbering {
  const numbering = changetype<Numbering>(allocateZeroed(offsetof<Numbering>()));
  numbering.seed = randomSeed();
  numbering.bytes = createVector();
  numbering.offsets = createVector();
  numbering.clear();
  return numbering;
}
