import type { FileMetaData, SchemaTree } from 'hyparquet';
import { uniqueNames } from '../../mapping/fields.ts';
import { parquetSchema } from './library.ts';
import { leavesOf } from './schema.ts';

/** Returns whether it changed any name. */
function renameChildren({ children }: SchemaTree): boolean {
  const names = uniqueNames(children.map(({ element }) => element.name));
  let isChanged = false;
  for (const [index, child] of children.entries()) {
    if (renameChildren(child) || child.element.name !== names[index]) isChanged = true;
    child.element.name = names[index]!;
  }
  return isChanged;
}

/** Changes the metadata so that a repeated name of a column, or of a struct's field, gets a number as it does in CSV. */
export function numberRepeatedNames(metadata: FileMetaData): void {
  if (!renameChildren(parquetSchema(metadata))) return;
  // A row group lists its chunks in the order of the schema's leaves.
  for (const [index, { node }] of leavesOf([parquetSchema(metadata)]).entries()) {
    for (const { columns } of metadata.row_groups) {
      const chunk = columns[index]?.meta_data;
      if (chunk) chunk.path_in_schema = node.path;
    }
  }
}
