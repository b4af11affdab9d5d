/*
 * Sums a weight for each tuple of token ids. An entry:
 *
 *   | ids: u32 × arity, padded with zero to 8 bytes | sum: f64 |      an empty slot's first id is 0
 *
 * The slots are spread over shards that grow one by one, so growth never holds two copies of the whole table.
 * Additions wait in a queue, laid out as entries. Touching all their slots first overlaps the cache misses.
 */
import { mix } from '../core/hash';
import { randomSeed } from '../core/host';
import { allocate, allocateZeroed, release } from '../core/memory';

const SHARD_BITS: u64 = 6;
export const SHARDS: u32 = 1 << (<u32>SHARD_BITS);
const INITIAL_SLOTS: u32 = 16;
const QUEUE_LENGTH: u32 = 128;
/** The key of one or two ids, which is the common case and has loops of its own. */
const NARROW: usize = 8;

@unmanaged
export class Shard {
  slots: usize;
  indexMask: u32;
  size: u32;
  maxSize: u32;
}

function hashKey(key: usize, keyBytes: usize, seed: u64): u64 {
  let hash = mix(seed, load<u64>(key));
  for (let offset = NARROW; offset < keyBytes; offset += 8) hash = mix(rotl(hash, 29), load<u64>(key + offset));
  return hash;
}

function keysEqual(left: usize, right: usize, keyBytes: usize): bool {
  let difference = load<u64>(left) ^ load<u64>(right);
  for (let offset = NARROW; offset < keyBytes; offset += 8) {
    difference |= load<u64>(left + offset) ^ load<u64>(right + offset);
  }
  return difference === 0;
}

function copyEntry(to: usize, from: usize, keyBytes: usize): void {
  for (let offset: usize = 0; offset <= keyBytes; offset += 8) store<u64>(to + offset, load<u64>(from + offset));
}

function homeIndex(shard: Shard, hash: u64): u32 {
  return <u32>(hash >> (32 - SHARD_BITS)) & shard.indexMask;
}

function allocateSlots(shard: Shard, count: u32, entryBytes: usize): void {
  shard.slots = allocateZeroed(count * entryBytes);
  shard.indexMask = count - 1;
  shard.maxSize = (count >> 3) * 5;
}

@unmanaged
export class TupleTable {
  arity: u32;
  keyBytes: usize;
  shards: usize;
  queue: usize;
  queued: u32;
  hashes: usize;
  /** Takes what the touching loop loads, so that the compiler keeps the loop. */
  touched: u32;
  seed: u64;

  get entryBytes(): usize {
    return this.keyBytes + 8;
  }

  shard(index: u32): Shard {
    return changetype<Shard>(this.shards + index * offsetof<Shard>());
  }

  sumOf(entry: usize): f64 {
    return load<f64>(entry + this.keyBytes);
  }

  /** Queues an addition and returns where the caller must write its ids. Call `settle` before reading the table. */
  enqueue(weight: f64): usize {
    if (this.queued === QUEUE_LENGTH) this.settle();
    const entry = this.queue + this.queued++ * this.entryBytes;
    store<f64>(entry + this.keyBytes, weight);
    return entry;
  }

  settle(): void {
    if (this.keyBytes === NARROW) inline.always(this.addQueued(NARROW));
    else this.addQueued(this.keyBytes);
    this.queued = 0;
  }

  private addQueued(keyBytes: usize): void {
    const entryBytes = keyBytes + 8;
    const queued = this.queued;
    const queue = this.queue;
    const hashes = this.hashes;
    const seed = this.seed;
    let touched: u32 = 0;
    for (let index: u32 = 0; index < queued; index++) {
      const hash = hashKey(queue + index * entryBytes, keyBytes, seed);
      store<u64>(hashes + (index << 3), hash);
    }
    for (let index: u32 = 0; index < queued; index++) {
      const hash = load<u64>(hashes + (index << 3));
      const shard = this.shard(<u32>(hash >> (64 - SHARD_BITS)));
      touched ^= load<u32>(shard.slots + homeIndex(shard, hash) * entryBytes);
    }
    this.touched = touched;

    for (let index: u32 = 0; index < queued; index++) {
      const entry = queue + index * entryBytes;
      const hash = load<u64>(hashes + (index << 3));
      const shard = this.shard(<u32>(hash >> (64 - SHARD_BITS)));
      for (let place = homeIndex(shard, hash); ; place = (place + 1) & shard.indexMask) {
        const slot = shard.slots + place * entryBytes;
        if (keysEqual(slot, entry, keyBytes)) {
          store<f64>(slot + keyBytes, load<f64>(slot + keyBytes) + load<f64>(entry + keyBytes));
          break;
        }
        if (load<u32>(slot) === 0) {
          copyEntry(slot, entry, keyBytes);
          if (++shard.size > shard.maxSize) this.grow(shard);
          break;
        }
      }
    }
  }

  private grow(shard: Shard): void {
    const keyBytes = this.keyBytes;
    const entryBytes = this.entryBytes;
    const old = shard.slots;
    const oldEnd = old + (shard.indexMask + 1) * entryBytes;
    allocateSlots(shard, (shard.indexMask + 1) * 2, entryBytes);
    for (let entry = old; entry < oldEnd; entry += entryBytes) {
      if (load<u32>(entry) === 0) continue;
      let place = homeIndex(shard, hashKey(entry, keyBytes, this.seed));
      while (load<u32>(shard.slots + place * entryBytes) !== 0) place = (place + 1) & shard.indexMask;
      copyEntry(shard.slots + place * entryBytes, entry, keyBytes);
    }
    release(old);
  }

  /** A new array of pointers to all entries. */
  listEntries(): usize {
    const entryBytes = this.entryBytes;
    const list = allocate(tupleCount(changetype<usize>(this)) << 2);
    let out = list;
    for (let index: u32 = 0; index < SHARDS; index++) {
      const shard = this.shard(index);
      const end = shard.slots + (shard.indexMask + 1) * entryBytes;
      for (let entry = shard.slots; entry < end; entry += entryBytes) {
        store<usize>(out, entry);
        out += (<usize>(load<u32>(entry) !== 0)) << 2;
      }
    }
    return list;
  }
}

export function createTupleTable(arity: u32): usize {
  const table = changetype<TupleTable>(allocateZeroed(offsetof<TupleTable>()));
  table.arity = arity;
  table.keyBytes = ((arity + 1) >> 1) << 3;
  table.shards = allocateZeroed(SHARDS * offsetof<Shard>());
  table.queue = allocateZeroed(QUEUE_LENGTH * table.entryBytes);
  table.hashes = allocate(QUEUE_LENGTH << 3);
  table.seed = mix(0, randomSeed());
  for (let index: u32 = 0; index < SHARDS; index++) allocateSlots(table.shard(index), INITIAL_SLOTS, table.entryBytes);
  return changetype<usize>(table);
}

export function destroyTupleTable(tablePointer: usize): void {
  const table = changetype<TupleTable>(tablePointer);
  for (let index: u32 = 0; index < SHARDS; index++) release(table.shard(index).slots);
  release(table.shards);
  release(table.queue);
  release(table.hashes);
  release(tablePointer);
}

export function tupleCount(table: usize): u32 {
  let count: u32 = 0;
  for (let index: u32 = 0; index < SHARDS; index++) count += changetype<TupleTable>(table).shard(index).size;
  return count;
}
