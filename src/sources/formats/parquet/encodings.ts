// Finds the values of a page in each of Parquet's encodings. A value is a span of its bytes as PLAIN stores them.
import type { Encoding, SchemaElement } from 'hyparquet';
import { SPAN_BYTES } from '../../../wasm/kernel.ts';
import { alpDecode } from './library.ts';
import { checkedCount, type Page } from './page.ts';

export interface Values {
  /** Writes the spans of the next `count` values. */
  take(spans: number, count: number): Promise<void>;
  /** Throws if values are left once the page is unpacked and its levels have ended. */
  finish?(): void;
}

export interface Dictionary {
  readonly spans: number;
  readonly size: number;
}

/** The part of a page that holds the values. */
export interface Encoded {
  readonly page: Page;
  readonly start: number;
  readonly element: SchemaElement;
  /** The number of values and nulls. */
  readonly maxCount: number;
  readonly dictionary?: Dictionary;
}

const WIDTHS: Partial<Record<string, number>> = { INT32: 4, INT64: 8, INT96: 12, FLOAT: 4, DOUBLE: 8 };
const LENGTH_BYTES = 4;
const MAX_INDEX_BITS = 32;

function widthOf({ type, type_length: length }: SchemaElement): number {
  const width = type === 'FIXED_LEN_BYTE_ARRAY' ? checkedCount(length, 2 ** 30) : WIDTHS[type!];
  if (!width) throw new Error(`a page has an encoding that does not suit the type ${type}`);
  return width;
}

/** Reads a page's runs of small integers, such as its levels. */
export class Runs {
  readonly #page: Page;
  readonly #state: number;

  /** With `isBare`, the values are packed one after another, without the header of a run. */
  constructor(page: Page, start: number, end: number, bits: number, maxCount: number, isBare = false) {
    this.#page = page;
    this.#state = page.blocks.adopt(page.blocks.kernel.exports.startRuns(start, end, bits, maxCount, isBare));
  }

  read(out: number, count: number): void {
    if (!this.#page.blocks.kernel.exports.readRuns(this.#state, out, count)) throw new Error('a page has damaged runs');
  }
}

/** Unpacks some bytes that follow their length, and returns where they start and end. */
export async function measuredBytes(page: Page, pointer: number): Promise<[start: number, end: number]> {
  const start = pointer + LENGTH_BYTES;
  await page.fillTo(start);
  const end = start + page.blocks.kernel.bytes.readUint32LE(pointer);
  await page.fillTo(end);
  return [start, end];
}

/** Bytes that values are found in: a page, or a block that was decoded from one. */
type Stretch = Pick<Page, 'filled' | 'end' | 'fillTo'>;
/** Finds as many of `count` values as end by `end`, and returns their number. `index` is that of the first. */
type Finder = (start: number, end: number, spans: number, count: number, index: number) => number;

function decodedBlock(end: number): Stretch {
  return { filled: end, end, fillTo: () => Promise.reject(new Error('a page ends before its last value')) };
}

/** Values that lie one after another. The page is unpacked as they are taken. */
function consecutive({ blocks: { kernel } }: Page, stretch: Stretch, start: number, find: Finder): Values {
  let position = start;
  let index = 0;
  return {
    async take(spans, count) {
      for (let done = 0; done < count; ) {
        const found = find(position, stretch.filled, spans + done * SPAN_BYTES, count - done, index);
        done += found;
        index += found;
        if (found > 0) position = kernel.words[(spans >>> 2) + done * 2 - 1]!;
        if (done < count) await stretch.fillTo(stretch.filled + 1);
      }
    },
    finish() {
      // fastparquet pads its pages with zeros.
      if (kernel.bytes.subarray(position, stretch.end).some(Boolean)) throw new Error('a page has values to spare');
    },
  };
}

function fixed(page: Page, stretch: Stretch, start: number, width: number): Values {
  const { findFixedValues } = page.blocks.kernel.exports;
  return consecutive(page, stretch, start, (from, end, spans, count) =>
    findFixedValues(from, end, spans, count, width),
  );
}

function measured(page: Page, stretch: Stretch, start: number, lengths: Integers): Values {
  return consecutive(page, stretch, start, (from, end, spans, count, index) => {
    if (index + count > lengths.count) throw new Error('a page has too few lengths');
    return page.blocks.kernel.exports.findMeasuredValues(
      from,
      end,
      spans,
      count,
      lengths.pointer + index * LENGTH_BYTES,
    );
  });
}

function indexed({ blocks: { kernel } }: Page, indices: Runs, dictionary: Dictionary): Values {
  return {
    async take(spans, count) {
      // The indices go in the second half of the spans' own memory, where each is read before it is overwritten.
      const pointer = spans + (count * SPAN_BYTES) / 2;
      indices.read(pointer, count);
      if (!kernel.exports.findIndexedValues(dictionary.spans, dictionary.size, spans, count, pointer)) {
        throw new Error('a page refers to a value that its dictionary lacks');
      }
    },
  };
}

/** A boolean becomes a span of one byte, 0 or 1. */
function booleans(page: Page, bits: Runs): Values {
  const bytes = page.blocks.copy(Uint8Array.of(0, 1));
  const spans = page.blocks.allocate(2 * SPAN_BYTES);
  page.blocks.kernel.u32s(spans, 4).set([bytes, bytes + 1, bytes + 1, bytes + 2]);
  return indexed(page, bits, { spans, size: 2 });
}

async function plain({ page, start, element, maxCount }: Encoded): Promise<Values> {
  if (element.type === 'BYTE_ARRAY') {
    const { findPlainValues } = page.blocks.kernel.exports;
    return consecutive(page, page, start, (from, end, spans, count) => findPlainValues(from, end, spans, count));
  }
  if (element.type !== 'BOOLEAN') return fixed(page, page, start, widthOf(element));
  await page.fillAll();
  return booleans(page, new Runs(page, start, page.end, 1, maxCount, true));
}

async function booleanRuns({ page, start, element, maxCount }: Encoded): Promise<Values> {
  if (element.type !== 'BOOLEAN') throw new Error('a page has runs of values that are not booleans');
  return booleans(page, new Runs(page, ...(await measuredBytes(page, start)), 1, maxCount));
}

async function fromDictionary({ page, start, maxCount, dictionary }: Encoded): Promise<Values> {
  if (!dictionary) throw new Error('a dictionary is missing');
  await page.fillTo(start + 1);
  await page.fillAll();
  const bits = checkedCount(page.blocks.kernel.bytes[start], MAX_INDEX_BITS);
  // With one entry, the indices take no bits, and some writers store no run at all.
  return indexed(page, new Runs(page, start + 1, page.end, bits, maxCount, bits === 0), dictionary);
}

interface Integers {
  readonly pointer: number;
  readonly count: number;
  /** Where their encoding ends in the page. */
  readonly end: number;
}

/** A header of deltas is four varints. */
const MAX_DELTA_HEADER_BYTES = 40;

/** Where deltas end shows only as they are decoded, so more of the page is unpacked until they fit. */
async function deltas({ page, maxCount }: Encoded, start: number, width: number): Promise<Integers> {
  const { exports } = page.blocks.kernel;
  await page.fillTo(Math.min(start + MAX_DELTA_HEADER_BYTES, page.end));
  const count = checkedCount(exports.countDeltas(start, page.filled), maxCount);
  const pointer = page.blocks.allocate(count * width);
  while (true) {
    const end = Math.min(exports.unpackDeltas(start, page.filled, pointer, count, width) >>> 0, page.end);
    if (end === 0 && page.filled === page.end) throw new Error('a page has damaged deltas');
    await page.fillTo(end || Math.min(start + 4 * (page.filled - start), page.end));
    if (end > 0) return { pointer, count, end };
  }
}

async function deltaIntegers(encoded: Encoded): Promise<Values> {
  const { page, start, element } = encoded;
  if (element.type !== 'INT32' && element.type !== 'INT64') throw new Error('a page has deltas that are not integers');
  const width = widthOf(element);
  const { pointer, count } = await deltas(encoded, start, width);
  return fixed(page, decodedBlock(pointer + count * width), pointer, width);
}

/** The code that reads other types relies on their width, so it must not get values of any length. */
function checkIsBytes({ type }: SchemaElement): void {
  if (!type?.endsWith('BYTE_ARRAY')) throw new Error(`a page has an encoding that does not suit the type ${type}`);
}

async function deltaLengths(encoded: Encoded): Promise<Values> {
  checkIsBytes(encoded.element);
  const lengths = await deltas(encoded, encoded.start, LENGTH_BYTES);
  return measured(encoded.page, encoded.page, lengths.end, lengths);
}

async function deltaPrefixes(encoded: Encoded): Promise<Values> {
  const { page, start, element } = encoded;
  const { exports } = page.blocks.kernel;
  checkIsBytes(element);
  await page.fillAll();
  const prefixes = await deltas(encoded, start, LENGTH_BYTES);
  const lengths = await deltas(encoded, prefixes.end, LENGTH_BYTES);
  const parts = [prefixes.pointer, lengths.pointer, lengths.count] as const;
  const total = prefixes.count === lengths.count ? exports.addPrefixLengths(...parts, page.end - lengths.end) : -1;
  if (total < 0) throw new Error('a page has damaged prefixes');
  const joined = page.blocks.allocate(total);
  exports.joinPrefixes(...parts, lengths.end, joined);
  return measured(page, decodedBlock(joined + total), joined, lengths);
}

async function splitStreams({ page, start, element, maxCount }: Encoded): Promise<Values> {
  await page.fillAll();
  const [width, size] = [widthOf(element), page.end - start];
  const joined = page.blocks.allocate(size);
  page.blocks.kernel.exports.joinStreams(start, checkedCount(size / width, maxCount), width, joined);
  return fixed(page, decodedBlock(joined + size), joined, width);
}

/** In the header of ALP, the count follows three single bytes. */
const ALP_COUNT_OFFSET = 3;

async function adaptiveFloats({ page, start, element, maxCount }: Encoded): Promise<Values> {
  await page.fillAll();
  const view = new DataView(new Uint8Array(page.blocks.kernel.bytes.subarray(start, page.end)).buffer);
  const count = checkedCount(view.getInt32(ALP_COUNT_OFFSET, true), maxCount);
  const { buffer } = alpDecode({ view, offset: 0 }, count, element.type!) as Float64Array;
  const pointer = page.blocks.copy(new Uint8Array(buffer));
  return fixed(page, decodedBlock(pointer + buffer.byteLength), pointer, widthOf(element));
}

const DECODERS: Partial<Record<Encoding, (encoded: Encoded) => Promise<Values>>> = {
  PLAIN: plain,
  PLAIN_DICTIONARY: fromDictionary,
  RLE_DICTIONARY: fromDictionary,
  RLE: booleanRuns,
  DELTA_BINARY_PACKED: deltaIntegers,
  DELTA_LENGTH_BYTE_ARRAY: deltaLengths,
  DELTA_BYTE_ARRAY: deltaPrefixes,
  BYTE_STREAM_SPLIT: splitStreams,
  ALP: adaptiveFloats,
};

export function valuesIn(encoding: Encoding, encoded: Encoded): Promise<Values> {
  const decode = DECODERS[encoding];
  if (!decode) throw new Error(`the encoding ${encoding ?? 'of a page'} is not supported`);
  return decode(encoded);
}

export async function dictionaryIn(page: Page, element: SchemaElement): Promise<Dictionary> {
  const { encoding, num_values } = page.header.dictionary_page_header ?? {};
  if (encoding !== 'PLAIN' && encoding !== 'PLAIN_DICTIONARY') throw new Error('a dictionary is not in plain encoding');
  // The smallest value is a boolean, of one bit.
  const size = checkedCount(num_values, 8 * (page.end - page.start));
  await page.fillAll();
  const spans = page.blocks.allocate(size * SPAN_BYTES);
  const values = await plain({ page, start: page.start, element, maxCount: size });
  await values.take(spans, size);
  values.finish?.();
  return { spans, size };
}
