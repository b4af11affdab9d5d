// XXH64 with a seed of zero, the checksum of Zstandard's frames.

const PRIME_1: u64 = ((0x9e3779b1 as u64) << 32) | 0x85ebca87;
const PRIME_2: u64 = ((0xc2b2ae3d as u64) << 32) | 0x27d4eb4f;
const PRIME_3: u64 = ((0x165667b1 as u64) << 32) | 0x9e3779f9;
const PRIME_4: u64 = ((0x85ebca77 as u64) << 32) | 0xc2b2ae63;
const PRIME_5: u64 = ((0x27d4eb2f as u64) << 32) | 0x165667c5;
const STRIPE_BYTES: usize = 32;

/** The bytes that do not yet fill a stripe follow these fields. */
@unmanaged
class Hash {
  lane1: u64;
  lane2: u64;
  lane3: u64;
  lane4: u64;
  length: u64;
}

export function xxh64Bytes(): usize {
  return offsetof<Hash>() + STRIPE_BYTES;
}

export function xxh64Start(pointer: usize): void {
  const hash = changetype<Hash>(pointer);
  hash.lane1 = PRIME_1 + PRIME_2;
  hash.lane2 = PRIME_2;
  hash.lane3 = 0;
  hash.lane4 = 0 - PRIME_1;
  hash.length = 0;
}

function round(lane: u64, input: u64): u64 {
  return rotl<u64>(lane + input * PRIME_2, 31) * PRIME_1;
}

/** Returns the start of the bytes that are left over. */
function addStripes(hash: Hash, start: usize, end: usize): usize {
  let lane1 = hash.lane1;
  let lane2 = hash.lane2;
  let lane3 = hash.lane3;
  let lane4 = hash.lane4;
  let at = start;
  for (; at + STRIPE_BYTES <= end; at += STRIPE_BYTES) {
    lane1 = round(lane1, load<u64>(at));
    lane2 = round(lane2, load<u64>(at, 8));
    lane3 = round(lane3, load<u64>(at, 16));
    lane4 = round(lane4, load<u64>(at, 24));
  }
  hash.lane1 = lane1;
  hash.lane2 = lane2;
  hash.lane3 = lane3;
  hash.lane4 = lane4;
  return at;
}

export function xxh64Add(pointer: usize, start: usize, length: usize): void {
  const hash = changetype<Hash>(pointer);
  const waiting = pointer + offsetof<Hash>();
  const held = (hash.length as usize) % STRIPE_BYTES;
  const taken = min(STRIPE_BYTES - held, length);
  hash.length += length;
  memory.copy(waiting + held, start, taken);
  if (held + taken < STRIPE_BYTES) return;
  addStripes(hash, waiting, waiting + STRIPE_BYTES);
  const rest = addStripes(hash, start + taken, start + length);
  memory.copy(waiting, rest, start + length - rest);
}

function merge(sum: u64, lane: u64): u64 {
  return (sum ^ round(0, lane)) * PRIME_1 + PRIME_4;
}

/** The low 32 bits of the hash. */
export function xxh64Low(pointer: usize): u32 {
  const hash = changetype<Hash>(pointer);
  let sum = PRIME_5;
  if (hash.length >= (STRIPE_BYTES as u64)) {
    sum = rotl<u64>(hash.lane1, 1) + rotl<u64>(hash.lane2, 7) + rotl<u64>(hash.lane3, 12) + rotl<u64>(hash.lane4, 18);
    sum = merge(merge(merge(merge(sum, hash.lane1), hash.lane2), hash.lane3), hash.lane4);
  }
  sum += hash.length;
  let at = pointer + offsetof<Hash>();
  const end = at + ((hash.length as usize) % STRIPE_BYTES);
  for (; at + 8 <= end; at += 8) sum = rotl<u64>(sum ^ round(0, load<u64>(at)), 27) * PRIME_1 + PRIME_4;
  for (; at + 4 <= end; at += 4) sum = rotl<u64>(sum ^ ((load<u32>(at) as u64) * PRIME_1), 23) * PRIME_2 + PRIME_3;
  for (; at < end; at++) sum = rotl<u64>(sum ^ ((load<u8>(at) as u64) * PRIME_5), 11) * PRIME_1;
  sum = (sum ^ (sum >> 33)) * PRIME_2;
  sum = (sum ^ (sum >> 29)) * PRIME_3;
  return (sum ^ (sum >> 32)) as u32;
}
