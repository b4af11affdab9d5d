import { aligned, decodeBatch, type StoredBatch } from '../../batch/stored-batch.ts';
import type { PostSegment } from '../posts.ts';

/** The segments of one batch, which `operators/encoding/encode-posts.ts` describes. */
export interface EncodedBatch {
  readonly stored: StoredBatch;
  /** The lines' ends, or the pages' descriptions. */
  readonly index: Buffer;
  /** The lines, or a page for each column. */
  readonly bodies: readonly Uint8Array[];
}

export async function* encodedBatches(
  segments: AsyncIterable<PostSegment>,
  bodies: number,
): AsyncGenerator<EncodedBatch> {
  const parts: Uint8Array[] = [];
  for await (const { bytes } of segments) {
    if (parts.push(bytes) < 2 + bodies) continue;
    const [stored, index, ...rest] = parts.splice(0);
    yield { stored: decodeBatch(stored!), index: aligned(index!), bodies: rest };
  }
}
