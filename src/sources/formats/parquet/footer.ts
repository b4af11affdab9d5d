import type { ColumnChunk, FileMetaData, RowGroup, SchemaTree } from 'hyparquet';
import { WhistlerError } from '../../../common/errors.ts';
import type { FileIdentity } from '../../io/file-identity.ts';
import { readExtents } from '../../io/read-file.ts';
import { parquetMetadataAsync, parquetSchema } from './library.ts';
import { numberRepeatedNames } from './repeated-names.ts';
import { chunksOf, extentOf } from './row-group.ts';
import { selectionOf } from './schema.ts';

/** No writer comes near this, and a count takes the number on trust. */
const MAX_GROUP_ROWS = 2 ** 31;

export interface Footer {
  readonly metadata: FileMetaData;
  readonly root: SchemaTree;
  /** The row groups that have rows. */
  readonly groups: readonly RowGroup[];
}

function checkChunk({ meta_data: chunk, file_path: elsewhere }: ColumnChunk, file: FileIdentity): void {
  if (!chunk || elsewhere) throw new Error('a column is encrypted, or is kept in another file');
  const [start, length] = extentOf(chunk);
  if (!(start >= 0 && length >= 0 && start + length <= file.size)) {
    throw new Error('its metadata points past the end of the file');
  }
  if (!(chunk.num_values >= 0 && chunk.total_uncompressed_size >= 0)) throw new Error('a column has no size');
}

async function parseFooter(file: FileIdentity, signal: AbortSignal): Promise<FileMetaData> {
  try {
    return await parquetMetadataAsync({
      byteLength: file.size,
      slice: async (start, end = file.size) => (await readExtents(file, [[start, end - start]], signal)).buffer,
    });
  } catch (cause) {
    // The library's messages name its own variables.
    throw cause instanceof WhistlerError ? cause : new Error('its footer is missing or cannot be parsed', { cause });
  }
}

/** Reads the metadata, and checks all of it that planning and reading rely on. */
export async function readFooter(file: FileIdentity, signal: AbortSignal): Promise<Footer> {
  const metadata = await parseFooter(file, signal);
  const counts = metadata.row_groups.map((group) => Number(group.num_rows));
  if (!counts.every((count) => count >= 0 && count < MAX_GROUP_ROWS)) {
    throw new Error('a row group has an impossible number of rows');
  }
  if (counts.reduce((total, count) => total + count, 0) !== Number(metadata.num_rows)) {
    throw new Error('its row groups do not add up to its number of rows');
  }
  numberRepeatedNames(metadata);
  const root = parquetSchema(metadata);
  const { leaves } = selectionOf(root, undefined);
  const groups = metadata.row_groups.filter((group) => group.num_rows > 0);
  for (const group of groups) {
    for (const chunk of group.columns) checkChunk(chunk, file);
    for (const [index, { num_values: count }] of chunksOf(group, leaves).entries()) {
      const fits = leaves[index]!.maxRepetition > 0 || Number(count) === Number(group.num_rows);
      if (!fits) throw new Error('a column and its row group have different numbers of rows');
    }
  }
  return { metadata, root, groups };
}
