// Lists where a line has its quotes and backslashes, before the line is read. The end of each string then takes one load,
// which need not wait for the string before it. The list ends with the line feed.
import { createVector } from '../core/vector';

export const ENTRY_BYTES: usize = 4;
const BLOCK_BYTES: usize = 64;
/** This many entries are written for every block, whether or not it has them, which spares a branch that is hard to predict. */
const USUAL_ENTRIES = 10;

/** Quotes, backslashes and line feeds. V8 builds a constant vector at each use, but keeps a loaded one in a register. */
const SIGNS = memory.data<u64>(
  [
    0x2222222222222222, 0x2222222222222222, 0x5c5c5c5c5c5c5c5c, 0x5c5c5c5c5c5c5c5c, 0x0a0a0a0a0a0a0a0a,
    0x0a0a0a0a0a0a0a0a,
  ],
  16,
);

const entries = createVector();

function bitsOf(first: v128, second: v128, third: v128, fourth: v128): u64 {
  const low = <u32>(i8x16.bitmask(first) | (i8x16.bitmask(second) << 16));
  return <u64>low | ((<u64>(i8x16.bitmask(third) | (i8x16.bitmask(fourth) << 16))) << 32);
}

function eitherLanes(bytes: v128, one: v128, other: v128): v128 {
  return v128.or(i8x16.eq(bytes, one), i8x16.eq(bytes, other));
}

/** Writes the places of the two lowest bits, and returns the other bits. */
function writeTwo(out: usize, block: usize, bits: u64): u64 {
  const rest = bits & (bits - 1);
  store<usize>(out, block + <usize>ctz(bits));
  store<usize>(out, block + <usize>ctz(rest), ENTRY_BYTES);
  return rest & (rest - 1);
}

/** Returns the end of the entries. */
function writeEntries(out: usize, block: usize, bits: u64): usize {
  const end = out + <usize>popcnt(bits) * ENTRY_BYTES;
  bits = writeTwo(out, block, bits);
  bits = writeTwo(out + 8, block, bits);
  bits = writeTwo(out + 16, block, bits);
  bits = writeTwo(out + 24, block, bits);
  bits = writeTwo(out + 32, block, bits);
  for (out += USUAL_ENTRIES * ENTRY_BYTES; bits !== 0; out += 16) {
    bits = writeTwo(out + 8, block, writeTwo(out, block, bits));
  }
  return end;
}

/** Lists the line's entries from `start` on. Returns false if they need more room. */
function fill(start: usize): bool {
  const quote = v128.load(SIGNS);
  const backslash = v128.load(SIGNS, 16);
  const lineFeed = v128.load(SIGNS, 32);
  const limit = entries.data + entries.capacity - 2 * BLOCK_BYTES * ENTRY_BYTES;
  for (let block = start, out = entries.data; out < limit; block += BLOCK_BYTES) {
    const a = v128.load(block);
    const b = v128.load(block, 16);
    const c = v128.load(block, 32);
    const d = v128.load(block, 48);
    const signs = bitsOf(
      eitherLanes(a, quote, backslash),
      eitherLanes(b, quote, backslash),
      eitherLanes(c, quote, backslash),
      eitherLanes(d, quote, backslash),
    );
    const endsA = i8x16.eq(a, lineFeed);
    const endsB = i8x16.eq(b, lineFeed);
    const endsC = i8x16.eq(c, lineFeed);
    const endsD = i8x16.eq(d, lineFeed);
    if (v128.any_true(v128.or(v128.or(endsA, endsB), v128.or(endsC, endsD)))) {
      const ends = bitsOf(endsA, endsB, endsC, endsD);
      inline.always(writeEntries(out, block, (signs | ends) & (ends ^ (ends - 1))));
      return true;
    }
    out = inline.always(writeEntries(out, block, signs));
  }
  return false;
}

/** Returns the first entry of the line that goes on from `start`. */
export function indexLine(start: usize): usize {
  while (entries.capacity === 0 || !fill(start)) entries.reset(entries.capacity * 2 + 16384);
  return entries.data;
}
