// Decodes one compressed chunk of LZMA2. The host follows the chunks, and the xz format around them.
import { addressBefore, copyMatch, History, reaches } from './history';
import {
  decodeBit,
  decodePlainBits,
  decodeReversedTree,
  decodeTree,
  EVEN_ODDS,
  endsAt,
  hasPassed,
  startDecoding,
} from './range-decoder';

/** The contexts follow these fields, at the offsets below. */
@unmanaged
class Decoder {
  /** How many bits of the previous byte, and of the position, choose a literal's contexts. */
  previousBits: u32;
  literalPositionBits: u32;
  /** How many bits of the position choose the other contexts. */
  positionBits: u32;
  /** Remembers the kinds of the last few symbols. Below `AFTER_MATCH`, the last was a literal. */
  state: u32;
  /** The four most recent distances. */
  recent1: u32;
  recent2: u32;
  recent3: u32;
  recent4: u32;
}

const STATES: usize = 12;
const AFTER_MATCH: u32 = 7;
const POSITIONS: usize = 16;
const MIN_LENGTH: u32 = 2;
/** From this slot on, the middle bits of a distance have no context. */
const FIRST_FAR_SLOT: u32 = 14;
const LOW_DISTANCE_BITS: u32 = 4;

// A length has | two choices | a short and a medium tree of 3 bits for each position | a long tree of 8 bits |.
const SHORT_LENGTHS: usize = 4;
const MEDIUM_LENGTHS: usize = SHORT_LENGTHS + POSITIONS * 16;
const LONG_LENGTHS: usize = MEDIUM_LENGTHS + POSITIONS * 16;
const LENGTH_BYTES: usize = LONG_LENGTHS + 512;
// A literal has a tree of 8 bits, and two more for use while its bits agree with the last match's next byte.
const LITERAL_BYTES: usize = 3 * 512;

const IS_MATCH: usize = 32;
const IS_LONG_REPEAT: usize = IS_MATCH + STATES * POSITIONS * 2;
const IS_REPEAT: usize = IS_LONG_REPEAT + STATES * POSITIONS * 2;
const IS_PAST_RECENT1: usize = IS_REPEAT + STATES * 2;
const IS_PAST_RECENT2: usize = IS_PAST_RECENT1 + STATES * 2;
const IS_PAST_RECENT3: usize = IS_PAST_RECENT2 + STATES * 2;
const SLOTS: usize = IS_PAST_RECENT3 + STATES * 2;
const NEAR_DISTANCES: usize = SLOTS + 4 * 128;
const LOW_DISTANCES: usize = NEAR_DISTANCES + 256;
const MATCH_LENGTHS: usize = LOW_DISTANCES + 32;
const REPEAT_LENGTHS: usize = MATCH_LENGTHS + LENGTH_BYTES;
const LITERALS: usize = REPEAT_LENGTHS + LENGTH_BYTES;
const DECODER_BYTES: usize = LITERALS + 16 * LITERAL_BYTES;

export function lzmaDecoderBytes(): usize {
  return DECODER_BYTES;
}

/** Forgets all that was learnt. It returns false if the byte of properties is not valid. */
export function lzmaReset(pointer: usize, properties: u32): bool {
  const decoder = changetype<Decoder>(pointer);
  decoder.previousBits = properties % 9;
  decoder.literalPositionBits = (properties / 9) % 5;
  decoder.positionBits = properties / 45;
  decoder.state = 0;
  decoder.recent1 = decoder.recent2 = decoder.recent3 = decoder.recent4 = 1;
  for (let at = IS_MATCH; at < DECODER_BYTES; at += 2) store<u16>(pointer + at, EVEN_ODDS);
  return decoder.positionBits <= 4 && decoder.previousBits + decoder.literalPositionBits <= 4;
}

function decodeLiteralLike(trees: usize, expected: u32): u32 {
  let node: u32 = 1;
  for (let shift = 7; shift >= 0; shift--) {
    const expectedBit = (expected >> shift) & 1;
    const bit = decodeBit(trees + ((((1 + expectedBit) << 8) + node) << 1));
    node = (node << 1) | bit;
    if (bit !== expectedBit) break;
  }
  return decodeTree(trees, 8, node);
}

function decodeLength(contexts: usize, position: u32): u32 {
  if (!decodeBit(contexts)) return MIN_LENGTH + decodeTree(contexts + SHORT_LENGTHS + (position << 4), 3);
  if (!decodeBit(contexts + 2)) return MIN_LENGTH + 8 + decodeTree(contexts + MEDIUM_LENGTHS + (position << 4), 3);
  return MIN_LENGTH + 16 + decodeTree(contexts + LONG_LENGTHS, 8);
}

/** A slot gives the number of bits in the distance, and its first two. The result is one less than the distance. */
function decodeDistance(pointer: usize, length: u32): u32 {
  const slot = decodeTree(pointer + SLOTS + (min(length - MIN_LENGTH, 3) << 7), 6);
  if (slot < 4) return slot;
  const bits = (slot >> 1) - 1;
  const base = (2 | (slot & 1)) << bits;
  if (slot < FIRST_FAR_SLOT) return base + decodeReversedTree(pointer + NEAR_DISTANCES + ((base - slot) << 1), bits);
  const middle = decodePlainBits(bits - LOW_DISTANCE_BITS) << LOW_DISTANCE_BITS;
  return base + middle + decodeReversedTree(pointer + LOW_DISTANCES, LOW_DISTANCE_BITS);
}

/** Moves the second, third or fourth recent distance to the front. */
function chooseOlderDistance(pointer: usize, ofState: usize): void {
  const decoder = changetype<Decoder>(pointer);
  let distance = decoder.recent2;
  if (decodeBit(ofState + IS_PAST_RECENT2)) {
    distance = decoder.recent3;
    if (decodeBit(ofState + IS_PAST_RECENT3)) {
      distance = decoder.recent4;
      decoder.recent4 = decoder.recent3;
    }
    decoder.recent3 = decoder.recent2;
  }
  decoder.recent2 = decoder.recent1;
  decoder.recent1 = distance;
}

/** Returns a match's length, and leaves its distance as the most recent one. */
function decodeMatch(pointer: usize, position: u32): u32 {
  const decoder = changetype<Decoder>(pointer);
  const state = decoder.state;
  const ofState = pointer + (state << 1);
  const followsLiteral = state < AFTER_MATCH;
  if (!decodeBit(ofState + IS_REPEAT)) {
    decoder.state = followsLiteral ? 7 : 10;
    const length = decodeLength(pointer + MATCH_LENGTHS, position);
    decoder.recent4 = decoder.recent3;
    decoder.recent3 = decoder.recent2;
    decoder.recent2 = decoder.recent1;
    decoder.recent1 = decodeDistance(pointer, length) + 1;
    return length;
  }
  if (decodeBit(ofState + IS_PAST_RECENT1)) chooseOlderDistance(pointer, ofState);
  else if (!decodeBit(pointer + IS_LONG_REPEAT + (((state << 4) + position) << 1))) {
    decoder.state = followsLiteral ? 9 : 11;
    return 1;
  }
  decoder.state = followsLiteral ? 8 : 11;
  return decodeLength(pointer + REPEAT_LENGTHS, position);
}

/** After a match, its distance is known to be within the history. */
function decodeLiteral(pointer: usize, history: History, to: usize, written: u32): u32 {
  const decoder = changetype<Decoder>(pointer);
  const previous: u32 = reaches(history, to, 1) ? load<u8>(addressBefore(history, to, 1)) : 0;
  const position = written & ((1 << decoder.literalPositionBits) - 1);
  const context = (position << decoder.previousBits) + (previous >> (8 - decoder.previousBits));
  const trees = pointer + LITERALS + context * LITERAL_BYTES;
  const state = decoder.state;
  decoder.state = state < 4 ? 0 : state - (state < 10 ? 3 : 6);
  if (state < AFTER_MATCH) return decodeTree(trees, 8);
  return decodeLiteralLike(trees, load<u8>(addressBefore(history, to, decoder.recent1)));
}

/**
 * Writes `length` bytes at the history's position, and says whether the chunk was sound. It may change 32 bytes after
 * them. `written` counts the bytes since the history was last empty.
 */
export function lzmaChunk(
  pointer: usize,
  start: usize,
  end: usize,
  ofHistory: usize,
  length: usize,
  written: u32,
): bool {
  const decoder = changetype<Decoder>(pointer);
  const history = changetype<History>(ofHistory);
  const positionMask: u32 = (1 << decoder.positionBits) - 1;
  const toWritten = written - (history.position as u32);
  const limit = history.position + length;
  if (!startDecoding(start)) return false;
  for (let to = history.position; to < limit; ) {
    if (hasPassed(end)) return false;
    const count = (to as u32) + toWritten;
    const position = count & positionMask;
    if (decodeBit(pointer + IS_MATCH + (((decoder.state << 4) + position) << 1))) {
      const matched = decodeMatch(pointer, position) as usize;
      if (matched > limit - to || !reaches(history, to, decoder.recent1)) return false;
      copyMatch(history, to, decoder.recent1, matched);
      to += matched;
    } else {
      store<u8>(to, decodeLiteral(pointer, history, to, count));
      to++;
    }
  }
  return endsAt(end);
}
