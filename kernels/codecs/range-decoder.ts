// LZMA's range decoder. Each bit has a context: the address of a 16-bit probability that the bit is zero.
// A chunk is decoded in one call, so decoders can share this state.

const PROBABILITY_BITS = 11;
const CERTAIN: u32 = 1 << PROBABILITY_BITS;
export const EVEN_ODDS: u32 = CERTAIN / 2;
const ADAPTATION_SHIFT = 5;
/** A range below this takes in another byte. */
const MIN_RANGE: u32 = 1 << 24;

let range: u32 = 0;
let code: u32 = 0;
let input: usize = 0;

export function startDecoding(start: usize): bool {
  range = u32.MAX_VALUE;
  code = bswap<u32>(load<u32>(start, 1));
  input = start + 5;
  return load<u8>(start) === 0;
}

export function hasPassed(end: usize): bool {
  return input > end;
}

export function endsAt(end: usize): bool {
  return input === end && code === 0;
}

function refill(): void {
  if (range >= MIN_RANGE) return;
  range <<= 8;
  code = (code << 8) | load<u8>(input++);
}

function adapted(probability: u32, bit: u32): u32 {
  const afterOne = probability - (probability >> ADAPTATION_SHIFT);
  return select<u32>(afterOne, probability + ((CERTAIN - probability) >> ADAPTATION_SHIFT), bit);
}

export function decodeBit(context: usize): u32 {
  const probability: u32 = load<u16>(context);
  const bound = (range >> PROBABILITY_BITS) * probability;
  const bit = u32(code >= bound);
  range = select<u32>(range - bound, bound, bit);
  code -= bound & (0 - bit);
  store<u16>(context, adapted(probability, bit));
  refill();
  return bit;
}

/**
 * Walks down a tree of contexts from `node` until it has `bits` bits, and returns them. Most of the time is spent here,
 * so this is `decodeBit` with the state in registers.
 */
export function decodeTree(tree: usize, bits: u32, from: u32 = 1): u32 {
  let width = range;
  let value = code;
  let node = from;
  const leaves: u32 = 1 << bits;
  while (node < leaves) {
    const probability: u32 = load<u16>(tree + (node << 1));
    const bound = (width >> PROBABILITY_BITS) * probability;
    const bit = u32(value >= bound);
    width = select<u32>(width - bound, bound, bit);
    value -= bound & (0 - bit);
    store<u16>(tree + (node << 1), adapted(probability, bit));
    node = (node << 1) | bit;
    if (width < MIN_RANGE) {
      width <<= 8;
      value = (value << 8) | load<u8>(input++);
    }
  }
  range = width;
  code = value;
  return node - leaves;
}

/** Like `decodeTree`, but the low bit comes first. */
export function decodeReversedTree(tree: usize, bits: u32): u32 {
  const reversed = decodeTree(tree, bits);
  let value: u32 = 0;
  for (let bit: u32 = 0; bit < bits; bit++) value = (value << 1) | ((reversed >> bit) & 1);
  return value;
}

/** Bits that have even odds, and no context. */
export function decodePlainBits(count: u32): u32 {
  let value: u32 = 0;
  for (let left = count; left > 0; left--) {
    range >>= 1;
    const bit = u32(code >= range);
    code -= range & (0 - bit);
    value = (value << 1) | bit;
    refill();
  }
  return value;
}
