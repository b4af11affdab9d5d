// Makes partitions of whole parts.
import { readExtents } from '../io/read-file.ts';
import type { PostFile } from '../opening/post-file.ts';
import type { Part } from './part.ts';
import type { Partition, PartitionRequest, Piece } from './source.ts';
import { packEvenly } from './split-evenly.ts';

/** When the client sends the bytes, several partitions wait in its memory, so each has about this many at most. */
export const SENT_BYTES = 16 * 2 ** 20;

export type Pack = readonly (readonly [file: PostFile, part: Part])[];

export function packParts(files: readonly PostFile[], share: number, isSent: boolean): Pack[] {
  const parts = files.flatMap((file) => file.parts!.list.map((part) => [file, part] as const));
  const sentBytes = isSent ? parts.reduce((total, [, part]) => total + part.sourceBytes, 0) : 0;
  const packs = packEvenly(parts, ([, part]) => part.weight, Math.max(share, Math.ceil(sentBytes / SENT_BYTES)));
  // Texts have at least the partitions that were asked for, however they are stored.
  while (packs.length < share && files.some(({ parts }) => parts!.isWholeText)) packs.push([]);
  return packs;
}

export async function partitionOf(pack: Pack, request: PartitionRequest, isSent: boolean): Promise<Partition> {
  const pieces: Piece[] = [];
  const inputs: Uint8Array[] = [];
  for (const [{ name, firstLine, unit, parts }, { select, sourceBytes, lines }] of pack) {
    const { file } = parts!;
    const common = { file: name, firstLine, unit, sourceBytes };
    const selected = select(request);
    if (!selected) {
      pieces.push({ ...common, reader: { format: 'skipped', lines: lines! } });
      continue;
    }
    const { reader, extents, unpacking } = selected;
    if (isSent) inputs.push(await readExtents(file, extents, request.signal));
    pieces.push({ ...common, reader, unpacking, stored: isSent ? undefined : { file, extents } });
  }
  return { pieces, inputs };
}
