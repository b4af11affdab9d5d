import type { Batch, Table } from '@uwdata/flechette';
import { uniqueNames } from '../../mapping/fields.ts';

/** The library has no way to rename a struct's fields, but it makes each struct from its batch's list of `names`. */
function renameFields(batch: Batch<unknown> & { names?: string[] }): void {
  if (batch.names) Object.assign(batch.names, uniqueNames(batch.names));
  for (const child of batch.children ?? []) renameFields(child);
}

/** A repeated name of a column, or of a struct's field, gets a number as it does in CSV. */
export function numberRepeatedNames(table: Table): Table {
  for (const column of table.children) for (const batch of column.data) renameFields(batch);
  return table.selectAt([...table.names.keys()], uniqueNames(table.names as string[]));
}
