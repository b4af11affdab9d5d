import type { AsyncBuffer, FileMetaData } from 'hyparquet';
import { asBuffer } from '../bytes/content.ts';

/** Unlike the library's own, this keeps a U+FEFF that begins a text. */
const parsers = { stringFromBytes: (bytes: Uint8Array): string => bytes && asBuffer(bytes).toString() };

/** Days, and times without a zone: the library gives them as if in UTC. */
function wallClockColumns({ schema }: FileMetaData): string[] {
  return schema
    .filter(
      ({ converted_type, logical_type: type }) =>
        converted_type === 'DATE' || (type?.type === 'TIMESTAMP' && !type.isAdjustedToUTC),
    )
    .map(({ name }) => name);
}

export async function readRows(
  file: AsyncBuffer,
  metadata: FileMetaData,
  columns?: string[],
  rowEnd?: number,
): Promise<object[]> {
  const [{ parquetReadObjects }, { compressors }] = await Promise.all([
    import('hyparquet'),
    import('hyparquet-compressors'),
  ]);
  const rows = await parquetReadObjects({ file, metadata, columns, rowEnd, compressors, parsers });
  for (const name of wallClockColumns(metadata)) {
    for (const row of rows) if (row[name] instanceof Date) row[name] = row[name].toJSON()?.slice(0, -1);
  }
  return rows;
}
