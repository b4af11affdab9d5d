import { setU32, u32At } from '../core/memory';

/** The host sorts longer lists, because the work here grows with the square of the length. */
const MAX_RANKED: u32 = 128;
const LIST = memory.data(<i32>((MAX_RANKED + 4) << 2), 16);
const RANKED = memory.data(<i32>(MAX_RANKED << 2), 16);

/** Puts each id at the count of the smaller ones, which needs no branch. Equal ids land together and leave zeros. */
function rank(ids: usize, count: u32): void {
  for (let index: u32 = 0; index < count; index++) {
    setU32(LIST, index, u32At(ids, index));
    setU32(RANKED, index, 0);
  }
  v128.store(LIST + (count << 2), i32x4.splat(i32.MAX_VALUE));
  for (let index: u32 = 0; index < count; index++) {
    const id = i32x4.splat(<i32>u32At(LIST, index));
    let smaller = i32x4.splat(0);
    for (let other: u32 = 0; other < count; other += 4) {
      smaller = i32x4.sub(smaller, i32x4.lt_s(v128.load(LIST + (other << 2)), id));
    }
    const place =
      i32x4.extract_lane(smaller, 0) +
      i32x4.extract_lane(smaller, 1) +
      i32x4.extract_lane(smaller, 2) +
      i32x4.extract_lane(smaller, 3);
    setU32(RANKED, place, u32At(LIST, index));
  }
}

export function maxRankedIds(): u32 {
  return MAX_RANKED;
}

/** Sorts each post's ids and drops the repeated ones, in place. A list over `maxRankedIds` must already be sorted. */
export function sortIdSets(ids: usize, ends: usize, posts: u32): void {
  for (let post: u32 = 0, start: u32 = 0, out: u32 = 0; post < posts; post++) {
    const count = u32At(ends, post) - start;
    if (count <= MAX_RANKED) rank(ids + (start << 2), count);
    const sorted = count <= MAX_RANKED ? RANKED : ids + (start << 2);
    for (let index: u32 = 0, previous: u32 = 0; index < count; index++) {
      const id = u32At(sorted, index);
      if (id <= previous) continue;
      setU32(ids, out++, id);
      previous = id;
    }
    start += count;
    setU32(ends, post, out);
  }
}
