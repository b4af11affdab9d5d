import { setImmediate } from 'node:timers/promises';
import { throwIfAborted } from '../../common/errors.ts';
import { fileInput } from './byte-input.ts';
import type { FileIdentity } from './file-identity.ts';

/** The state of one pass over some content. */
export interface Flow {
  readonly signal: AbortSignal;
  /** How much has been read from the disk. */
  storedBytes: number;
}

export type Extent = readonly [start: number, length: number];

/** The first piece is small because often no more is wanted. */
const FIRST_PIECE_BYTES = 64 * 1024;
const PIECE_BYTES = 512 * 1024;

export async function* streamFile(file: FileIdentity, start: number, end: number, flow: Flow): AsyncGenerator<Buffer> {
  const input = fileInput(file);
  try {
    for (let position = start; position < end; ) {
      if (position > start) await setImmediate();
      throwIfAborted(flow.signal);
      const bytes = Buffer.allocUnsafe(Math.min(position > start ? PIECE_BYTES : FIRST_PIECE_BYTES, end - position));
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

/** Reads some extents of a file into one buffer, one after another. */
export async function readExtents(
  file: FileIdentity,
  extents: readonly Extent[],
  signal?: AbortSignal,
): Promise<Uint8Array<ArrayBuffer>> {
  if (!extents.every(([start, length]) => start >= 0 && length >= 0 && start + length <= file.size)) {
    throw new Error('its metadata points past the end of the file');
  }
  if (signal) throwIfAborted(signal);
  const bytes = new Uint8Array(extents.reduce((total, [, length]) => total + length, 0));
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
