import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { PYTHON } from '../../scripts/python-environment.ts';
import { decodeBzip2 } from '../../src/sources/io/codecs/bzip2.ts';
import { all } from '../support/files.ts';

/** Python's module calls the reference library. Level 1 makes blocks of 100,000 bytes. */
function compress(input, level = 1) {
  const program = `import bz2, sys; sys.stdout.buffer.write(bz2.compress(sys.stdin.buffer.read(), ${level}))`;
  return execFileSync(PYTHON, ['-c', program], { input, maxBuffer: 1e8 });
}

const noise = (outputLength) => createHash('shake128', { outputLength }).update('seed').digest();

async function* inPieces(bytes, size, progress = {}) {
  for (progress.read = 0; progress.read < bytes.length; progress.read += size) {
    yield bytes.subarray(progress.read, progress.read + size);
  }
}

const decode = async (bytes, size = 65_536) => Buffer.concat(await all(decodeBzip2(inPieces(bytes, size))));

test('streams of many blocks, of different levels and without content are read end to end', async () => {
  const parts = [noise(2_600_000), Buffer.alloc(0), Buffer.alloc(3_000_000, 'a'), noise(1)];
  const packed = Buffer.concat(parts.map((part, index) => compress(part, 1 + 2 * index)));
  expect((await decode(packed)).equals(Buffer.concat(parts))).toBe(true);
});

test('the first block is given out before the input has all been read', async () => {
  const packed = compress(noise(4_000_000));
  const progress = {};
  const { value } = await decodeBzip2(inPieces(packed, 65_536, progress)).next();
  expect(value.length).toBeLessThanOrEqual(100_000);
  expect(progress.read).toBeLessThan(3_000_000);
});

test('a stream that is cut anywhere is refused, and no changed bit gives other content', async () => {
  const content = Buffer.from('one post, and one more');
  const packed = compress(content);
  for (let length = 1; length < packed.length; length++) {
    await expect(decode(packed.subarray(0, length), 7)).rejects.toThrow();
  }
  const accepted = [];
  for (let position = 0; position < packed.length; position++) {
    const changed = Buffer.from(packed);
    changed[position] ^= 0x80;
    const result = await decode(changed).catch(() => undefined);
    if (result) accepted.push(result);
  }
  // The changed bit may be in a code table that the block does not use.
  expect(accepted.length).toBeLessThan(packed.length / 4);
  expect(accepted).toEqual(accepted.map(() => content));
});

test('a wrong checksum of the stream, and bytes after the stream, are refused', async () => {
  const packed = compress(noise(10));
  await expect(decode(Buffer.concat([packed, Buffer.from('more')]))).rejects.toThrow('header');
  packed[packed.length - 2] ^= 1;
  await expect(decode(packed)).rejects.toThrow('checksum of a stream');
});
