// A large compressed file is read into a few buffers that are used again, as are the chunks that the threads get.
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { CHUNK_BYTES } from '../../src/sources/partitions/chunk-buffers.ts';
import { ownContext } from '../support/dask.ts';
import { scratchFolder } from '../support/files.ts';

const files = scratchFolder();
const POSTS = 3000;

const hashtags = Array.from({ length: POSTS }, (_, post) => `#post${post}`);
const text = Buffer.from(`text,filler\n${hashtags.map((hashtag) => `${hashtag},${'x'.repeat(30_000)}\n`).join('')}`);

// Both formats store the bytes as they are, so that the file stays large.
function zstd(bytes) {
  const parts = [Buffer.from('28b52ffd0058', 'hex')];
  for (let start = 0; start < bytes.length; start += 100_000) {
    const block = bytes.subarray(start, start + 100_000);
    const header = Buffer.alloc(3);
    header.writeUIntLE(8 * block.length + Number(start + block.length === bytes.length), 0, 3);
    parts.push(header, block);
  }
  return Buffer.concat(parts);
}

const gzip = (bytes) => gzipSync(bytes, { level: 0 });
const PACKERS = {
  'gzip members with padding': () =>
    Buffer.concat([gzip(text.subarray(0, 30e6)), Buffer.alloc(9e6), gzip(text.subarray(30e6))]),
  zstd: () => zstd(text),
};

test.each(Object.keys(PACKERS))('every post of a large file in %s is counted once', async (kind) => {
  const packed = PACKERS[kind]();
  expect(packed.length).toBeGreaterThan(CHUNK_BYTES);
  const ctx = ownContext({ scheduler: 'threads', workers: 1 });
  const posts = await ctx.load(files.write(packed, kind), { strict: true });
  const counts = await posts.hashtagHistogram({ k: 0 });
  expect(new Map(counts.map(({ token, count }) => [token, count]))).toEqual(new Map(hashtags.map((tag) => [tag, 1])));
});
