// Cyclic redundancy checks of 32 or 64 bits, which take the low bit first.
//
//   | the remainder | the mask of its bits | eight tables of 256 entries, one for each byte of a word |

const MASK: usize = 8;
const TABLES: usize = 16;
const TABLE_BYTES: usize = 256 * 8;

const POLYNOMIAL_32: u64 = 0xedb88320;
const POLYNOMIAL_64: u64 = ((0xc96c5795 as u64) << 32) | 0xd7870f42;

export function crcBytes(): usize {
  return TABLES + 8 * TABLE_BYTES;
}

function entry(crc: usize, table: usize, value: u64): u64 {
  return load<u64>(crc + table * TABLE_BYTES + (((value as usize) & 255) << 3), TABLES);
}

export function crcSetUp(crc: usize, bits: i32): void {
  store<u64>(crc, 0);
  store<u64>(crc + MASK, ~(0 as u64) >> (64 - bits));
  const polynomial = bits === 32 ? POLYNOMIAL_32 : POLYNOMIAL_64;
  for (let byte: usize = 0; byte < 256; byte++) {
    let value = byte as u64;
    for (let table: usize = 0; table < 8; table++) {
      for (let bit = 0; bit < 8; bit++) value = (value >> 1) ^ (value & 1 ? polynomial : 0);
      store<u64>(crc + table * TABLE_BYTES + (byte << 3), value, TABLES);
    }
  }
}

/** Afterwards the first bytes at `crc` are the check so far. Set them to zero to start again. */
export function crcAdd(crc: usize, start: usize, length: usize): void {
  let value = load<u64>(crc) ^ load<u64>(crc + MASK);
  let at = start;
  const end = start + length;
  for (; at + 8 <= end; at += 8) {
    const word = value ^ load<u64>(at);
    const low = entry(crc, 7, word) ^ entry(crc, 6, word >> 8) ^ entry(crc, 5, word >> 16) ^ entry(crc, 4, word >> 24);
    const high =
      entry(crc, 3, word >> 32) ^ entry(crc, 2, word >> 40) ^ entry(crc, 1, word >> 48) ^ entry(crc, 0, word >> 56);
    value = low ^ high;
  }
  for (; at < end; at++) value = (value >> 8) ^ entry(crc, 0, value ^ load<u8>(at));
  store<u64>(crc, value ^ load<u64>(crc + MASK));
}
