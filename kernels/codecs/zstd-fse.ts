// Zstandard's finite state entropy tables (RFC 8878, section 4.1).

/** A state of the decoder is the address of one of these. */
@unmanaged
export class State {
  /** The state's value is this plus some extra bits from the stream. */
  base: u32;
  /** The next state is this many bytes on, plus as many states as `stateBits` from the stream say. */
  step: i16;
  extraBits: u8;
  stateBits: u8;
}

export const STATE_BYTES: usize = 8;
const MAX_SYMBOLS = 64;
/** The count of a symbol that is rarer than one state in the table. */
const RARE: i32 = -1;

const COUNTS = memory.data(MAX_SYMBOLS * 2, 2);
const BASES = memory.data(MAX_SYMBOLS * 4, 4);

export function stateAt(address: usize): State {
  return changetype<State>(address);
}

export function highestBit(value: u32): u32 {
  return 31 - clz(value);
}

/** At least 57 bits of a stream, from a position in bits. */
export function bitsFrom(stream: usize, position: i32): u64 {
  return load<u64>(stream + (position >> 3)) >> (position & 7);
}

export function lowBits(bits: u64, count: u32): u32 {
  return (bits as u32) & ~(-1 << count);
}

/** A stream that is read backwards ends with a set bit. This gives the number of bits before it, or -1. */
export function streamBits(start: usize, end: usize): i32 {
  if (end <= start || load<u8>(end - 1) === 0) return -1;
  return (((end - start - 1) as i32) << 3) + highestBit(load<u8>(end - 1));
}

/** A decoding table, and what its symbols mean. */
@unmanaged
export class Table {
  states: usize;
  /** The table has 2 to this power states. It is -1 until the table is first filled. */
  accuracy: i32;
  maxAccuracy: i32;
  symbols: i32;
  /** A byte for each symbol. The values of each symbol follow those of the one before, from `firstValue`. */
  extraBits: usize;
  firstValue: u32;

  setUp(states: usize, maxAccuracy: i32, symbols: i32, extraBits: usize, firstValue: u32): void {
    this.states = states;
    this.accuracy = -1;
    this.maxAccuracy = maxAccuracy;
    this.symbols = symbols;
    this.extraBits = extraBits;
    this.firstValue = firstValue;
  }

  /** Fills the table from its description, and returns the end of that, or 0 if it is damaged. */
  read(start: usize, end: usize): usize {
    const accuracy: i32 = (load<u8>(start) & 15) + 5;
    if (accuracy > this.maxAccuracy) return 0;
    const totalBits = ((end - start) as i32) << 3;
    let position = 4;
    let symbol = 0;
    memory.fill(COUNTS, 0, MAX_SYMBOLS * 2);
    for (let left: i32 = 1 << accuracy; left > 0; ) {
      if (symbol >= this.symbols || position > totalBits) return 0;
      const width = highestBit(left + 1);
      const shortValues = (2 << width) - 2 - left;
      let value = lowBits(bitsFrom(start, position), width) as i32;
      if (value >= shortValues) {
        if (lowBits(bitsFrom(start, position + width), 1)) value += (1 << width) - shortValues;
        position++;
      }
      position += width;
      const count = value - 1;
      store<i16>(COUNTS + (symbol++ << 1), count);
      left -= abs(count);
      for (let zeros: u32 = count === 0 ? 3 : 0; zeros === 3 && symbol < this.symbols; position += 2) {
        zeros = lowBits(bitsFrom(start, position), 2);
        symbol += zeros;
      }
    }
    if (position > totalBits) return 0;
    this.fill(accuracy);
    return start + ((position + 7) >> 3);
  }

  /** Fills the table from signed bytes that give the first symbols' counts. */
  useCounts(counts: usize, symbols: i32, accuracy: i32): void {
    memory.fill(COUNTS, 0, MAX_SYMBOLS * 2);
    for (let symbol = 0; symbol < symbols; symbol++) store<i16>(COUNTS + (symbol << 1), load<i8>(counts + symbol));
    this.fill(accuracy);
  }

  useOnly(symbol: i32): void {
    memory.fill(COUNTS, 0, MAX_SYMBOLS * 2);
    store<i16>(COUNTS + (symbol << 1), 1);
    this.fill(0);
  }

  /** Notes each state's symbol in its `base`. */
  private spreadSymbols(size: i32): void {
    const states = this.states;
    let common = size;
    for (let symbol = 0; symbol < this.symbols; symbol++) {
      if (load<i16>(COUNTS + (symbol << 1)) === RARE) stateAt(states + --common * STATE_BYTES).base = symbol;
    }
    const stride = (size >> 1) + (size >> 3) + 3;
    let index = 0;
    for (let symbol = 0; symbol < this.symbols; symbol++) {
      const count: i32 = load<i16>(COUNTS + (symbol << 1));
      if (count === RARE) store<i16>(COUNTS + (symbol << 1), 1);
      for (let placed = 0; placed < count; placed++) {
        stateAt(states + index * STATE_BYTES).base = symbol;
        do index = (index + stride) & (size - 1);
        while (index >= common);
      }
    }
  }

  private fill(accuracy: i32): void {
    const size = 1 << accuracy;
    this.accuracy = accuracy;
    this.spreadSymbols(size);
    for (let symbol = 0, base = this.firstValue; symbol < this.symbols; symbol++) {
      store<u32>(BASES + (symbol << 2), base);
      base += 1 << (load<u8>(this.extraBits + symbol) as u32);
    }
    for (let index = 0; index < size; index++) {
      const state = stateAt(this.states + index * STATE_BYTES);
      const symbol = state.base;
      const rank: i32 = load<i16>(COUNTS + (symbol << 1));
      store<i16>(COUNTS + (symbol << 1), rank + 1);
      const stateBits = accuracy - highestBit(rank);
      state.base = load<u32>(BASES + (symbol << 2));
      state.step = (((rank << stateBits) - size - index) * (STATE_BYTES as i32)) as i16;
      state.extraBits = load<u8>(this.extraBits + symbol);
      state.stateBits = stateBits as u8;
    }
  }
}
