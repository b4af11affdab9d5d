// The decoders, against the programs that define their formats.
import { execFileSync, spawnSync } from 'node:child_process';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { decodeGzip } from '../../src/sources/io/codecs/gzip.ts';
import { PushDecoder } from '../../src/sources/io/codecs/push-decoder.ts';
import { xz } from '../../src/sources/io/codecs/xz.ts';
import { hasLongWindow, zstd } from '../../src/sources/io/codecs/zstd.ts';
import { withKernel } from '../../src/wasm/kernel.ts';
import { all } from '../support/files.ts';
import { fixture } from './packing.ts';
import { table } from './reading.ts';

const SEED = Number(process.env.WHISTLER_FUZZ ?? 1);
const MUTATIONS = process.env.WHISTLER_FUZZ ? 4000 : 100;
const FORMATS = { zstd, xz };

function generator(seed) {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

/** Stretches of text, noise, few symbols, runs and repeats, since each makes an encoder choose other kinds of block. */
function mixture(random, length) {
  const bytes = Buffer.alloc(length);
  for (let at = 0; at < length; ) {
    const end = Math.min(at + 1 + random(length / 6), length);
    const kind = random(5);
    const period = 1 + random(random(2) ? 20 : at);
    if (kind === 0) while (at < end) at += bytes.write(`#tag${random(50)} é word${random(3000)} `, at) || 1;
    if (kind === 1) while (at < end) bytes[at++] = random(256);
    if (kind === 2) while (at < end) bytes[at++] = random(1 + random(9));
    if (kind === 3) for (; at < end; at++) bytes[at] = random(400) ? (bytes[at - period] ?? 7) : random(256);
    if (kind === 4) at = bytes.fill(random(256), at, end) && end;
  }
  return bytes;
}

function decode(format, bytes, pieceBytes = bytes.length) {
  return withKernel((kernel) => {
    const decoder = new PushDecoder(FORMATS[format], kernel);
    const outputs = [];
    const before = kernel.allocatedBytes;
    try {
      for (let at = 0; at < bytes.length; at += pieceBytes) {
        for (const output of decoder.push(bytes.subarray(at, at + pieceBytes))) outputs.push(Buffer.from(output));
      }
      return Buffer.concat([...outputs, ...decoder.end()]);
    } finally {
      decoder.close();
      expect(kernel.allocatedBytes).toBe(before);
    }
  });
}

const packed = (format, flags, input) =>
  execFileSync(format, ['-c', ...flags.split(' ')], { input, maxBuffer: 2 ** 30 });

describe.each([
  [
    'zstd',
    ['-1', '-12', '--fast=5 --no-check', '--zstd=wlog=10', '-17 --zstd=wlog=16', '--long=31', '--stream-size=700000'],
  ],
  ['xz', ['-0', '-1 -C crc32', '-1 -C sha256 -T2 --block-size=90001', '--lzma2=dict=4096,lc=1,lp=3,pb=4 -C none']],
])('%s', (format, settings) => {
  const withProgram = test.skipIf(spawnSync(format, ['--version']).error);

  withProgram.each(settings)('decodes what the program writes with %s', (flags) => {
    const random = generator(SEED + settings.indexOf(flags));
    const input = mixture(random, 700_000);
    expect(decode(format, packed(format, flags, input), 1 + random(70_000)).equals(input)).toBe(true);
  });

  withProgram('decodes empty and short inputs, joined, from single bytes', () => {
    const inputs = [0, 1, 31, 32, 45, 300].map((length) => mixture(generator(SEED + length), length));
    const between = Buffer.from(format === 'xz' ? '00000000' : '532a4d1802000000abcd', 'hex');
    const joined = Buffer.concat(inputs.flatMap((input) => [packed(format, '-1', input), between]));
    expect(decode(format, joined, 1)).toEqual(Buffer.concat(inputs));
  });

  withProgram.each([
    ['wraps around', { zstd: '--zstd=wlog=20', xz: '--lzma2=preset=0,dict=1MiB' }, 6],
    ['outgrows its first buffer', { zstd: '-1 --long=31', xz: '--lzma2=preset=0,dict=20MiB' }, 18],
  ])('follows matches while the window %s', (_, flags, megabytes) => {
    const input = Buffer.alloc(megabytes * 2 ** 20, mixture(generator(SEED), 300_007));
    expect(decode(format, packed(format, flags[format], input)).equals(input)).toBe(true);
  });

  withProgram('refuses a changed file, unless the change leaves its content as it was', () => {
    const random = generator(SEED);
    const input = mixture(random, 6000);
    const sound = packed(format, '-1', input);
    let refused = 0;
    for (let round = 0; round < MUTATIONS; round++) {
      const changed = Buffer.from(sound);
      for (let count = 1 + random(3); count > 0; count--)
        changed[random(random(2) ? 150 : sound.length)] ^= 1 << random(8);
      let output = input;
      try {
        output = decode(format, changed);
      } catch (error) {
        // A trap or a RangeError would mean that a check is missing.
        expect(error.name).toBe('Error');
        refused++;
      }
      expect(output.equals(input)).toBe(true);
    }
    expect(refused).toBeGreaterThan(MUTATIONS * 0.9);
  });

  test('refuses a file that is cut anywhere, or that has more after its end', () => {
    const sound = fixture(format === 'xz' ? 'posts.csv.xz' : 'posts.csv.zst');
    expect(decode(format, sound).toString()).toBe(table());
    for (let length = 1; length < sound.length; length++) {
      expect(() => decode(format, sound.subarray(0, length))).toThrow('unexpected end of file');
    }
    expect(() => decode(format, Buffer.concat([sound, Buffer.from('more')]))).toThrow('has no header');
  });
});

test.each([undefined, 'start', 'large'])(
  'gzip members and padding may end anywhere, in a reach of %s',
  async (reach) => {
    const inputs = [500, 0, 300_000, 20].map((length) => mixture(generator(SEED + length), length));
    const members = inputs.map((input) => gzipSync(input));
    const joined = Buffer.concat([members[0], members[1], Buffer.alloc(9), members[2], members[3]]);
    const decodeIn = async (...pieces) => Buffer.concat(await all(decodeGzip(Readable.from(pieces), { reach })));
    const ends = [
      members[0].length - 1,
      members[0].length,
      members[0].length + 1,
      members[0].length + 25,
      2000,
      70_000,
    ];
    for (const end of ends) {
      expect((await decodeIn(joined.subarray(0, end), joined.subarray(end))).equals(Buffer.concat(inputs))).toBe(true);
    }
    for (const cut of [members[0].subarray(0, -1), joined.subarray(0, -1)]) {
      await expect(decodeIn(cut)).rejects.toThrow('unexpected end of file');
    }
  },
);

test('a long window is recognised, and one past the limit or a dictionary is named', () => {
  expect(['posts-long-window.csv.zst', 'posts.csv.zst'].map(fixture).map(hasLongWindow)).toEqual([true, false]);
  expect(() => decode('zstd', Buffer.from('28b52ffd00b0010000', 'hex'))).toThrow('more than 2 GiB');
  expect(() => decode('zstd', Buffer.from('28b52ffd010007010000', 'hex'))).toThrow('dictionary');
});
