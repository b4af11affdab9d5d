// Makes and changes the records of a file that consists of parts.
import type { ReaderSpec } from '../formats/choose-reader.ts';
import type { FileIdentity } from '../io/file-identity.ts';
import { readExtents } from '../io/read-file.ts';
import type { Records } from '../opening/post-file.ts';
import type { Part, Wanted } from './part.ts';

/** The records of a file that consists of these parts. Their extents must lie inside the file. */
export function partRecords(file: FileIdentity, list: readonly Part[]): Records {
  return {
    parts: { file, list },
    async *chunks(fields, signal) {
      for (const { select, sourceBytes } of list) {
        const { reader, extents } = select({ fields })!;
        yield { reader, bytes: await readExtents(file, extents, signal), sourceBytes };
      }
    },
  };
}

/** The same records, with a change to every description of their reader. */
export function withReader(
  { ranges, parts, chunks }: Records,
  change: (reader: ReaderSpec) => ReaderSpec,
  changeWanted = (wanted: Wanted): Wanted => wanted,
): Records {
  const changePart = (part: Part): Part => ({
    ...part,
    select(wanted) {
      const selected = part.select(changeWanted(wanted));
      return selected && { ...selected, reader: change(selected.reader) };
    },
  });
  return {
    ranges: ranges && { ...ranges, reader: change(ranges.reader) },
    parts: parts && { ...parts, list: parts.list.map(changePart) },
    async *chunks(fields, signal) {
      for await (const chunk of chunks(fields, signal)) yield { ...chunk, reader: change(chunk.reader) };
    },
  };
}
