import { createGunzip, type Gunzip } from 'node:zlib';

export const ZLIB_OPTIONS = { chunkSize: 256 * 1024 };

type NextPiece = () => Promise<Uint8Array | undefined>;

/** Returns the input from its first byte that is not zero, or undefined at its end. */
async function afterPadding(first: Uint8Array | undefined, next: NextPiece): Promise<Uint8Array | undefined> {
  for (let piece = first; piece; piece = await next()) {
    const start = piece.findIndex((byte) => byte !== 0);
    if (start >= 0) return piece.subarray(start);
  }
  return undefined;
}

/** Writes the input until the decoder stops taking it, and returns what the decoder left of the last piece. */
async function feed(gunzip: Gunzip, first: Uint8Array, next: NextPiece): Promise<Uint8Array | undefined> {
  let fed = 0;
  for (let piece: Uint8Array | undefined = first; piece; piece = await next()) {
    await new Promise<void>((resolve, reject) => gunzip.write(piece, (error) => (error ? reject(error) : resolve())));
    fed += piece.length;
    if (gunzip.bytesWritten < fed) return piece.subarray(gunzip.bytesWritten - fed);
  }
  gunzip.end();
  return undefined;
}

/** Node's decoder stops without an error at a zero byte after a member, so a new one starts after each padding. */
export async function* decodeGzip(stream: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const pieces = stream[Symbol.asyncIterator]();
  const next: NextPiece = async () => (await pieces.next()).value;
  try {
    for (let start = await afterPadding(await next(), next); start; ) {
      const gunzip = createGunzip(ZLIB_OPTIONS);
      const rest = feed(gunzip, start, next);
      rest.catch((error) => gunzip.destroy(error));
      yield* gunzip;
      start = await afterPadding(await rest, next);
    }
  } finally {
    await pieces.return?.();
  }
}
