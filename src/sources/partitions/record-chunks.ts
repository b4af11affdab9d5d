import type { ReaderSpec } from '../formats/choose-reader.ts';
import { asBuffer, type Content, type Flow, skipBytes } from '../io/content.ts';
import { estimatedSize } from '../io/packing.ts';
import { streamFile } from '../io/read-file.ts';
import type { Chunk, Records } from '../opening/post-file.ts';
import { CHUNK_BYTES, takeChunkBuffer } from './chunk-buffers.ts';
import type { Parts } from './part.ts';

/** Large pieces save round trips to zlib's thread. */
const STORED_PIECE_BYTES = 4 * 2 ** 20;

/** The length of the whole records at the start of some bytes. */
export type WholeLength = (bytes: Buffer) => number;

/** Regroups a stream, whose records begin at `start`, into chunks of whole records. */
export async function* cutRecords(
  stream: AsyncIterable<Uint8Array>,
  start: number,
  wholeLength: WholeLength,
): AsyncGenerator<{ bytes: Uint8Array; isLast: boolean }> {
  let buffer = takeChunkBuffer();
  let filled = 0;
  for await (let piece of skipBytes(stream, start)) {
    while (filled + piece.length >= CHUNK_BYTES) {
      buffer.set(piece.subarray(0, CHUNK_BYTES - filled), filled);
      piece = piece.subarray(CHUNK_BYTES - filled);
      // If the first record is broken or too large, the task that gets it says so, with its line.
      const full = buffer;
      const length = wholeLength(full) || CHUNK_BYTES;
      buffer = takeChunkBuffer();
      filled = full.copy(buffer, 0, length);
      yield { bytes: new Uint8Array(full.buffer, 0, length), isLast: false };
    }
    buffer.set(piece, filled);
    filled += piece.length;
  }
  if (filled > 0) yield { bytes: new Uint8Array(buffer.subarray(0, filled)), isLast: true };
}

function* splitRecords(bytes: Uint8Array, count: number, wholeLength: WholeLength): Generator<Uint8Array> {
  let start = 0;
  for (let part = 1; part <= count; part++) {
    const rest = asBuffer(bytes.subarray(start, Math.floor((bytes.length * part) / count)));
    const length = part === count ? rest.length : wholeLength(rest);
    // Each part gets its own buffer, which can be transferred to a worker.
    yield new Uint8Array(rest.subarray(0, length));
    start += length;
  }
}

/** Saves a copy where it can, so each piece is valid only until the next is asked for. */
async function borrowedStream(content: Content, flow: Flow): Promise<AsyncIterable<Uint8Array>> {
  if (!content.packing?.layers.length) return content.stream(flow);
  const {
    file,
    extent: [start, length],
    layers,
  } = content.packing;
  const { unpacked } = await import('../io/unpack.ts');
  // These two decoders hold at most the piece that they work on and the next.
  const reuses = flow.reach === 'large' && ['gzip', 'zstd'].includes(layers[0]!.kind);
  const buffers = (): Buffer[] | undefined =>
    reuses ? [0, 1].map(() => Buffer.allocUnsafe(STORED_PIECE_BYTES)) : undefined;
  return unpacked(content.name, layers, () => streamFile(file, start, start + length, flow, buffers()), flow);
}

function wholeText({ file, packing, storedBytes }: Content, start: number, reader: ReaderSpec): Parts | undefined {
  if (file || !packing || packing.isCostly) return undefined;
  const bytes = { reader, extents: [packing.extent], unpacking: { layers: packing.layers, start } };
  const part = { weight: estimatedSize(packing), sourceBytes: storedBytes, select: () => bytes };
  return { file: packing.file, list: [part], isWholeText: true };
}

/**
 * The records of a text from `start` on. They can always be read in chunks. Workers can read a plain file by byte range,
 * and a compressed one whole.
 */
export function textRecords(content: Content, start: number, reader: ReaderSpec, wholeLength: WholeLength): Records {
  return {
    ranges: content.file && { file: content.file, start, reader },
    parts: wholeText(content, start, reader),
    async *chunks(_fields, signal): AsyncGenerator<Chunk> {
      const flow: Flow = { signal, storedBytes: 0, reach: content.storedBytes > CHUNK_BYTES ? 'large' : undefined };
      let reported = 0;
      for await (const { bytes, isLast } of cutRecords(await borrowedStream(content, flow), start, wholeLength)) {
        const sourceBytes = flow.storedBytes - reported;
        reported += sourceBytes;
        const split = (count: number): Iterable<Uint8Array> => splitRecords(bytes, count, wholeLength);
        yield { reader, bytes, sourceBytes, split: isLast ? split : undefined };
      }
    },
  };
}
