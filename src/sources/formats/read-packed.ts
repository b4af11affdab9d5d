// Unpacks a whole file on a worker while its records are read, so that little of it is in memory at once.
import type { Batch } from '../../batch/batch.ts';
import { RecordError } from '../../common/errors.ts';
import { MAX_RECORD_BYTES } from '../io/byte-window.ts';
import { type Flow, skipBytes } from '../io/content.ts';
import { streamFile } from '../io/read-file.ts';
import { StreamInput } from '../io/stream-input.ts';
import { unpacked } from '../io/unpack.ts';
import type { Reading, ReadingContext } from './piece-reading.ts';

const SENT_PIECE_BYTES = 512 * 1024;
/** A gzip file of up to this size is unpacked in one call, which is faster than a stream. */
const SMALL_BYTES = 2 ** 20;

/** A task may read thousands of small files, so each passes its buffer on to the next. */
const lastInputs = new WeakMap<ReadingContext, StreamInput>();

async function* storedBytes(
  { piece: { stored } }: Reading,
  sent: readonly Uint8Array[],
  flow: Flow,
): AsyncGenerator<Uint8Array> {
  for (const [start, length] of stored?.extents ?? []) yield* streamFile(stored!.file, start, start + length, flow);
  for (const segment of sent) {
    for (let start = 0; start < segment.length; start += SENT_PIECE_BYTES) {
      const piece = segment.subarray(start, start + SENT_PIECE_BYTES);
      flow.storedBytes += piece.length;
      yield piece;
    }
  }
}

async function* inOnePiece(stream: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const pieces: Uint8Array[] = [];
  for await (const piece of stream) pieces.push(piece);
  yield Buffer.concat(pieces);
}

export async function* readPacked(
  reading: Reading,
  readText: () => Promise<Iterable<Batch> | AsyncIterable<Batch>>,
): AsyncGenerator<Batch> {
  const { piece, context } = reading;
  const { layers, start } = piece.unpacking!;
  const { meter } = context;
  const isSmall = layers[0]?.kind === 'gzip' && piece.sourceBytes! <= SMALL_BYTES;
  const flow: Flow = { signal: context.signal!, storedBytes: 0, reach: isSmall ? 'small' : undefined };
  // A task's input can be read only once, but a decoder may start again.
  const sent = [...reading.segments];
  const stored = (): AsyncIterable<Uint8Array> => storedBytes(reading, sent, flow);
  const text = unpacked(piece.file, layers, isSmall ? () => inOnePiece(stored()) : stored, flow);
  const input = new StreamInput(skipBytes(text, start), lastInputs.get(context));
  lastInputs.set(context, input);
  reading.input = input;
  const bytesBefore = meter.bytes;
  try {
    await input.fetch(0, 0);
    for await (const batch of await readText()) {
      meter.bytes = bytesBefore + flow.storedBytes;
      yield batch;
    }
  } catch (error) {
    // Damage garbles records before a checksum shows it, and is then the better explanation.
    if (error instanceof RecordError) await input.skim(MAX_RECORD_BYTES);
    throw error;
  } finally {
    // The caller counts a finished piece's bytes.
    meter.bytes = bytesBefore;
    await input.end();
  }
}
