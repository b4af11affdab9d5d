import { constants, createGunzip, type Gunzip, gunzipSync, type ZlibOptions } from 'node:zlib';
import { type Flow, skipBytes } from '../content.ts';

export const ZLIB_OPTIONS = { chunkSize: 256 * 1024 };
/** Each piece of output is a round trip to zlib's thread, which waits while this thread is busy. */
const LARGE_OPTIONS = { chunkSize: 2 * 2 ** 20 };
/** Text shrinks to half or less, so this many bytes give the usual sample. */
const START_BYTES = 36 * 1024;
const START_OPTIONS = { finishFlush: constants.Z_SYNC_FLUSH, chunkSize: 96 * 1024, maxOutputLength: 2 ** 20 };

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
async function* decodeMembers(
  first: Uint8Array | undefined,
  next: NextPiece,
  options: ZlibOptions,
): AsyncGenerator<Uint8Array> {
  for (let start = await afterPadding(first, next); start; ) {
    const gunzip = createGunzip(options);
    const rest = feed(gunzip, start, next);
    rest.catch((error) => gunzip.destroy(error));
    yield* gunzip;
    start = await afterPadding(await rest, next);
  }
}

/** A stream would run far ahead of a reader that wants only a sample. */
function decodeStart(first: Uint8Array): Uint8Array {
  try {
    return gunzipSync(first.subarray(0, START_BYTES), START_OPTIONS);
  } catch {
    // The stream will say what is wrong, if anything is.
    return new Uint8Array();
  }
}

/** Always has the next piece on its way, so that the decoder need not wait for it. */
function readingAhead(next: NextPiece): NextPiece {
  let upcoming: ReturnType<NextPiece> | undefined;
  return () => {
    const current = upcoming ?? next();
    upcoming = next();
    // A failure is thrown when its piece is asked for.
    upcoming.catch(() => {});
    return current;
  };
}

export async function* decodeGzip(stream: AsyncIterable<Uint8Array>, { reach }: Flow): AsyncGenerator<Uint8Array> {
  const pieces = stream[Symbol.asyncIterator]();
  const next: NextPiece = async () => (await pieces.next()).value;
  try {
    const first = await next();
    if (reach === 'large') return yield* decodeMembers(first, readingAhead(next), LARGE_OPTIONS);
    const start = reach === 'start' && first ? decodeStart(first) : new Uint8Array();
    if (start.length > 0) yield start;
    yield* skipBytes(decodeMembers(first, next, ZLIB_OPTIONS), start.length);
  } finally {
    await pieces.return?.();
  }
}
