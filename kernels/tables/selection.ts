// Sorts entries and keeps the first few, overall or of each group.
import { compareBytes } from '../core/bytes';
import { allocate, allocateZeroed, release, setU32, u32At } from '../core/memory';
import { createVector, Vector } from '../core/vector';
import { createDictionary, Dictionary, destroyDictionary } from './dictionary';
import { afterLength, ENTRY_BYTES, EntryList, keyLength, lengthAt, sumOf } from './entries';

/** With a limit, the candidates are sorted and truncated whenever there are at least this many. */
const MIN_PILE: u32 = 2048;

/** Compares two entries, which may belong to different lists, by `leading` tokens, descending sum, and the other tokens. */
function compareEntries(left: usize, leftKey: usize, right: usize, rightKey: usize, leading: u32): i32 {
  const leftEnd = leftKey + keyLength(left);
  for (let column: u32 = 0; leftKey < leftEnd; column++) {
    if (column === leading && sumOf(left) !== sumOf(right)) return sumOf(left) > sumOf(right) ? -1 : 1;
    const leftLength = lengthAt(leftKey);
    const order = compareBytes(afterLength(leftKey), leftLength, afterLength(rightKey), lengthAt(rightKey));
    if (order !== 0) return order;
    leftKey = afterLength(leftKey) + leftLength;
    rightKey = afterLength(rightKey) + leftLength;
  }
  return 0;
}

function mergeSort(list: EntryList, start: usize, count: u32, spare: usize, leading: u32): void {
  const half = count >> 1;
  const middle = start + half * ENTRY_BYTES;
  if (half > 1) mergeSort(list, start, half, spare, leading);
  if (count - half > 1) mergeSort(list, middle, count - half, spare, leading);
  const spareEnd = spare + half * ENTRY_BYTES;
  const end = start + count * ENTRY_BYTES;
  for (let offset: usize = 0; spare + offset < spareEnd; offset += ENTRY_BYTES) {
    v128.store(spare + offset, v128.load(start + offset));
  }
  for (let out = start, left = spare, right = middle; left < spareEnd; out += ENTRY_BYTES) {
    const takesLeft =
      right === end || inline.always(compareEntries(left, list.keyOf(left), right, list.keyOf(right), leading)) <= 0;
    v128.store(out, v128.load(takesLeft ? left : right));
    if (takesLeft) left += ENTRY_BYTES;
    else right += ENTRY_BYTES;
  }
}

@unmanaged
class Selection {
  candidates: EntryList;
  /** How many leading tokens are compared before the sum: none, the group, or all. */
  leading: u32;
  limit: u32;
  minSum: f64;
  pile: u32;
  groups: Dictionary;
  /** For each group's id, 0 or the number of its last candidate, from 1 up. A full group takes only better entries. */
  thresholds: Vector;

  groupOf(key: usize): u32 {
    const group: u32 = this.leading === 0 ? 0 : this.groups.intern(afterLength(key), lengthAt(key));
    while (this.thresholds.u32Count <= group) this.thresholds.push(0);
    return group;
  }

  isPastLimit(entry: usize, key: usize): bool {
    const group: u32 = this.leading === 0 ? 0 : this.groupOf(key);
    const threshold = u32At(this.thresholds.data, group);
    if (threshold === 0) return false;
    const last = this.candidates.at(threshold - 1);
    return compareEntries(entry, key, last, this.candidates.keyOf(last), this.leading) > 0;
  }

  sortAndCut(): void {
    const list = this.candidates;
    const spare = allocate((list.count >> 1) * ENTRY_BYTES);
    mergeSort(list, list.at(0), list.count, spare, this.leading);
    release(spare);
    if (this.limit === 0) return;
    let kept: u32 = 0;
    let rank: u32 = 0;
    let previousGroup: u32 = 0;
    for (let entry = list.at(0); entry < list.end; entry += ENTRY_BYTES) {
      const group = this.groupOf(list.keyOf(entry));
      rank = group === previousGroup ? rank + 1 : 1;
      previousGroup = group;
      if (rank <= this.limit) v128.store(list.at(kept++), v128.load(entry));
      if (rank === this.limit) setU32(this.thresholds.data, group, kept);
    }
    list.entries.length = kept * ENTRY_BYTES;
    this.pile = max(MIN_PILE, kept * 2);
  }
}

/**
 * Starts to gather in `candidates` the entries whose sum is at least `minSum`. A `limit` other than 0 applies to each
 * value of the first token if any tokens are `leading`, else to all entries.
 */
export function startSelection(candidates: usize, leading: u32, limit: u32, minSum: f64): usize {
  const selection = changetype<Selection>(allocateZeroed(offsetof<Selection>()));
  selection.candidates = changetype<EntryList>(candidates);
  selection.leading = leading;
  selection.limit = limit;
  selection.minSum = minSum;
  selection.pile = MIN_PILE;
  selection.groups = changetype<Dictionary>(createDictionary());
  selection.thresholds = createVector();
  selection.thresholds.push(0);
  return changetype<usize>(selection);
}

/** No key of the list may have been offered before. */
export function offerEntries(selectionPointer: usize, listPointer: usize): void {
  const selection = changetype<Selection>(selectionPointer);
  const list = changetype<EntryList>(listPointer);
  const hasLimit = selection.limit !== 0;
  for (let entry = list.at(0); entry < list.end; entry += ENTRY_BYTES) {
    if (sumOf(entry) < selection.minSum || (hasLimit && selection.isPastLimit(entry, list.keyOf(entry)))) continue;
    selection.candidates.addCopy(list, entry);
    if (hasLimit && selection.candidates.count === selection.pile) selection.sortAndCut();
  }
}

/** Leaves the selected entries among the candidates, in order, and frees the selection. */
export function finishSelection(selectionPointer: usize): void {
  const selection = changetype<Selection>(selectionPointer);
  selection.sortAndCut();
  destroyDictionary(changetype<usize>(selection.groups));
  selection.thresholds.destroy();
  release(selectionPointer);
}
