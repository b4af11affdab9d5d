import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Blocks } from '../../../src/sources/formats/parquet/blocks.ts';
import { codecNamed } from '../../../src/sources/formats/parquet/codecs.ts';
import { readStrings } from '../../../src/wasm/spans.ts';
import { seeded } from '../../support/arbitraries.ts';
import { fencedKernel } from './fenced-kernel.ts';

const fenced = fencedKernel(0xa5);
const { kernel } = fenced;

const littleEndian = (value, count) => Array.from({ length: count }, (_, index) => (value >>> (8 * index)) & 0xff);
const varint = (value) => (value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...varint(value >>> 7)]);

/** Literals and copies, with every way to write each. No compressor uses them all. */
const steps = fc.array(
  fc.record({
    literal: fc.oneof(fc.uint8Array({ minLength: 1, maxLength: 9 }), fc.uint8Array({ minLength: 55, maxLength: 300 })),
    distance: fc.oneof(fc.nat(20), fc.nat(3000)),
    length: fc.oneof(fc.integer({ min: 4, max: 11 }), fc.integer({ min: 4, max: 64 })),
    form: fc.nat(4),
  }),
  { maxLength: 30, size: 'max' },
);

function snappyStep({ literal, length, form }, distance) {
  const last = literal.length - 1;
  const extra = Math.max(form, last < 60 ? 0 : last < 256 ? 1 : 2);
  const start = extra === 0 ? [last << 2] : [(59 + extra) << 2, ...littleEndian(last, extra)];
  const isNear = form < 3 && length < 12 && distance < 2048;
  const copy = isNear
    ? [1 | ((length - 4) << 2) | ((distance >> 8) << 5), distance & 0xff]
    : [(form === 4 ? 3 : 2) | ((length - 1) << 2), ...littleEndian(distance, form === 4 ? 4 : 2)];
  return [...start, ...literal, ...copy];
}

function lz4Step({ literal, length }, distance) {
  const more = (value) => (value < 15 ? [] : [...Array(Math.floor((value - 15) / 255)).fill(255), (value - 15) % 255]);
  const token = (Math.min(literal.length, 15) << 4) | Math.min(length - 4, 15);
  return [token, ...more(literal.length), ...literal, ...littleEndian(distance, 2), ...more(length - 4)];
}

function encode(name, list) {
  const [plain, stored] = [[], []];
  for (const step of list) {
    plain.push(...step.literal);
    const distance = 1 + (step.distance % plain.length);
    for (let index = 0; index < step.length; index++) plain.push(plain[plain.length - distance]);
    stored.push(...(name === 'SNAPPY' ? snappyStep : lz4Step)(step, distance));
  }
  const whole = name === 'SNAPPY' ? [...varint(plain.length), ...stored] : [...stored, 0];
  return { plain: Buffer.from(plain), stored: Buffer.from(whole) };
}

/** Returns undefined if the codec refuses the bytes, or does not fill the page. */
function unpack(codec, stored, size, pieceBytes) {
  const blocks = new Blocks(kernel);
  const start = blocks.allocate(size);
  const unpacker = codec({ blocks, start, end: start + size, storedBytes: stored.length });
  try {
    let filled = start;
    for (let at = 0; at < stored.length; at += pieceBytes) {
      filled = unpacker.push(stored.subarray(at, at + pieceBytes), at + pieceBytes >= stored.length);
      expect(filled).toBeLessThanOrEqual(start + size);
    }
    return filled === start + size ? kernel.bytes.toString('hex', start, filled) : undefined;
  } catch (error) {
    expect(error.message).toContain('cannot be unpacked');
    return undefined;
  } finally {
    blocks.release();
    expect(fenced.brokenFences).toBe(0);
  }
}

/** What Snappy's description says, byte by byte. */
function plainSnappy(stored, size) {
  const out = [];
  let at = 0;
  const next = () => stored[at++] ?? Number.NaN;
  const number = (count) => Array.from({ length: count }, (_, index) => next() * 256 ** index).reduce((a, b) => a + b);
  let stated = 0;
  for (let scale = 1, byte = 0x80; byte >= 0x80; scale *= 0x80) {
    byte = next();
    stated += (byte % 0x80) * scale;
  }
  while (at < stored.length) {
    const tag = next();
    const [kind, high] = [tag & 3, tag >> 2];
    const length = kind === 1 ? (high & 7) + 4 : 1 + (kind === 0 && high >= 60 ? number(high - 59) : high);
    const distance = kind === 0 ? 0 : kind === 1 ? (high >> 3) * 256 + next() : number(2 * kind - 2);
    if (!(kind === 0 ? at + length <= stored.length : distance > 0 && distance <= out.length)) return undefined;
    for (let index = 0; index < length; index++) out.push(kind === 0 ? next() : out[out.length - distance]);
  }
  return stated === size && out.length === size ? Buffer.from(out).toString('hex') : undefined;
}

const pieceBytes = fc.oneof(fc.integer({ min: 20, max: 200 }), fc.constant(60_000));

test.each(['SNAPPY', 'LZ4_RAW', 'LZ4'])('%s is unpacked, however it is cut into pieces', async (name) => {
  const codec = await codecNamed(name);
  fc.assert(
    fc.property(steps, pieceBytes, (list, piece) => {
      const { plain, stored } = encode(name, list);
      const lengths = Buffer.alloc(name === 'LZ4' ? 8 : 0);
      if (name === 'LZ4') lengths.writeBigUint64BE((BigInt(plain.length) << 32n) + BigInt(stored.length));
      expect(unpack(codec, Buffer.concat([lengths, stored]), plain.length, piece)).toBe(plain.toString('hex'));
    }),
    seeded(60),
  );
});

test('mutated Snappy is refused exactly when a plain decoder refuses it', async () => {
  const codec = await codecNamed('SNAPPY');
  fc.assert(
    fc.property(steps, pieceBytes, fc.nat(), fc.nat(255), fc.nat(9), (list, piece, at, byte, cut) => {
      const { plain, stored } = encode('SNAPPY', list);
      stored[at % stored.length] = byte;
      const mutated = cut === 0 ? stored.subarray(0, 1 + (byte % stored.length)) : stored;
      expect(unpack(codec, mutated, plain.length, piece)).toBe(plainSnappy(mutated, plain.length));
    }),
    seeded(200),
  );
});

/** Runs a kernel that writes cells on values of one width, each given as the integer that its bytes spell. */
function cellsOf(values, width, write) {
  const bytes = values.flatMap((value) =>
    Array.from({ length: width }, (_, at) => Number((value >> BigInt(8 * at)) & 0xffn)),
  );
  const start = kernel.scratchCopy(Uint8Array.from(bytes));
  const spans = kernel.scratchCopy(
    Uint32Array.from(values.flatMap((_, at) => [start + at * width, start + (at + 1) * width])),
  );
  const cells = kernel.scratch(values.length * 8);
  write(spans, values.length, cells, kernel.scratch(values.length * 27));
  const texts = readStrings(kernel, cells, values.length);
  kernel.releaseScratch();
  return texts;
}

const ofAnySize = (bits) =>
  fc.array(
    fc
      .tuple(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.nat(63))
      .map(([value, shift]) => BigInt.asIntN(bits, value >> BigInt(shift))),
    { minLength: 40, maxLength: 40 },
  );

test.each([4, 8])('integers of %i bytes are written as JavaScript writes them', (width) => {
  const bits = 8 * width;
  fc.assert(
    fc.property(ofAnySize(bits), fc.boolean(), (some, isSigned) => {
      const values = [...some, -(2n ** BigInt(bits - 1)), -1n, 0n, 10_000n];
      const cells = cellsOf(values, width, (...args) => kernel.exports.writeIntegers(...args, 20, isSigned));
      expect(cells).toEqual(values.map((value) => String(isSigned ? value : BigInt.asUintN(bits, value))));
    }),
    seeded(30),
  );
});

const DAY_NANOSECONDS = 86_400_000_000_000n;
const asInt96 = (nanoseconds) => {
  const ofDay = ((nanoseconds % DAY_NANOSECONDS) + DAY_NANOSECONDS) % DAY_NANOSECONDS;
  return (((nanoseconds - ofDay) / DAY_NANOSECONDS + 2_440_588n) << 64n) | ofDay;
};

test.each([
  ['days', 4, 1, (value) => value * 86_400_000n],
  ['milliseconds', 8, 1, (value) => value],
  ['microseconds', 8, 1000, (value) => value / 1000n],
  ['INT96', 12, 1, (value) => value / 1_000_000n],
])('times in %s are written as JavaScript writes them', (_, width, ticks, milliseconds) => {
  fc.assert(
    fc.property(ofAnySize(width === 4 ? 32 : 64), (some) => {
      const values = [...some, 11_016n, -719_528n, -719_529n, 2_932_897n, 100_000_000n, -100_000_000n];
      const stored = width === 12 ? values.map(asInt96) : values;
      const cells = cellsOf(stored, width, (...args) => kernel.exports.writeTimes(...args, ticks, true));
      expect(cells).toEqual(values.map((value) => new Date(Number(milliseconds(value))).toJSON() ?? ''));
    }),
    seeded(30),
  );
});
