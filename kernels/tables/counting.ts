// Turns the tokens of posts into tuples. Nothing here knows what a token is.
import { compareBytes } from '../core/bytes';
import { hashBytes } from '../core/hash';
import { setU32, u32At } from '../core/memory';
import { createVector } from '../core/vector';
import { Dictionary } from './dictionary';
import { TupleTable } from './tuple-table';

const seenSlots = createVector();
const distinct = createVector();

/** Fills `distinct` with a pointer to the first occurrence of each window of `width` ids. */
function findDistinctWindows(ids: usize, windows: u32, width: u32, seed: u64): void {
  distinct.reset(0);
  const slotCount: u32 = 1 << (33 - clz(windows));
  const slots = seenSlots.reset(slotCount << 2);
  for (let offset: usize = 0; offset < slotCount << 2; offset += 16) v128.store(slots + offset, i8x16.splat(0));
  const bytes: usize = width << 2;
  for (let index: u32 = 0; index < windows; index++) {
    const window = ids + (index << 2);
    let place = <u32>(hashBytes(window, bytes, seed) >> 32) & (slotCount - 1);
    while (u32At(slots, place) !== 0 && compareBytes(u32At(slots, place), bytes, window, bytes) !== 0) {
      place = (place + 1) & (slotCount - 1);
    }
    if (u32At(slots, place) !== 0) continue;
    setU32(slots, place, <u32>window);
    distinct.push(<u32>window);
  }
}

function addWindow(table: TupleTable, group: u32, window: usize, width: u32, weight: f64): void {
  let key = table.enqueue(weight);
  if (group !== 0) {
    store<u32>(key, group);
    key += 4;
  }
  if (width === 2) store<u64>(key, load<u64>(window));
  else for (let index: u32 = 0; index < width; index++) setU32(key, index, u32At(window, index));
}

/**
 * Counts each run of `width` tokens within a post. With `groups`, an id per post, that id leads the tuple, and posts
 * whose id is 0 are left out. A table that is not `Tally.COUNT` needs `weights`, an f64 per post.
 */
export function addWindows(
  tablePointer: usize,
  ids: usize,
  ends: usize,
  posts: u32,
  width: u32,
  groups: usize,
  weights: usize,
  oncePerPost: bool,
): void {
  const table = changetype<TupleTable>(tablePointer);
  // A table that only lists is emptied after each batch, and its counts by id would be as long as the dictionary.
  if (width === 1 && groups === 0 && weights === 0 && !oncePerPost && posts > 0 && !table.onlyLists) {
    table.countSingles(ids, u32At(ends, posts - 1));
    return;
  }
  let start: u32 = 0;
  for (let post: u32 = 0; post < posts; post++) {
    const tokens = ids + (start << 2);
    const count = u32At(ends, post) - start;
    start += count;
    const group = groups === 0 ? 0 : u32At(groups, post);
    if (count < width || (groups !== 0 && group === 0)) continue;
    const weight = weights === 0 ? 1 : load<f64>(weights + (post << 3));
    const windows = count - width + 1;
    if (oncePerPost && windows > 1) {
      findDistinctWindows(tokens, windows, width, table.seed);
      for (let index: u32 = 0; index < distinct.u32Count; index++) {
        addWindow(table, group, u32At(distinct.data, index), width, weight);
      }
    } else if (width === 2 && group === 0 && weights === 0) {
      table.countNeighbours(tokens, windows);
    } else {
      for (let index: u32 = 0; index < windows; index++) {
        addWindow(table, group, tokens + (index << 2), width, weight);
      }
    }
  }
}

/** Replaces the pointers in `distinct` by their ids, in the order of the tokens' bytes. */
function sortDistinctTokens(dictionary: Dictionary): void {
  const list = distinct.data;
  for (let index: u32 = 0; index < distinct.u32Count; index++) {
    const id = load<u32>(u32At(list, index));
    let place = index;
    for (; place > 0 && dictionary.compare(u32At(list, place - 1), id) > 0; place--) {
      setU32(list, place, u32At(list, place - 1));
    }
    setU32(list, place, id);
  }
}

/**
 * Counts each pair of distinct tokens within a post, the lesser token first.
 * Stops at a post with more than `maxTokens` of them and returns its index; otherwise returns -1.
 */
export function addPairs(
  tablePointer: usize,
  dictionary: usize,
  ids: usize,
  ends: usize,
  posts: u32,
  maxTokens: u32,
): i32 {
  const table = changetype<TupleTable>(tablePointer);
  let start: u32 = 0;
  for (let post: u32 = 0; post < posts; post++) {
    const tokens = ids + (start << 2);
    const count = u32At(ends, post) - start;
    start += count;
    if (count < 2) continue;
    findDistinctWindows(tokens, count, 1, table.seed);
    const distinctCount = distinct.u32Count;
    if (distinctCount > maxTokens) return post;
    sortDistinctTokens(changetype<Dictionary>(dictionary));
    for (let source: u32 = 0; source < distinctCount; source++) {
      for (let target = source + 1; target < distinctCount; target++) {
        const key = table.enqueue(1);
        setU32(key, 0, u32At(distinct.data, source));
        setU32(key, 1, u32At(distinct.data, target));
      }
    }
  }
  return -1;
}
