/*
 * Snappy's block format, after the length at its start. It is a list of elements, whose first byte is a tag:
 *
 *   llllll00                       a literal of l + 1 bytes; from 60 on, the length is in the next l - 59 bytes
 *   dddlll01  dddddddd             a copy of l + 4 bytes from d bytes back
 *   llllll10  2 bytes of distance  a copy of l + 1 bytes
 *   llllll11  4 bytes of distance  likewise
 */
import { byteAt, lanesEqual } from '../core/bytes';
import { copyBytes, repeatOutput } from './copies';

const LITERAL: u32 = 0;
const NEAR_COPY: u32 = 1;
const COPY: u32 = 2;
const LONG_LITERAL: u32 = 60;
/** No copy, and no literal whose tag holds its length, is longer. */
const SHORT: usize = 64;

/** `src/sources/formats/parquet/codecs.ts` has the same layout. */
@unmanaged
class Progress {
  input: usize;
  output: usize;
  /** The rest of a literal that the input so far did not hold. */
  literalLeft: usize;
}

/** For each tag:  | length: u16 | added to the distance: u16 | mask of the distance: u32 | */
const TAGS = memory.data(256 * 8, 8);

function describeTag(tag: u32, length: u32, distance: u32, mask: u32): void {
  store<u32>(TAGS + (tag << 3), length | (distance << 16));
  store<u32>(TAGS + (tag << 3), mask, 4);
}

/** A short literal gets a distance that passes the test for overlap, and the rare elements get one that fails it. */
function describeTags(): void {
  for (let tag: u32 = 0; tag < 256; tag++) {
    const kind = tag & 3;
    const high = tag >> 2;
    if (kind === NEAR_COPY) describeTag(tag, (high & 7) + 4, (high >> 3) << 8, 0xff);
    else if (kind === COPY) describeTag(tag, high + 1, 0, 0xffff);
    else if (kind === LITERAL && high < LONG_LITERAL) describeTag(tag, high + 1, SHORT, 0);
    else describeTag(tag, high + 1, 0, 0);
  }
}

const MIN_STRETCH: usize = 32;
const MAX_STRETCH: usize = 1024;
/** For each byte of a stretch of input, the size that its element would have if it were a tag. */
const SIZES = memory.data(<i32>MAX_STRETCH, 16);

/** Finding the next tag then takes one load instead of two in a row, which is what limits the speed. */
function measureStretch(input: usize, length: usize): void {
  for (let offset: usize = 0; offset < length; offset += 16) {
    const tags = v128.load(input + offset);
    const kinds = v128.and(tags, i8x16.splat(3));
    const literals = v128.and(i16x8.shr_u(tags, 2), i8x16.splat(0x3f));
    const ofLiterals = v128.and(i8x16.add(literals, i8x16.splat(1)), lanesEqual(kinds, LITERAL));
    v128.store(offset, i8x16.add(i8x16.add(kinds, i8x16.splat(1)), ofLiterals), SIZES);
  }
}

/**
 * Text mixes literals and copies unpredictably, so this loop treats both alike, without a branch between them. It returns
 * false if it stopped at a rare element, or near the end of the output.
 */
function unpackStretch(progress: Progress, stretchBytes: usize, start: usize, outputLimit: usize): bool {
  const input = progress.input;
  let output = progress.output;
  let offset: usize = 0;
  while (offset < stretchBytes && output < outputLimit) {
    const element = input + offset;
    const tag = byteAt(element);
    const entry: usize = tag << 3;
    const length = <usize>load<u8>(entry, TAGS);
    const distance = <usize>((load<u32>(element, 1) & load<u32>(entry, TAGS + 4)) + load<u16>(entry, TAGS + 2));
    if (distance < length || distance > output - start) break;
    const from = select<usize>(output - distance, element + 1, tag & 3);
    v128.store(output, v128.load(from));
    v128.store(output, v128.load(from, 16), 16);
    if (length > 32) {
      v128.store(output, v128.load(from, 32), 32);
      v128.store(output, v128.load(from, 48), 48);
    }
    offset += load<u8>(offset, SIZES);
    output += length;
  }
  progress.input = input + offset;
  progress.output = output;
  return offset >= stretchBytes;
}

/** The stretches start short, so that little is measured in vain where rare elements are frequent. */
function unpackCommonElements(progress: Progress, inputEnd: usize, start: usize, end: usize): void {
  for (let limit = MIN_STRETCH; progress.input + SHORT < inputEnd; limit = min(2 * limit, MAX_STRETCH)) {
    const stretchBytes = min(limit, inputEnd - SHORT - progress.input);
    measureStretch(progress.input, stretchBytes);
    if (!unpackStretch(progress, stretchBytes, start, end - SHORT)) return;
  }
}

/** The number of bytes between a tag and its literal or the next tag. */
function trailerBytes(tag: u32): usize {
  if ((tag & 3) !== LITERAL) return (1 << (tag & 3)) >> 1;
  return tag >> 2 < LONG_LITERAL ? 0 : (tag >> 2) - LONG_LITERAL + 1;
}

/** Makes a copy, or starts a literal. Returns false if that would reach outside the output. */
function takeElement(progress: Progress, start: usize, end: usize): bool {
  const tag = byteAt(progress.input);
  const bytes = trailerBytes(tag);
  const trailer = <usize>(load<u64>(progress.input, 1) & (((<u64>1) << (bytes << 3)) - 1));
  const room = end - progress.output;
  progress.input += 1 + bytes;
  if ((tag & 3) === LITERAL) {
    const lastIndex = bytes === 0 ? <usize>(tag >> 2) : trailer;
    progress.literalLeft = lastIndex + 1;
    return lastIndex < room;
  }
  const length = <usize>load<u8>(tag << 3, TAGS);
  const distance = trailer + load<u16>(tag << 3, TAGS + 2);
  if (distance === 0 || distance > progress.output - start || length > room) return false;
  repeatOutput(progress.output, distance, length);
  progress.output += length;
  return true;
}

/**
 * Unpacks as much as the input so far allows into the block from `start` to `end`. It leaves at most four bytes of
 * input, the start of an element. Returns false if the input is damaged.
 */
export function unpackSnappy(state: usize, inputEnd: usize, start: usize, end: usize): bool {
  if (load<u32>(TAGS) === 0) describeTags();
  const progress = changetype<Progress>(state);
  while (progress.input < inputEnd) {
    if (progress.literalLeft > 0) {
      const length = min(progress.literalLeft, inputEnd - progress.input);
      copyBytes(progress.output, progress.input, length);
      progress.input += length;
      progress.output += length;
      progress.literalLeft -= length;
      continue;
    }
    unpackCommonElements(progress, inputEnd, start, end);
    if (trailerBytes(byteAt(progress.input)) >= inputEnd - progress.input) break;
    if (!takeElement(progress, start, end)) return false;
  }
  return true;
}
