import type { Encoding } from 'hyparquet';
import { type Dictionary, measuredBytes, Runs, type Values, valuesIn } from './encodings.ts';
import { checkedCount, type Page } from './page.ts';
import type { Leaf } from './schema.ts';

/** A page of levels and values. A leaf that is never repeated, or never null, has no levels of that kind. */
export interface DataPage {
  readonly page: Page;
  /** How many values and nulls are still to be read. */
  left: number;
  readonly repetitions?: Runs;
  readonly definitions?: Runs;
  /** A page of nulls may have no bytes for its values, so they are opened only when one is needed. */
  openValues(): Promise<Values>;
  values?: Values;
}

const bitsFor = (level: number): number => 32 - Math.clz32(level);

export async function openDataPage(
  page: Page,
  { node, maxDefinition, maxRepetition }: Leaf,
  maxCount: number,
  dictionary: Dictionary | undefined,
): Promise<DataPage> {
  const first = page.header.type === 'DATA_PAGE' ? page.header.data_page_header : undefined;
  const second = page.header.type === 'DATA_PAGE_V2' ? page.header.data_page_header_v2 : undefined;
  const header = first ?? second;
  if (!header) throw new Error('a page is of an unknown kind');
  const count = checkedCount(header.num_values, maxCount);
  let position = page.start;

  /** Version 1 has the levels' length before them, and version 2 has it in the header. */
  async function levels(maxLevel: number, encoding?: Encoding, length?: number): Promise<Runs | undefined> {
    let start = position;
    if (second) {
      position += checkedCount(length, page.end - start);
      await page.fillTo(position);
    } else if (maxLevel > 0) {
      if (encoding !== 'RLE') throw new Error(`levels in the encoding ${encoding} are not supported`);
      [start, position] = await measuredBytes(page, start);
    }
    return maxLevel > 0 ? new Runs(page, start, position, bitsFor(maxLevel), count) : undefined;
  }

  return {
    page,
    left: count,
    repetitions: await levels(maxRepetition, first?.repetition_level_encoding, second?.repetition_levels_byte_length),
    definitions: await levels(maxDefinition, first?.definition_level_encoding, second?.definition_levels_byte_length),
    openValues: () =>
      valuesIn(header.encoding, { page, start: position, element: node.element, maxCount: count, dictionary }),
  };
}
