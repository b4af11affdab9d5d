/*
 * What is known of each token that a task has met. Finding a token and using its record cost one cache miss between them.
 *
 *   a record:  | label | its key: u32 | the latest post that had it: u32 | length: u32 | where a long token is: u32 | sums: i32 × lanes |
 *   a short token's label:  | its bytes, padded with zeros to 15 | length |
 *   a long token's label:   | its hash, padded with zeros to 15  | LONG   |
 *
 * Records are in the order of their first use, which keeps the common ones together. An open-addressed table has their
 * offsets. Its empty slots have the offset 0, where a record of zeros matches no token.
 */
import { compareBytes } from '../core/bytes';
import { hashBytes, mix } from '../core/hash';
import { randomSeed } from '../core/host';
import { allocateZeroed, copyShort, release, setU32, spanEnd, spanStart, u32At } from '../core/memory';
import { createVector, Vector } from '../core/vector';
import { tokenKey } from './features';

const LABEL_BYTES: usize = 16;
const MAX_SHORT: usize = 15;
const LONG: u64 = 0xff;
export const KEY_OFFSET: usize = 16;
export const POST_OFFSET: usize = 20;
const LENGTH_OFFSET: usize = 24;
const PLACE_OFFSET: usize = 28;
export const SUMS_OFFSET: usize = 32;

const INITIAL_SLOTS: u32 = 1 << 14;
/** With so few slots in use, a search seldom needs a second. */
const SLOTS_PER_TOKEN: u32 = 3;

/** 16 set bytes, then 16 clear: a load at `16 - n` keeps the first n bytes of whatever it masks. */
const PREFIX_MASKS = memory.data<i64>([-1, -1, 0, 0]);

const labels = createVector();

function slotOf(label: usize, seed: u64, mask: u32): u32 {
  return <u32>(mix((load<u64>(label) ^ seed) * seed, rotl(load<u64>(label, 8) * seed, 32)) >> 32) & mask;
}

@unmanaged
export class TokenRecords {
  records: Vector;
  recordBytes: usize;
  longTokens: Vector;
  count: u32;
  slots: usize;
  mask: u32;
  seed: u64;
  /** Stores what was prefetched, so that the compiler does not remove the loads. */
  prefetched: u32;

  tokenStart(record: usize): usize {
    return load<u32>(record, LENGTH_OFFSET) > MAX_SHORT
      ? this.longTokens.data + load<u32>(record, PLACE_OFFSET)
      : record;
  }

  tokenEnd(record: usize): usize {
    return this.tokenStart(record) + load<u32>(record, LENGTH_OFFSET);
  }

  /** Writes the offset of each token's record to `offsets`. New records are added at the end, without their sums. */
  findAll(tokens: usize, count: u32, offsets: usize): void {
    while ((this.count + count) * SLOTS_PER_TOKEN > this.mask) this.grow();
    const list = labels.reset(count * LABEL_BYTES);
    this.writeLabels(tokens, count, list);
    const slots = this.slots;
    const mask = this.mask;
    const seed = this.seed;
    const records = this.records;
    for (let index: u32 = 0; index < count; index++)
      setU32(offsets, index, slotOf(list + index * LABEL_BYTES, seed, mask));
    // Prefetch each token's slot and record, so that the cache misses overlap.
    const first = records.data;
    let prefetched: u32 = 0;
    for (let index: u32 = 0; index < count; index++) prefetched ^= u32At(slots, u32At(offsets, index));
    for (let index: u32 = 0; index < count; index++) {
      const record = first + u32At(slots, u32At(offsets, index));
      prefetched ^= load<u32>(record) ^ load<u32>(record, SUMS_OFFSET);
    }
    this.prefetched = prefetched;
    for (let index: u32 = 0; index < count; index++) {
      const label = list + index * LABEL_BYTES;
      const slot = u32At(offsets, index);
      const offset = u32At(slots, slot);
      const isFound = i8x16.all_true(i8x16.eq(v128.load(label), v128.load(records.data + offset)));
      if (isFound && load<u8>(label, MAX_SHORT) !== LONG) setU32(offsets, index, offset);
      else setU32(offsets, index, this.find(label, slot, spanStart(tokens, index), spanEnd(tokens, index)));
    }
  }

  clear(): void {
    memory.fill(this.slots, 0, (this.mask + 1) << 2);
    memory.fill(this.records.reset(this.recordBytes), 0, this.recordBytes);
    this.records.length = this.recordBytes;
    this.longTokens.length = 0;
    this.count = 0;
  }

  private writeLabels(tokens: usize, count: u32, list: usize): void {
    for (let index: u32 = 0; index < count; index++) {
      const token = spanStart(tokens, index);
      const length = spanEnd(tokens, index) - token;
      let label: v128;
      if (length > MAX_SHORT) label = i64x2(hashBytes(token, length, this.seed), LONG << 56);
      else
        label = i8x16.replace_lane(
          v128.and(v128.load(token), v128.load(PREFIX_MASKS + LABEL_BYTES - length)),
          15,
          <u8>length,
        );
      v128.store(list + index * LABEL_BYTES, label);
    }
  }

  private find(label: usize, home: u32, token: usize, end: usize): u32 {
    const length = end - token;
    let slot = home;
    for (; u32At(this.slots, slot) !== 0; slot = (slot + 1) & this.mask) {
      const offset = u32At(this.slots, slot);
      const record = this.records.data + offset;
      if (!i8x16.all_true(i8x16.eq(v128.load(label), v128.load(record)))) continue;
      if (compareBytes(token, length, this.tokenStart(record), load<u32>(record, LENGTH_OFFSET)) === 0) return offset;
    }
    setU32(this.slots, slot, <u32>this.records.length);
    const record = this.records.reserve(this.recordBytes);
    v128.store(record, v128.load(label));
    v128.store(record, i32x4(tokenKey(token, end), 0, <u32>length, <u32>this.longTokens.length), KEY_OFFSET);
    if (length > MAX_SHORT) {
      copyShort(this.longTokens.reserve(length), token, length);
      this.longTokens.length += length;
    }
    this.records.length += this.recordBytes;
    this.count++;
    return u32At(this.slots, slot);
  }

  private grow(): void {
    release(this.slots);
    this.mask = this.mask * 4 + 3;
    this.slots = allocateZeroed((this.mask + 1) << 2);
    for (let offset = this.recordBytes; offset < this.records.length; offset += this.recordBytes) {
      let slot = slotOf(this.records.data + offset, this.seed, this.mask);
      while (u32At(this.slots, slot) !== 0) slot = (slot + 1) & this.mask;
      setU32(this.slots, slot, <u32>offset);
    }
  }
}

export function createTokenRecords(lanes: u32): TokenRecords {
  const known = changetype<TokenRecords>(allocateZeroed(offsetof<TokenRecords>()));
  known.records = createVector();
  known.recordBytes = SUMS_OFFSET + (lanes << 2);
  known.longTokens = createVector();
  known.slots = allocateZeroed(INITIAL_SLOTS << 2);
  known.mask = INITIAL_SLOTS - 1;
  known.seed = mix(0, randomSeed()) | 1;
  known.clear();
  return known;
}
