import type { Batch } from '../batch/batch.ts';
import { type CsvSpec, readCsv } from './csv/read-csv.ts';
import type { JsonSpec } from './json/read-json.ts';
import type { ParquetSpec } from './parquet/read-parquet.ts';
import type { Reading } from './reading.ts';
import { readStored, type StoredSpec } from './stored/read-stored.ts';

/** How a piece's bytes become posts, as plain data. */
export type ReaderSpec = CsvSpec | JsonSpec | ParquetSpec | StoredSpec;

async function* readRarer(reader: JsonSpec | ParquetSpec, reading: Reading): AsyncGenerator<Batch> {
  if (reader.format === 'json') yield* (await import('./json/read-json.ts')).readJson(reader, reading);
  else yield* (await import('./parquet/read-parquet.ts')).readParquet(reader, reading);
}

/** A batch is valid until the next is asked for. */
export function readPiece(reading: Reading): Iterable<Batch> | AsyncIterable<Batch> {
  const { reader } = reading.piece;
  switch (reader.format) {
    case 'csv':
      return readCsv(reader, reading);
    case 'stored':
      return readStored(reader, reading);
    default:
      return readRarer(reader, reading);
  }
}
