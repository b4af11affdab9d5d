/*
 * A linear model: sorted feature keys, and for each a row of weights.
 *
 *   a row:  | 15 weights: i16 | a spare lane |
 *
 * Row `size` is zero, and stands for every unknown feature. The summed row of a token is cached by its id, with 1 in
 * the spare lane, which both marks it as known and counts the tokens of a post.
 */
import { allocate, allocateZeroed, setU32, u32At } from '../core/memory';
import { createVector, Vector } from '../core/vector';
import { Dictionary } from '../tables/dictionary';
import { addUnitFeatures, pairs, profileTokens, readUnits, units } from './units';

const ROW_BYTES: usize = 32;
const SPARE_OFFSET: usize = 30;
const SUM_BYTES: usize = 64;
const BUCKET_BITS: u32 = 17;
const BUCKETS: u32 = 1 << BUCKET_BITS;

const NEGATED_ROW = memory.data(<i32>ROW_BYTES, 16);
const features = createVector();

@unmanaged
class LinearModel {
  purpose: u32;
  size: u32;
  keys: usize;
  rows: usize;
  /** For each value of a key's leading bits, the index of the first key that has it or a higher one. */
  buckets: usize;
  cache: Vector;

  rowOf(key: u32): usize {
    const bucket = key >> (32 - BUCKET_BITS);
    let index = u32At(this.buckets, bucket);
    const end = u32At(this.buckets, bucket + 1);
    while (index + 4 < end && u32At(this.keys, index + 3) < key) index += 4;
    const hits = i32x4.bitmask(i32x4.eq(v128.load(this.keys + (index << 2)), i32x4.splat(key)));
    return this.rows + select<u32>(min(index + ctz(hits), this.size), this.size, hits) * ROW_BYTES;
  }

  sumFeatures(dictionary: Dictionary, unit: u32, row: usize): void {
    features.length = 0;
    addUnitFeatures(dictionary, unit, this.purpose, features);
    let low = i16x8.splat(0);
    let high = low;
    for (let index: u32 = 0; index < features.u32Count; index++) {
      const weights = this.rowOf(u32At(features.data, index));
      low = i16x8.add_sat_s(low, v128.load(weights));
      high = i16x8.add_sat_s(high, v128.load(weights, 16));
    }
    v128.store(row, low);
    v128.store(row, high, 16);
    store<i16>(row, 1, SPARE_OFFSET);
  }

  rowOfUnit(dictionary: Dictionary, unit: u32): usize {
    // Negated words are few and have few features, so they are not cached.
    const row = unit & 1 ? NEGATED_ROW : this.cache.data + (unit >> 1) * ROW_BYTES;
    if (unit & 1 || load<i16>(row, SPARE_OFFSET) === 0) this.sumFeatures(dictionary, unit, row);
    return row;
  }
}

/** `weights` has `size` numbers for each of the columns in turn. The keys become the model's. */
export function createLinearModel(purpose: u32, keys: usize, size: u32, weights: usize, columns: u32): usize {
  const model = changetype<LinearModel>(allocateZeroed(offsetof<LinearModel>()));
  model.purpose = purpose;
  model.size = size;
  model.keys = keys;
  model.rows = allocateZeroed((size + 1) * ROW_BYTES);
  for (let column: u32 = 0; column < columns; column++) {
    for (let index: u32 = 0; index < size; index++) {
      store<i16>(model.rows + index * ROW_BYTES + column * 2, load<i16>(weights + (column * size + index) * 2));
    }
  }
  model.buckets = allocate((BUCKETS + 1) << 2);
  for (let bucket: u32 = 0, index: u32 = 0; bucket <= BUCKETS; bucket++) {
    while (index < size && u32At(keys, index) >> (32 - BUCKET_BITS) < bucket) index++;
    setU32(model.buckets, bucket, index);
  }
  model.cache = createVector();
  return changetype<usize>(model);
}

export function forgetTokenSums(model: usize): void {
  changetype<LinearModel>(model).cache.length = 0;
}

/** Sums in floats, which a post of any length cannot overflow. */
function sumPost(model: LinearModel, dictionary: Dictionary, out: usize): void {
  const unitCount = units.u32Count;
  const count = unitCount + pairs.u32Count;
  let first = f32x4.splat(0);
  let second = first;
  let third = first;
  let fourth = first;
  for (let index: u32 = 0; index < count; index++) {
    const row =
      index < unitCount
        ? model.rowOfUnit(dictionary, u32At(units.data, index))
        : model.rowOf(u32At(pairs.data, index - unitCount));
    first = f32x4.add(first, f32x4.convert_i32x4_s(v128.load16x4_s(row)));
    second = f32x4.add(second, f32x4.convert_i32x4_s(v128.load16x4_s(row, 8)));
    third = f32x4.add(third, f32x4.convert_i32x4_s(v128.load16x4_s(row, 16)));
    fourth = f32x4.add(fourth, f32x4.convert_i32x4_s(v128.load16x4_s(row, 24)));
  }
  v128.store(out, first);
  v128.store(out, second, 16);
  v128.store(out, third, 32);
  v128.store(out, fourth, 48);
}

/** For each of the listed posts, writes 16 floats at its place in `sums`: the columns' sums, and last its units. */
export function sumWeights(
  modelPointer: usize,
  dictionaryPointer: usize,
  ids: usize,
  ends: usize,
  posts: usize,
  count: u32,
  sums: usize,
): void {
  const model = changetype<LinearModel>(modelPointer);
  const dictionary = changetype<Dictionary>(dictionaryPointer);
  profileTokens(dictionary);
  const added = (dictionary.size + 1) * ROW_BYTES - model.cache.length;
  memory.fill(model.cache.reserve(added), 0, added);
  model.cache.length += added;
  for (let index: u32 = 0; index < count; index++) {
    const post = u32At(posts, index);
    readUnits(ids, ends, post, model.purpose);
    sumPost(model, dictionary, sums + post * SUM_BYTES);
  }
}

/** For training: the number of a post's units, the number of its features, and then their keys. */
export function listFeatures(purpose: u32, dictionaryPointer: usize, ids: usize, ends: usize, post: u32): usize {
  const dictionary = changetype<Dictionary>(dictionaryPointer);
  profileTokens(dictionary);
  readUnits(ids, ends, post, purpose);
  features.length = 0;
  features.push(units.u32Count);
  features.push(0);
  for (let index: u32 = 0; index < units.u32Count; index++) {
    addUnitFeatures(dictionary, u32At(units.data, index), purpose, features);
  }
  for (let index: u32 = 0; index < pairs.u32Count; index++) features.push(u32At(pairs.data, index));
  setU32(features.data, 1, features.u32Count - 2);
  return features.data;
}
