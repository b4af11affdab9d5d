// A worker writes each page in the type of its own values. The file's first rows settle the type of the whole column.
import { type NumberColumn, sliceNumbers } from '../../batch/column.ts';
import type { StoredBatch } from '../../batch/stored-batch.ts';
import { encodePage, type TypedPage, valuesOf } from '../../operators/encoding/pages.ts';
import { withKernel } from '../../wasm/kernel.ts';
import { type Page, PagedParquet } from '../../writers/parquet-pages.ts';
import { type ColumnType, converted, GROUP_ROWS, typeOf } from '../../writers/typed-columns.ts';
import { metadataMark } from '../parts/marked-posts.ts';
import { peek } from '../parts/peek.ts';
import type { EncodedBatch } from './encoded-batches.ts';

function pagesOf({ index, bodies }: EncodedBatch): (TypedPage & Page)[] {
  const descriptions: TypedPage[] = JSON.parse(index.toString());
  return descriptions.map((description, at) => ({ ...description, bytes: bodies[at]! }));
}

/** Values that show every type in the first `rows` of a page. */
function samplesOf(stored: StoredBatch, name: string, { firstText }: TypedPage, rows: number): unknown[] {
  const column = stored.column(name);
  if (column?.type === 'number') return valuesOf(name, sliceNumbers(column, 0, Math.min(rows, stored.size)));
  return firstText && firstText[0] < rows ? [firstText[1]] : [];
}

function settleTypes(first: readonly EncodedBatch[], columns: readonly string[]): ColumnType[] {
  const pages = first.map(pagesOf);
  return columns.map((name, index) => {
    let rows = GROUP_ROWS;
    const samples = first.flatMap(({ stored }, at) => {
      const values = samplesOf(stored, name, pages[at]![index]!, rows);
      rows -= stored.size;
      return values;
    });
    return typeOf(name, samples);
  });
}

/** Encodes the page again if it has another type than its column, and throws if a value does not fit. */
function inType(stored: StoredBatch, name: string, page: TypedPage & Page, type: ColumnType): Page {
  if (page.type === type || page.nulls === page.rows) return page;
  for (const value of samplesOf(stored, name, page, page.rows)) converted(name, type, value);
  // Any text fits only a column of text, so these are numbers.
  const column = stored.column(name) as NumberColumn;
  return withKernel((kernel) => {
    const {
      description,
      place: [start, length],
    } = encodePage(kernel, { name, column }, page.rows, type);
    return { ...description, bytes: new Uint8Array(kernel.bytes.subarray(start, start + length)) };
  });
}

/** With `lacksMark`, the file's metadata says that we wrote it. */
export async function* parquetFile(
  batches: AsyncGenerator<EncodedBatch>,
  columns: readonly string[],
  lacksMark: boolean,
): AsyncGenerator<Uint8Array> {
  const [first, all] = await peek(batches, GROUP_ROWS, ({ stored }) => stored.size);
  const types = settleTypes(first, columns);
  const file = new PagedParquet(columns.map((name, index) => ({ name, type: types[index]! })));
  const metadata = lacksMark ? metadataMark(columns) : undefined;
  for await (const batch of all) {
    metadata?.note(batch.stored);
    yield* file.add(pagesOf(batch).map((page, index) => inType(batch.stored, columns[index]!, page, types[index]!)));
  }
  yield* file.finish(metadata?.entries());
}
