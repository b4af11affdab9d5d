import { ByteWriter, ParquetWriter, type SchemaElement } from 'hyparquet-writer';
import type { Encoder } from './table.ts';
import { type ColumnType, type TypedColumn, typedGroups } from './typed-columns.ts';

export const ELEMENTS: Record<ColumnType, Omit<SchemaElement, 'name'>> = {
  string: { type: 'BYTE_ARRAY', converted_type: 'UTF8' },
  integer: { type: 'INT64' },
  double: { type: 'DOUBLE' },
  boolean: { type: 'BOOLEAN' },
  timestamp: {
    type: 'INT64',
    converted_type: 'TIMESTAMP_MILLIS',
    logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit: 'MILLIS' },
  },
};

/** Returns the bytes written so far and empties the buffer, as the library's own file writer does. */
export function drain(writer: ByteWriter): Uint8Array {
  const bytes = new Uint8Array(writer.buffer.slice(0, writer.index));
  writer.index = 0;
  return bytes;
}

export function startParquet(writer: ByteWriter, columns: readonly Omit<TypedColumn, 'values'>[]): ParquetWriter {
  const elements = columns.map(
    ({ name, type }): SchemaElement => ({ name, repetition_type: 'OPTIONAL', ...ELEMENTS[type] }),
  );
  return new ParquetWriter({ writer, schema: [{ name: 'root', num_children: columns.length }, ...elements] });
}

export const encodeParquet: Encoder = async function* (table) {
  const writer = new ByteWriter();
  let parquet: ParquetWriter | undefined;
  for await (const group of typedGroups(table)) {
    parquet ??= startParquet(writer, group);
    parquet.write({
      columnData: group.map(({ name, values }) => ({ name, data: values })),
      rowGroupSize: group[0]!.values.length || 1,
    });
    yield drain(writer);
  }
  parquet!.finish();
  yield drain(writer);
};
