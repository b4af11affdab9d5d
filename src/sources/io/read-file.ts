import { setImmediate } from 'node:timers/promises';
import { throwIfAborted } from '../../common/errors.ts';
import { fileInput } from './byte-input.ts';
import type { FileIdentity } from './file-identity.ts';

/** The state of one pass over some content. */
export interface Flow {
  readonly signal: AbortSignal;
  /** How much has been read from the disk or the server. */
  storedBytes: number;
}

export type Extent = readonly [start: number, length: number];

/** The first piece is small because often no more is wanted. */
const FIRST_PIECE_BYTES = 64 * 1024;
const PIECE_BYTES = 512 * 1024;

const remoteReading = (): Promise<typeof import('./remote/read-object.ts')> => import('./remote/read-object.ts');

/** If `buffers` are given, a local file is read into each of them in turn, so later pieces overwrite earlier ones. */
export async function* streamFile(
  file: FileIdentity,
  start: number,
  end: number,
  flow: Flow,
  buffers?: readonly Buffer[],
): AsyncGenerator<Buffer> {
  if (file.remote) {
    for await (const bytes of (await remoteReading()).streamObject(file, start, end, flow.signal)) {
      flow.storedBytes += bytes.length;
      yield bytes;
    }
    return;
  }
  const input = fileInput(file);
  try {
    for (let position = start, turn = 0; position < end; turn++) {
      if (position > start) await setImmediate();
      throwIfAborted(flow.signal);
      const bytes =
        buffers?.[turn % buffers.length]?.subarray(0, end - position) ??
        Buffer.allocUnsafe(Math.min(turn > 0 ? PIECE_BYTES : FIRST_PIECE_BYTES, end - position));
      input.read(bytes, position);
      position += bytes.length;
      flow.storedBytes += bytes.length;
      yield bytes;
    }
    input.verify();
  } finally {
    input.close();
  }
}

/** Reads some extents of a file into one buffer, one after another. It is the start of `into`, if that is large enough. */
export async function readExtents(
  file: FileIdentity,
  extents: readonly Extent[],
  signal?: AbortSignal,
  into?: Uint8Array<ArrayBuffer>,
): Promise<Uint8Array<ArrayBuffer>> {
  if (!extents.every(([start, length]) => start >= 0 && length >= 0 && start + length <= file.size)) {
    throw new Error('its metadata points past the end of the file');
  }
  if (signal) throwIfAborted(signal);
  const size = extents.reduce((total, [, length]) => total + length, 0);
  const bytes = into && into.length >= size ? into.subarray(0, size) : new Uint8Array(size);
  if (file.remote) {
    await (await remoteReading()).fetchExtents(file, extents, bytes, signal);
    return bytes;
  }
  const input = fileInput(file);
  try {
    let filled = 0;
    for (const [start, length] of extents) {
      input.read(bytes.subarray(filled, filled + length), start);
      filled += length;
    }
    input.verify();
  } finally {
    input.close();
  }
  return bytes;
}
