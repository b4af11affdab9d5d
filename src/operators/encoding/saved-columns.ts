import { type Batch, type Column, type NumberColumn, PLATFORM, RAW_TEXT } from '../../batch/batch.ts';
import { POST_PLATFORMS } from '../../batch/platform.ts';
import { type Kernel, SPAN_BYTES } from '../../wasm/kernel.ts';
import { writeStrings } from '../../wasm/spans.ts';

/** A column under the name that it has in the file. */
export interface NamedColumn {
  readonly name: string;
  readonly column: Column;
}

export const nameOfField = (field: string): string => (field === RAW_TEXT ? 'text' : field);

/** A column of spans that has one of a few texts in each row. */
export function pickTexts(
  kernel: Kernel,
  texts: readonly string[],
  size: number,
  indexAt: (row: number) => number,
): number {
  const written = writeStrings(kernel, texts) >>> 2;
  const spans = kernel.scratch(size * SPAN_BYTES);
  const { words } = kernel;
  for (let row = 0; row < size; row++) {
    const span = written + indexAt(row) * 2;
    words[(spans >>> 2) + row * 2] = words[span]!;
    words[(spans >>> 2) + row * 2 + 1] = words[span + 1]!;
  }
  return spans;
}

/** The name of each post's platform, or nothing where it is unknown. */
export function platformMarks(batch: Batch): Column {
  const marks = POST_PLATFORMS.map((platform) => (platform === 'unknown' ? '' : platform));
  const column = batch.column(PLATFORM);
  const only = POST_PLATFORMS.indexOf(batch.source.platform);
  const indexAt = (row: number): number => (column?.type === 'number' ? column.values[row]! : only);
  return { type: 'text', spans: pickTexts(batch.kernel, marks, batch.size, indexAt) };
}

/** What the column's numbers stand for, apart from its other values. */
export function shownAs(name: string, column: NumberColumn): NumberColumn['shownAs'] {
  return column.shownAs ?? (name === 'date' ? 'date' : undefined);
}
