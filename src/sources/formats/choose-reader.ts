import type { Batch } from '../../batch/batch.ts';
import { type CsvSpec, readCsv } from './csv/read-csv.ts';
import { type FolderColumns, withFolderColumns } from './hive/read-folder-columns.ts';
import type { JsonSpec } from './json/read-json.ts';
import type { ParquetSpec } from './parquet/read-parquet.ts';
import type { Reading } from './piece-reading.ts';
import { readStored, type StoredSpec } from './stored/read-stored.ts';

/** A part that holds no wanted post. It has no bytes, and only its lines are counted. */
interface SkippedSpec {
  readonly format: 'skipped';
  readonly lines: number;
}

/** How a piece's bytes become posts, as plain data. */
export type ReaderSpec = (CsvSpec | JsonSpec | ParquetSpec | StoredSpec | SkippedSpec) & {
  readonly folderColumns?: FolderColumns;
};

type Batches = Iterable<Batch> | AsyncIterable<Batch>;

/** A batch is valid until the next is asked for. */
export async function readPiece(reading: Reading): Promise<Batches> {
  // The readers import `Reading`, so its type cannot name theirs.
  const reader = reading.piece.reader as ReaderSpec;
  const keeps = 'mapping' in reader && reader.mapping.keeps;
  if (keeps) reading.rowTest = (await import('../layouts/layouts.ts')).layoutNamed(keeps.layout)!.keeps;
  const read = (): Promise<Batches> => readFormat(reader, reading);
  const batches = reading.piece.unpacking ? (await import('./read-packed.ts')).readPacked(reading, read) : await read();
  return reader.folderColumns ? withFolderColumns(batches, reader.folderColumns) : batches;
}

/** A worker that reads only CSV starts sooner without the other readers and their layouts. */
async function readFormat(reader: ReaderSpec, reading: Reading): Promise<Batches> {
  switch (reader.format) {
    case 'csv':
      return readCsv(reader, reading);
    case 'stored':
      return readStored(reader, reading);
    case 'skipped':
      reading.report.lines = reader.lines;
      return [];
    case 'json':
      return (await import('./json/read-json.ts')).readJson(reader, reading);
    case 'parquet':
      return (await import('./parquet/read-parquet.ts')).readParquet(reader, reading);
  }
}
