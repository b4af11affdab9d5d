/*
 * Sums a classifier's weights. All the sums are of whole numbers and are exact, so their order does not matter.
 *
 * The keys are hashes, so a key's value says about where it is in their ascending order: its home. The table has them
 * in that order, each at its home or as soon after it as there is room. A gap repeats the next key, so the table stays
 * sorted. Each place has a row of weights, `i16 × lanes`, and a last row of zeros stands for every unknown feature.
 */
import { allocate, allocateZeroed, SPAN_BYTES, setU32, spanEnd, spanStart, u32At } from '../core/memory';
import { createVector, Vector } from '../core/vector';
import { distinct, pairs, postEnds, Reader } from './reader';
import { SUMS_OFFSET } from './token-records';

/** This many places are compared at once. With half as many homes again as keys, 1 key in 500 lies further on. */
const WINDOW: u32 = 8;

const features = createVector();
const featureEnds = createVector();

function homeOf(key: u32, homes: u32): u32 {
  return <u32>((<u64>key * homes) >> 32);
}

@unmanaged
class Weights {
  keys: usize;
  homes: u32;
  places: u32;
  rows: usize;
  lanes: u32;
  /** Stores what was prefetched, so that the compiler does not remove the loads. */
  prefetched: u32;

  /** The first place whose key is not smaller. The search doubles its steps, so no model can make it long. */
  search(key: u32, home: u32): u32 {
    let place = home;
    let step = WINDOW;
    for (; place + step < this.places && u32At(this.keys, place + step - 1) < key; step <<= 1) place += step;
    for (step >>= 1; step > 0; step >>= 1) {
      if (place + step < this.places && u32At(this.keys, place + step - 1) < key) place += step;
    }
    return place;
  }

  /** Replaces each key by the address of its row. */
  findRows(list: Vector): void {
    const start = list.data;
    const end = start + list.length;
    const keys = this.keys;
    const homes = this.homes;
    const unknown = this.places;
    const rows = this.rows;
    const rowBytes = this.lanes << 1;
    // Prefetch the keys' homes, and later their rows, so that the cache misses overlap.
    let prefetched: u32 = 0;
    for (let entry = start; entry < end; entry += 4) prefetched ^= u32At(keys, homeOf(load<u32>(entry), homes) + 4);
    for (let entry = start; entry < end; entry += 4) {
      const key = load<u32>(entry);
      let first = homeOf(key, homes);
      if (u32At(keys, first + WINDOW - 1) < key) first = this.search(key, first);
      const window = keys + (first << 2);
      const wanted = i32x4.splat(key);
      const hits = i16x8.bitmask(
        i16x8.narrow_i32x4_s(i32x4.eq(v128.load(window), wanted), i32x4.eq(v128.load(window, 16), wanted)),
      );
      // This chooses without a branch.
      const place = unknown + (first + ctz(hits) - unknown) * <u32>(hits !== 0);
      store<u32>(entry, rows + place * rowBytes);
    }
    for (let entry = start; entry < end; entry += 4) prefetched ^= load<u32>(load<u32>(entry));
    this.prefetched = prefetched;
  }

  /** A token's features are looked up once, and their sums are kept in its record. */
  sumNewTokens(reader: Reader): void {
    const records = reader.known.records;
    const first = records.data + reader.firstNew;
    const recordBytes = reader.known.recordBytes;
    features.length = 0;
    featureEnds.length = 0;
    for (let record = first; record < records.data + records.length; record += recordBytes) {
      reader.addFeaturesOf(record, features);
      featureEnds.push(<u32>features.length);
    }
    this.findRows(features);
    for (let lane: u32 = 0; lane < this.lanes; lane += 4) {
      let entry = features.data;
      for (let token: u32 = 0; token < featureEnds.u32Count; token++) {
        let sums = i32x4.splat(0);
        for (const end = features.data + u32At(featureEnds.data, token); entry < end; entry += 4) {
          sums = i32x4.add(sums, v128.load16x4_s(load<u32>(entry) + (lane << 1)));
        }
        v128.store(first + token * recordBytes + (lane << 2), sums, SUMS_OFFSET);
      }
    }
  }
}

/**
 * Takes the keys in ascending order, and replaces each by the address of its row, for the host to fill. `lanes` is a
 * multiple of 4.
 */
export function createClassifierWeights(keys: usize, count: u32, lanes: u32): usize {
  const weights = changetype<Weights>(allocateZeroed(offsetof<Weights>()));
  const homes = count + (count >> 1) + 1;
  let used: u32 = 0;
  for (let index: u32 = 0; index < count; index++) used = max(used, homeOf(u32At(keys, index), homes)) + 1;
  const places = max(used, homes) + WINDOW;
  const table = allocate((places + WINDOW) << 2);
  const rows = allocateZeroed((places + WINDOW) * (lanes << 1));
  let place: u32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    const key = u32At(keys, index);
    const own = max(place, homeOf(key, homes));
    // A gap is seldom wider than one store.
    for (; place <= own; place += 4) v128.store(table + (place << 2), i32x4.splat(key));
    place = own + 1;
    setU32(keys, index, <u32>(rows + own * (lanes << 1)));
  }
  memory.fill(table + (place << 2), 0xff, (places + WINDOW - place) << 2);
  weights.keys = table;
  weights.homes = homes;
  weights.places = places;
  weights.rows = rows;
  weights.lanes = lanes;
  return changetype<usize>(weights);
}

/** Sums four lanes of each post's tokens and pairs, in 64 bits, which a post of any length cannot overflow. */
function sumLanes(posts: u32, lane: u32, lanes: u32, sums: usize): void {
  let token = distinct.data;
  let pair = pairs.data;
  for (let post: u32 = 0; post < posts; post++) {
    let low = i64x2.splat(0);
    let high = low;
    for (const end = spanStart(postEnds.data, post); token < end; token += 4) {
      const own = load<u32>(token) + (lane << 2);
      low = i64x2.add(low, v128.load32x2_s(own, SUMS_OFFSET));
      high = i64x2.add(high, v128.load32x2_s(own, SUMS_OFFSET + 8));
    }
    for (const end = spanEnd(postEnds.data, post); pair < end; pair += 4) {
      const row = v128.load16x4_s(load<u32>(pair) + (lane << 1));
      low = i64x2.add(low, i64x2.extend_low_i32x4_s(row));
      high = i64x2.add(high, i64x2.extend_high_i32x4_s(row));
    }
    const out = sums + ((post * lanes + lane) << 3);
    store<f64>(out, <f64>i64x2.extract_lane(low, 0));
    store<f64>(out, <f64>i64x2.extract_lane(low, 1), 8);
    store<f64>(out, <f64>i64x2.extract_lane(high, 0), 16);
    store<f64>(out, <f64>i64x2.extract_lane(high, 1), 24);
  }
}

/** For each post, writes the sum of each lane to `sums`, as an f64. */
export function sumClassifierWeights(
  weightsPointer: usize,
  readerPointer: usize,
  texts: usize,
  posts: u32,
  sums: usize,
): void {
  const weights = changetype<Weights>(weightsPointer);
  const reader = changetype<Reader>(readerPointer);
  const lanes = weights.lanes;
  for (let first: u32 = 0; first < posts; ) {
    const count = reader.read(texts + first * SPAN_BYTES, posts - first);
    weights.sumNewTokens(reader);
    weights.findRows(pairs);
    for (let lane: u32 = 0; lane < lanes; lane += 4) sumLanes(count, lane, lanes, sums + ((first * lanes) << 3));
    first += count;
  }
}
