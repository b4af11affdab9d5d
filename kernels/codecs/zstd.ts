// Decodes one compressed block of Zstandard (RFC 8878, section 3.1.1.3). The host follows the frames around it.
import { copyMatch, copyRecent, DAMAGED, History, reaches } from './history';
import { bitsFrom, lowBits, STATE_BYTES, stateAt, streamBits, Table } from './zstd-fse';
import { decodeFourStreams, decodeOneStream, HUFFMAN_TABLE_BYTES, readHuffmanTable } from './zstd-huffman';

const MAX_BLOCK_BYTES: usize = 128 * 1024;
const MAX_SEQUENCES: usize = MAX_BLOCK_BYTES / 3;

/** A sequence copies some literals, and then a match. */
@unmanaged
class Sequence {
  literals: u32;
  length: u32;
  distance: u32;
}

/*
 * A decoder is one block of memory:
 *
 *   | Decoder | three Tables | their states | Huffman table | literals | sequences |
 */
@unmanaged
class Decoder {
  /** The three most recent distances. */
  recent1: u32;
  recent2: u32;
  recent3: u32;
  hasHuffmanTable: bool;
  literals: usize;
  literalsEnd: usize;
}

const TABLES: usize = 64;
const TABLE_BYTES: usize = 32;
const STATES: usize = TABLES + 4 * TABLE_BYTES;
const STATES_BYTES: usize = 512 * STATE_BYTES;
const HUFFMAN_TABLE: usize = STATES + 3 * STATES_BYTES;
const LITERALS: usize = HUFFMAN_TABLE + HUFFMAN_TABLE_BYTES;
const SEQUENCES: usize = LITERALS + MAX_BLOCK_BYTES;
const SEQUENCE_BYTES: usize = 12;

/** The tables, in the order in which a block describes them. */
const LITERAL_COUNTS = 0;
const DISTANCES = 1;
const LENGTHS = 2;

const LITERAL_COUNT_BITS = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
]);
const DISTANCE_BITS = memory.data<u8>([
  0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31,
]);
const LENGTH_BITS = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 3,
  3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16,
]);
const USUAL_LITERAL_COUNTS = memory.data<i8>([
  4, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 2, 1, 1, 1, 1, 1, -1, -1, -1, -1,
]);
const USUAL_DISTANCES = memory.data<i8>([
  1, 1, 1, 1, 1, 1, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1,
]);
const USUAL_LENGTHS = memory.data<i8>([
  1, 4, 3, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
  1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, -1, -1,
]);

/** How a section is stored. */
const PLAIN: u32 = 0;
const ONE_SYMBOL: u32 = 1;
const NEW_TABLE: u32 = 2;

function tableOf(decoder: usize, index: i32): Table {
  return changetype<Table>(decoder + TABLES + index * TABLE_BYTES);
}

export function zstdDecoderBytes(): usize {
  return SEQUENCES + MAX_SEQUENCES * SEQUENCE_BYTES;
}

export function zstdStartFrame(pointer: usize): void {
  const decoder = changetype<Decoder>(pointer);
  decoder.recent1 = 1;
  decoder.recent2 = 4;
  decoder.recent3 = 8;
  decoder.hasHuffmanTable = false;
  tableOf(pointer, LITERAL_COUNTS).setUp(pointer + STATES, 9, 36, LITERAL_COUNT_BITS, 0);
  tableOf(pointer, DISTANCES).setUp(pointer + STATES + STATES_BYTES, 8, 32, DISTANCE_BITS, 1);
  tableOf(pointer, LENGTHS).setUp(pointer + STATES + 2 * STATES_BYTES, 9, 53, LENGTH_BITS, 3);
}

// The functions that read a section return its end, or 0 if it is damaged.

function readUncodedLiterals(pointer: usize, start: usize, end: usize): usize {
  const decoder = changetype<Decoder>(pointer);
  const header = load<u32>(start);
  const headerBytes: u32 = header & 4 ? (header & 8 ? 3 : 2) : 1;
  const count = lowBits(header, 8 * headerBytes) >> (headerBytes === 1 ? 3 : 4);
  const isPlain = (header & 3) === PLAIN;
  const next = start + headerBytes + (isPlain ? count : 1);
  if (count > MAX_BLOCK_BYTES || next > end) return 0;
  decoder.literals = isPlain ? start + headerBytes : pointer + LITERALS;
  decoder.literalsEnd = decoder.literals + count;
  if (!isPlain) memory.fill(decoder.literals, load<u8>(next - 1), count);
  return next;
}

function readCodedLiterals(pointer: usize, start: usize, end: usize): usize {
  const decoder = changetype<Decoder>(pointer);
  const header = load<u64>(start);
  const format = lowBits(header >> 2, 2);
  const sizeBits: u32 = 6 + 4 * max(format, 1);
  const count = lowBits(header >> 4, sizeBits);
  let streams = start + ((4 + 2 * sizeBits) >> 3);
  const next = streams + lowBits(header >> (4 + sizeBits), sizeBits);
  if (count > MAX_BLOCK_BYTES || next > end) return 0;
  const table = pointer + HUFFMAN_TABLE;
  if (lowBits(header, 2) === NEW_TABLE) {
    streams = readHuffmanTable(table, streams, next);
    decoder.hasHuffmanTable = streams !== 0;
  }
  if (!decoder.hasHuffmanTable) return 0;
  const to = pointer + LITERALS;
  decoder.literals = to;
  decoder.literalsEnd = to + count;
  if (format === 0) return decodeOneStream(table, streams, next, to, count) ? next : 0;
  return decodeFourStreams(table, streams, next, to, count) ? next : 0;
}

function readTable(table: Table, index: i32, mode: u32, start: usize, end: usize): usize {
  if (mode === NEW_TABLE) return table.read(start, end);
  if (mode === ONE_SYMBOL) {
    if (start >= end || (load<u8>(start) as i32) >= table.symbols) return 0;
    table.useOnly(load<u8>(start));
    return start + 1;
  }
  if (mode !== PLAIN) return table.accuracy < 0 ? 0 : start;
  if (index === LITERAL_COUNTS) table.useCounts(USUAL_LITERAL_COUNTS, 36, 6);
  else if (index === DISTANCES) table.useCounts(USUAL_DISTANCES, 29, 5);
  else table.useCounts(USUAL_LENGTHS, 53, 6);
  return start;
}

function readTables(pointer: usize, start: usize, end: usize): usize {
  const modes: u32 = load<u8>(start);
  let at = start < end && (modes & 3) === 0 ? start + 1 : 0;
  for (let index = 0; index < 3 && at !== 0; index++) {
    at = readTable(tableOf(pointer, index), index, (modes >> (6 - 2 * index)) & 3, at, end);
  }
  return at;
}

function firstState(table: Table, stream: usize, position: i32): usize {
  return table.states + lowBits(bitsFrom(stream, position), table.accuracy) * STATE_BYTES;
}

/** Values up to 3 choose one of the recent distances. */
function resolveDistance(decoder: Decoder, value: u32, literals: u32): u32 {
  const latest = decoder.recent1;
  let distance = value - 3;
  if (value <= 3) {
    const choice = value + u32(literals === 0);
    if (choice === 1) return latest;
    distance = choice === 2 ? decoder.recent2 : choice === 3 ? decoder.recent3 : latest - 1;
    if (choice !== 2) decoder.recent3 = decoder.recent2;
  } else decoder.recent3 = decoder.recent2;
  decoder.recent2 = latest;
  decoder.recent1 = distance;
  return distance;
}

/** Decodes all the sequences before any is copied, so that the copies' cache misses overlap. */
function readSequences(pointer: usize, stream: usize, end: usize, count: usize): bool {
  let position = streamBits(stream, end) - tableOf(pointer, LITERAL_COUNTS).accuracy;
  let literals = firstState(tableOf(pointer, LITERAL_COUNTS), stream, position);
  position -= tableOf(pointer, DISTANCES).accuracy;
  let distance = firstState(tableOf(pointer, DISTANCES), stream, position);
  position -= tableOf(pointer, LENGTHS).accuracy;
  let length = firstState(tableOf(pointer, LENGTHS), stream, position);
  const last = pointer + SEQUENCES + (count - 1) * SEQUENCE_BYTES;
  for (let at = pointer + SEQUENCES; position >= 0; at += SEQUENCE_BYTES) {
    const sequence = changetype<Sequence>(at);
    const distanceBits: u32 = stateAt(distance).extraBits;
    position -= distanceBits;
    const value = stateAt(distance).base + lowBits(bitsFrom(stream, position), distanceBits);
    const literalBits: u32 = stateAt(literals).extraBits;
    const lengthBits: u32 = stateAt(length).extraBits;
    position -= lengthBits + literalBits;
    const extra = bitsFrom(stream, position);
    const literalCount = stateAt(literals).base + lowBits(extra, literalBits);
    sequence.literals = literalCount;
    sequence.length = stateAt(length).base + lowBits(extra >> literalBits, lengthBits);
    sequence.distance = resolveDistance(changetype<Decoder>(pointer), value, literalCount);
    if (at === last) return position === 0;

    const ofDistance: u32 = stateAt(distance).stateBits;
    const ofLength: u32 = stateAt(length).stateBits;
    const ofLiterals: u32 = stateAt(literals).stateBits;
    position -= ofDistance + ofLength + ofLiterals;
    const next = bitsFrom(stream, position);
    distance += stateAt(distance).step + lowBits(next, ofDistance) * STATE_BYTES;
    length += stateAt(length).step + lowBits(next >> ofDistance, ofLength) * STATE_BYTES;
    literals += stateAt(literals).step + lowBits(next >> (ofDistance + ofLength), ofLiterals) * STATE_BYTES;
  }
  return false;
}

function copySequences(pointer: usize, count: usize, history: History, room: usize): i32 {
  const literalsEnd = changetype<Decoder>(pointer).literalsEnd;
  let literals = changetype<Decoder>(pointer).literals;
  let to = history.position;
  const limit = to + room;
  const start = history.start;
  const end = pointer + SEQUENCES + count * SEQUENCE_BYTES;
  for (let at = pointer + SEQUENCES; at < end; at += SEQUENCE_BYTES) {
    const sequence = changetype<Sequence>(at);
    const copied = sequence.literals as usize;
    const length = sequence.length as usize;
    if (copied > literalsEnd - literals || copied + length > limit - to) return DAMAGED;
    v128.store(to, v128.load(literals));
    for (let done: usize = 16; done < copied; done += 16) v128.store(to + done, v128.load(literals + done));
    literals += copied;
    to += copied;
    const distance = sequence.distance as usize;
    if (distance - 1 < to - start) copyRecent(to, distance, length);
    else if (reaches(history, to, distance)) copyMatch(history, to, distance, length);
    else return DAMAGED;
    to += length;
  }
  const rest = literalsEnd - literals;
  if (rest > limit - to) return DAMAGED;
  memory.copy(to, literals, rest);
  return (to + rest - history.position) as i32;
}

/** Writes at most `room` bytes at the history's position, and returns how many. It may change 32 bytes after them. */
export function zstdBlock(pointer: usize, start: usize, end: usize, history: usize, room: usize): i32 {
  const isCoded = (load<u8>(start) & 3) >= NEW_TABLE;
  let at = isCoded ? readCodedLiterals(pointer, start, end) : readUncodedLiterals(pointer, start, end);
  if (at === 0 || at >= end) return DAMAGED;
  let count: usize = load<u8>(at++);
  if (count === 255) {
    count = 0x7f00 + (load<u16>(at) as usize);
    at += 2;
  } else if (count >= 128) count = ((count - 128) << 8) + load<u8>(at++);
  if (count > MAX_SEQUENCES || (count === 0 && at !== end)) return DAMAGED;
  if (count > 0) {
    at = readTables(pointer, at, end);
    if (at === 0 || !readSequences(pointer, at, end, count)) return DAMAGED;
  }
  return copySequences(pointer, count, changetype<History>(history), room);
}
