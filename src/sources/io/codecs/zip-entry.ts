import { pipeline, Readable } from 'node:stream';
import * as zlib from 'node:zlib';
import type { ZipLayer } from '../packing.ts';
import { ZLIB_OPTIONS } from './gzip.ts';

/** An error in the input or in the decoder reaches the reader of the result, so the callback has nothing to do. */
function inflate(stream: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  return pipeline(Readable.from(stream, { highWaterMark: 1 }), zlib.createInflateRaw(ZLIB_OPTIONS), () => {});
}

export async function* decodeZipEntry(stream: AsyncIterable<Uint8Array>, entry: ZipLayer): AsyncGenerator<Uint8Array> {
  let length = 0;
  let checksum = 0;
  for await (const piece of entry.isDeflated ? inflate(stream) : stream) {
    length += piece.length;
    if (length > entry.size) break;
    // Node has `crc32` from version 20.15. Older versions skip the check.
    checksum = zlib.crc32?.(piece, checksum) ?? entry.checksum;
    yield piece;
  }
  if (length !== entry.size || checksum !== entry.checksum) throw new Error('wrong size or checksum');
}
