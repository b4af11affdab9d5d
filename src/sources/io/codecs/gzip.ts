import { constants, createGunzip, type Gunzip, gunzipSync, type ZlibOptions } from 'node:zlib';
import { type Flow, skipBytes } from '../content.ts';

export const ZLIB_OPTIONS = { chunkSize: 256 * 1024 };
/** Each piece of output is a round trip to zlib's thread, which waits while this thread is busy. */
const LARGE_OPTIONS = { chunkSize: 4 * 2 ** 20 };
/** Text shrinks to half or less, so this many bytes give the usual sample. */
const START_BYTES = 36 * 1024;
/** A first piece that is shorter than this is probably the whole file. */
const SMALL_BYTES = 64 * 1024;
const MAX_AT_ONCE_BYTES = 2 ** 21;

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

/** Decodes on this thread, and gives undefined unless that uses all the bytes. The stream then says what is wrong. */
function decodeAtOnce(bytes: Uint8Array, finishFlush: number): Uint8Array | undefined {
  const maxOutputLength = Math.max(MAX_AT_ONCE_BYTES, 16 * bytes.length);
  const options = { finishFlush, chunkSize: 1024 + 3 * bytes.length, maxOutputLength, info: true };
  try {
    const { buffer, engine } = gunzipSync(bytes, options) as unknown as { buffer: Buffer; engine: Gunzip };
    return engine.bytesWritten === bytes.length ? buffer : undefined;
  } catch {
    return undefined;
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
    if (!first) return;
    if (reach === 'large') return yield* decodeMembers(first, readingAhead(next), LARGE_OPTIONS);
    // For a small file, the round trips to zlib's thread would take longer than the decoding.
    const whole = (reach === 'small' || first.length < SMALL_BYTES) && decodeAtOnce(first, constants.Z_FINISH);
    if (whole) {
      yield whole;
      return yield* decodeMembers(await next(), next, ZLIB_OPTIONS);
    }
    // A stream would run far ahead of a reader that wants only a sample.
    const start = reach === 'start' ? decodeAtOnce(first.subarray(0, START_BYTES), constants.Z_SYNC_FLUSH) : undefined;
    if (start) yield start;
    yield* skipBytes(decodeMembers(first, next, ZLIB_OPTIONS), start?.length ?? 0);
  } finally {
    await pieces.return?.();
  }
}
