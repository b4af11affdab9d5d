// Spells out the tuples of a table as entries.
import { byteAt } from '../core/bytes';
import { copyShort, SPAN_BYTES, setSpan, spanEnd, spanStart, u32At } from '../core/memory';
import { createVector } from '../core/vector';
import { Dictionary } from './dictionary';
import { ENTRY_BYTES, EntryList, MAX_LENGTH_BYTES, setEntry, writeLength } from './entries';
import { SHARDS, TupleTable } from './tuple-table';

/** Slots are taken this many at a time, through several short loops, so that the cache misses of each loop overlap. */
const ROUND_SLOTS: usize = 128;
const FILLED = memory.data(<i32>(ROUND_SLOTS << 2), 16);
const LISTED_PART = SHARDS;

const tokens = createVector();

/** Lists the slots that are not empty in `FILLED`, and returns how many there are. */
function findFilled(start: usize, end: usize, slotBytes: usize): u32 {
  let filled = FILLED;
  for (let slot = start; slot < end; slot += slotBytes) {
    store<usize>(filled, slot);
    filled += (<usize>(load<u32>(slot) !== 0)) << 2;
  }
  return <u32>(filled - FILLED) >> 2;
}

/** Fills `tokens` with the spans of the filled slots' tokens, prefetches them, and returns their total length. */
function findTokens(table: TupleTable, dictionary: Dictionary, count: u32): usize {
  const arity = table.arity;
  const spans = tokens.reset(count * arity * SPAN_BYTES);
  const offsets = dictionary.offsets.data;
  const bytes = dictionary.bytes.data;
  for (let index: u32 = 0, cell: u32 = 0; index < count; index++) {
    for (let column: u32 = 0; column < arity; column++, cell++) {
      const id = u32At(u32At(FILLED, index), column);
      setSpan(spans, cell, bytes + u32At(offsets, id - 1), bytes + u32At(offsets, id));
    }
  }
  let length: usize = 0;
  let prefetched: u32 = 0;
  for (let cell: u32 = 0; cell < count * arity; cell++) {
    length += spanEnd(spans, cell) - spanStart(spans, cell);
    prefetched ^= byteAt(spanStart(spans, cell));
  }
  table.prefetched = prefetched;
  return length;
}

function spellToken(out: usize, token: usize, length: usize): usize {
  const start = writeLength(out, length);
  copyShort(start, token, length);
  return start + length;
}

function spellFilled(table: TupleTable, dictionary: Dictionary, count: u32, list: EntryList): void {
  const arity = table.arity;
  let out = list.keys.reserve(findTokens(table, dictionary, count) + count * arity * MAX_LENGTH_BYTES);
  const entries = list.entries.reserve(count * ENTRY_BYTES);
  const keys = list.keys.data;
  const spans = tokens.data;
  for (let index: u32 = 0, cell: u32 = 0; index < count; index++) {
    const key = out;
    for (const end = cell + arity; cell < end; cell++) {
      out = spellToken(out, spanStart(spans, cell), spanEnd(spans, cell) - spanStart(spans, cell));
    }
    setEntry(entries + index * ENTRY_BYTES, key - keys, out - key, load<f64>(u32At(FILLED, index) + table.keyBytes));
  }
  list.keys.length = out - keys;
  list.entries.length += count * ENTRY_BYTES;
}

function takeSlots(table: TupleTable, dictionary: Dictionary, list: EntryList): void {
  const isListed = table.nextPart === LISTED_PART;
  const slots = isListed ? table.listed.data : table.shard(table.nextPart).slots;
  const bytes = isListed ? table.listed.length : (table.shard(table.nextPart).indexMask + 1) * table.slotBytes;
  const endOffset = min(table.nextOffset + ROUND_SLOTS * table.slotBytes, bytes);
  spellFilled(table, dictionary, findFilled(slots + table.nextOffset, slots + endOffset, table.slotBytes), list);
  table.nextOffset = endOffset === bytes ? 0 : endOffset;
  if (endOffset === bytes) table.nextPart++;
}

function takeSingle(table: TupleTable, dictionary: Dictionary, list: EntryList): void {
  const id = <u32>(table.nextOffset >> 3);
  const sum = load<f64>(table.singles.data + table.nextOffset);
  table.nextOffset += 8;
  if (sum === 0) return;
  const offset = list.keys.length;
  const length = dictionary.tokenLength(id);
  const end = spellToken(list.keys.reserve(MAX_LENGTH_BYTES + length), dictionary.tokenStart(id), length);
  list.keys.length = end - list.keys.data;
  list.endEntry(offset, sum);
}

/**
 * Adds the table's next tuples to the list, until that takes `bytes` bytes. Returns whether some may be left for
 * another call. Nothing may be added to the table after the first call.
 */
export function takeTuples(tablePointer: usize, dictionary: usize, listPointer: usize, bytes: usize): bool {
  const table = changetype<TupleTable>(tablePointer);
  const list = changetype<EntryList>(listPointer);
  table.settle();
  while (list.keys.length + list.entries.length < bytes) {
    if (table.nextPart <= LISTED_PART) takeSlots(table, changetype<Dictionary>(dictionary), list);
    else if (table.nextOffset < table.singles.length) takeSingle(table, changetype<Dictionary>(dictionary), list);
    else return false;
  }
  return true;
}
