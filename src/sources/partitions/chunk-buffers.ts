// Fresh memory costs a page fault for every 4 KiB, so worker threads give the buffers of a stream's chunks back.
import { MAX_RECORD_BYTES } from '../io/byte-window.ts';

/** One byte more than the maximum size of a record, so that the reader can detect a record that is too large. */
export const CHUNK_BYTES = MAX_RECORD_BYTES + 1;

/** The references are weak, so that the buffers are freed once no stream is being read. */
const spares: WeakRef<ArrayBuffer>[] = [];

export function takeChunkBuffer(): Buffer<ArrayBuffer> {
  while (spares.length > 0) {
    const spare = spares.pop()!.deref();
    if (spare) return Buffer.from(spare);
  }
  return Buffer.allocUnsafeSlow(CHUNK_BYTES);
}

export function returnChunkBuffer(buffer: ArrayBuffer): void {
  spares.push(new WeakRef(buffer));
}
