/*
 * Tallies tuples of token ids. A slot:
 *
 *   | key: u32 × arity, padded with zero to 8 bytes | sum: f64 |      an empty slot is all zeros
 *
 * The slots are spread over shards by the first bits of the key's hash. An addition first waits in its shard's backlog,
 * as a key and, unless the table only counts, a weight. A backlog is about as long as its shard, so a shard is brought
 * into the cache once for many additions. Shards grow one by one, so growth never holds two copies of the whole table.
 * A table that only lists its additions uses no shards, and leaves the adding up to the merge.
 */
import { compareBytes } from '../core/bytes';
import { hashBytes, mix } from '../core/hash';
import { randomSeed } from '../core/host';
import { allocate, allocateZeroed, release } from '../core/memory';
import { createVector, Vector } from '../core/vector';

/** What a table keeps for a tuple. `src/operators/tables/tuple-table.ts` has the same list. */
export enum Tally {
  COUNT,
  SUM,
  LEAST,
}

const SHARD_BITS: u64 = 8;
export const SHARDS: u32 = 1 << (<u32>SHARD_BITS);
const INITIAL_SLOTS: u32 = 16;
/** A shard with fewer slots than this grows fourfold, which saves most of the moves. A larger one doubles. */
const SMALL_SHARD_SLOTS: u32 = 1024;
const QUEUE_LENGTH: u32 = 128;
/** The key of one or two ids, which is the common case and has loops of its own. */
const NARROW: usize = 8;
const CACHE_LINE: usize = 64;

@unmanaged
export class Shard {
  backlogEnd: usize;
  backlogLimit: usize;
  backlog: usize;
  slots: usize;
  indexMask: u32;
  size: u32;
}

function hashKey(key: usize, keyBytes: usize, seed: u64): u64 {
  return keyBytes === NARROW ? mix(seed, load<u64>(key)) : hashBytes(key, keyBytes, seed);
}

function keysEqual(left: usize, right: usize, keyBytes: usize): bool {
  if (keyBytes === NARROW) return load<u64>(left) === load<u64>(right);
  return compareBytes(left, keyBytes, right, keyBytes) === 0;
}

function copyWords(to: usize, from: usize, bytes: usize): void {
  store<u64>(to, load<u64>(from));
  for (let offset: usize = 8; offset < bytes; offset += 8) store<u64>(to + offset, load<u64>(from + offset));
}

function homeIndex(hash: u64, indexMask: u32): u32 {
  return <u32>(hash >> (32 - SHARD_BITS)) & indexMask;
}

@unmanaged
export class TupleTable {
  arity: u32;
  tally: Tally;
  keyBytes: usize;
  /** The size of an addition in a backlog. */
  additionBytes: usize;
  shards: usize;
  /** Additions, laid out as slots, whose ids the caller writes one by one. */
  queue: usize;
  queued: u32;
  onlyLists: bool;
  /** The additions of a table that only lists them, laid out as slots. */
  listed: Vector;
  /** The counts of tuples of one id, as an f64 for each id from 0 up. These need no hashing. */
  singles: Vector;
  /** How many tuples the shards and `singles` hold, and how many additions made them. */
  size: u32;
  additions: f64;
  /** Where `takeTuples` goes on: the index of a shard, then `listed`, then `singles`, and an offset in that. */
  nextPart: u32;
  nextOffset: usize;
  /**
   * WebAssembly has no prefetch instruction, so slots are loaded and the result stored here, which keeps the loads from
   * being optimised away.
   */
  prefetched: u32;
  seed: u64;

  get slotBytes(): usize {
    return this.keyBytes + 8;
  }

  shard(index: u32): Shard {
    return changetype<Shard>(this.shards + index * offsetof<Shard>());
  }

  /** Queues an addition and returns where the caller must write its ids. */
  enqueue(weight: f64): usize {
    if (this.queued === QUEUE_LENGTH) this.emptyQueue();
    const addition = this.queue + this.queued++ * this.slotBytes;
    store<f64>(addition + this.keyBytes, weight);
    return addition;
  }

  /** Counts each id with the next: bigrams are common enough to have their own loop. */
  countNeighbours(ids: usize, count: u32): void {
    const seed = this.seed;
    const end = ids + (count << 2);
    if (this.onlyLists) {
      for (let slot = this.list(count); ids < end; ids += 4, slot += NARROW + 8) {
        store<u64>(slot, load<u64>(ids));
        store<f64>(slot, 1, NARROW);
      }
    }
    for (; ids < end; ids += 4) {
      inline.always(this.addToBacklog(ids, NARROW, NARROW, seed));
    }
  }

  countSingles(ids: usize, count: u32): void {
    let size = this.size;
    for (const end = ids + (count << 2); ids < end; ids += 4) {
      const offset = (<usize>load<u32>(ids)) << 3;
      if (offset >= this.singles.length) this.extendSingles(offset);
      const sum = load<f64>(this.singles.data + offset);
      store<f64>(this.singles.data + offset, sum + 1);
      size += <u32>(sum === 0);
    }
    this.size = size;
    this.additions += count;
  }

  /** Completes the additions that still wait. */
  settle(): void {
    this.emptyQueue();
    for (let index: u32 = 0; index < SHARDS; index++) this.emptyBacklog(this.shard(index));
  }

  allocateSlots(shard: Shard, count: u32): void {
    shard.slots = allocateZeroed(count * this.slotBytes);
    shard.indexMask = count - 1;
  }

  allocateBacklog(shard: Shard): void {
    const bytes = this.backlogBytes(shard);
    shard.backlog = shard.backlogEnd = allocate(bytes);
    shard.backlogLimit = shard.backlog + bytes;
  }

  private backlogBytes(shard: Shard): usize {
    return ((shard.indexMask + 1) >> 1) * this.additionBytes;
  }

  private extendSingles(offset: usize): void {
    const extra = offset + 4096 - this.singles.length;
    memory.fill(this.singles.reserve(extra), 0, extra);
    this.singles.length += extra;
  }

  /** Returns the place for `count` more listed additions. */
  private list(count: u32): usize {
    const slots = this.listed.reserve(count * this.slotBytes);
    this.listed.length += count * this.slotBytes;
    this.additions += count;
    return slots;
  }

  private emptyQueue(): void {
    if (this.onlyLists) {
      memory.copy(this.list(this.queued), this.queue, this.queued * this.slotBytes);
      this.queued = 0;
    }
    const end = this.queue + this.queued * this.slotBytes;
    const keyBytes = this.keyBytes;
    const additionBytes = this.additionBytes;
    const seed = this.seed;
    for (let addition = this.queue; addition < end; addition += this.slotBytes) {
      inline.always(this.addToBacklog(addition, keyBytes, additionBytes, seed));
    }
    this.queued = 0;
  }

  private addToBacklog(addition: usize, keyBytes: usize, additionBytes: usize, seed: u64): void {
    const shard = this.shard(<u32>(hashKey(addition, keyBytes, seed) >> (64 - SHARD_BITS)));
    const place = shard.backlogEnd;
    copyWords(place, addition, additionBytes);
    shard.backlogEnd = place + additionBytes;
    if (place + additionBytes === shard.backlogLimit) this.emptyBacklog(shard);
  }

  private emptyBacklog(shard: Shard): void {
    if (shard.backlogEnd === shard.backlog) return;
    const sizeBefore = shard.size;
    this.additions += (shard.backlogEnd - shard.backlog) / this.additionBytes;
    this.prefetch(shard);
    if (this.additionBytes === NARROW) {
      this.countInFirstSlots(shard);
      inline.always(this.addBacklog(shard, NARROW, Tally.COUNT));
    } else this.addBacklog(shard, this.keyBytes, this.tally);
    this.size += shard.size - sizeBefore;
    shard.backlogEnd = shard.backlog;
    if (shard.backlogLimit - shard.backlog === this.backlogBytes(shard)) return;
    release(shard.backlog);
    this.allocateBacklog(shard);
  }

  /** Memory is read several times faster in order than at random. */
  private prefetch(shard: Shard): void {
    const end = shard.slots + (shard.indexMask + 1) * this.slotBytes;
    let prefetched: u32 = 0;
    for (let line = shard.slots; line < end; line += CACHE_LINE) prefetched ^= load<u32>(line);
    this.prefetched = prefetched;
  }

  /** Counts the narrow keys that lie in the first slot tried, without a branch, and leaves the others in the backlog. */
  private countInFirstSlots(shard: Shard): void {
    const slots = shard.slots;
    const indexMask = shard.indexMask;
    const seed = this.seed;
    let missed = shard.backlog;
    for (let addition = shard.backlog, end = shard.backlogEnd; addition < end; addition += NARROW) {
      const key = load<u64>(addition);
      const slot = slots + (homeIndex(mix(seed, key), indexMask) << 4);
      const isThere = <u32>(load<u64>(slot) === key);
      store<f64>(slot, load<f64>(slot, NARROW) + <f64>(<i32>isThere), NARROW);
      store<u64>(missed, key);
      missed += (isThere ^ 1) << 3;
    }
    shard.backlogEnd = missed;
  }

  private addBacklog(shard: Shard, keyBytes: usize, tally: Tally): void {
    const additionBytes = tally === Tally.COUNT ? keyBytes : keyBytes + 8;
    const seed = this.seed;
    for (let addition = shard.backlog, end = shard.backlogEnd; addition < end; addition += additionBytes) {
      const weight = tally === Tally.COUNT ? 1 : load<f64>(addition + keyBytes);
      let index = homeIndex(hashKey(addition, keyBytes, seed), shard.indexMask);
      for (; ; index = (index + 1) & shard.indexMask) {
        const slot = shard.slots + index * (keyBytes + 8);
        if (load<u32>(slot) === 0) {
          copyWords(slot, addition, keyBytes);
          store<f64>(slot + keyBytes, weight);
          if (++shard.size > (shard.indexMask >> 3) * 5) this.grow(shard);
          break;
        }
        if (keysEqual(slot, addition, keyBytes)) {
          const held = load<f64>(slot + keyBytes);
          store<f64>(slot + keyBytes, tally === Tally.LEAST ? min(held, weight) : held + weight);
          break;
        }
      }
    }
  }

  private grow(shard: Shard): void {
    const old = shard.slots;
    const oldCount = shard.indexMask + 1;
    this.allocateSlots(shard, oldCount * (oldCount < SMALL_SHARD_SLOTS ? 4 : 2));
    if (this.keyBytes === NARROW) inline.always(this.moveSlots(shard, old, oldCount, NARROW));
    else this.moveSlots(shard, old, oldCount, this.keyBytes);
    release(old);
  }

  private moveSlots(shard: Shard, old: usize, count: u32, keyBytes: usize): void {
    const slotBytes = keyBytes + 8;
    const slots = shard.slots;
    const indexMask = shard.indexMask;
    for (let slot = old, end = old + count * slotBytes; slot < end; slot += slotBytes) {
      if (load<u32>(slot) === 0) continue;
      let index = homeIndex(hashKey(slot, keyBytes, this.seed), indexMask);
      while (load<u32>(slots + index * slotBytes) !== 0) index = (index + 1) & indexMask;
      if (keyBytes === NARROW) v128.store(slots + index * slotBytes, v128.load(slot));
      else copyWords(slots + index * slotBytes, slot, slotBytes);
    }
  }
}

export function createTupleTable(arity: u32, tally: Tally, onlyLists: bool): usize {
  const table = changetype<TupleTable>(allocateZeroed(offsetof<TupleTable>()));
  table.arity = arity;
  table.tally = tally;
  table.keyBytes = ((arity + 1) >> 1) << 3;
  table.additionBytes = tally === Tally.COUNT ? table.keyBytes : table.slotBytes;
  table.shards = allocateZeroed(SHARDS * offsetof<Shard>());
  table.queue = allocateZeroed(QUEUE_LENGTH * table.slotBytes);
  table.onlyLists = onlyLists;
  table.listed = createVector();
  table.singles = createVector();
  table.seed = mix(0, randomSeed());
  if (onlyLists) table.nextPart = SHARDS;
  for (let index: u32 = 0; index < SHARDS && !onlyLists; index++) {
    table.allocateSlots(table.shard(index), INITIAL_SLOTS);
    table.allocateBacklog(table.shard(index));
  }
  return changetype<usize>(table);
}

export function destroyTupleTable(tablePointer: usize): void {
  const table = changetype<TupleTable>(tablePointer);
  for (let index: u32 = 0; index < SHARDS; index++) {
    release(table.shard(index).slots);
    release(table.shard(index).backlog);
  }
  release(table.shards);
  release(table.queue);
  table.listed.destroy();
  table.singles.destroy();
  release(tablePointer);
}

/** Like `additionCount`, it leaves out the additions that still wait. */
export function tupleCount(table: usize): u32 {
  return changetype<TupleTable>(table).size;
}

export function additionCount(table: usize): f64 {
  return changetype<TupleTable>(table).additions;
}
