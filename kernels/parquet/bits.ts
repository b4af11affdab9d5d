import { byteAt } from '../core/bytes';

/** A place in some bytes. Once it has passed their end, `hasFailed` is set and it reads zeros. */
@unmanaged
export class Cursor {
  position: usize;
  end: usize;
  hasFailed: bool;

  start(position: usize, end: usize): void {
    this.position = position;
    this.end = end;
    this.hasFailed = false;
  }

  /** Reads seven bits from each byte, the lowest first, until a byte's high bit is clear. */
  varint(): u64 {
    let value: u64 = 0;
    for (let shift: u64 = 0; shift < 64 && this.position < this.end; shift += 7) {
      const byte = byteAt(this.position++);
      value |= (<u64>(byte & 0x7f)) << shift;
      if (byte < 0x80) return value;
    }
    this.hasFailed = true;
    return 0;
  }

  zigzag(): u64 {
    const value = this.varint();
    return (value >> 1) ^ (0 - (value & 1));
  }

  holdsBits(bits: u64): bool {
    return this.position <= this.end && bits <= (<u64>(this.end - this.position)) << 3;
  }
}

export function lowBits(width: u32): u64 {
  return width >= 64 ? u64.MAX_VALUE : ((<u64>1) << width) - 1;
}

/** At least 57 bits from the given bit on. Parquet packs values from the lowest bit of each byte. */
export function bitsAt(start: usize, bit: u64): u64 {
  return load<u64>(start + <usize>(bit >> 3)) >> (bit & 7);
}
