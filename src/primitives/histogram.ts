import type { ExtractorSpec } from '../text/extractors.ts';
import type { Accumulator, AccumulatorContext } from './accumulator.ts';
import { TupleTable } from './tuple-table.ts';

export interface HistogramSpec {
  readonly kind: 'histogram';
  readonly extractor: ExtractorSpec;
  /** How many tokens in a row make one entry. */
  readonly width: number;
}

export function histogram({ extractor, width }: HistogramSpec, context: AccumulatorContext): Accumulator {
  const { kernel, meter } = context;
  const { dictionary, extract } = context.tokenSource(extractor);
  const table = new TupleTable(dictionary, width);
  return {
    holdsTokens: true,
    async add(batch) {
      const { ids, ends } = await extract(batch);
      meter.during('merge', () => kernel.exports.addWindows(table.pointer, ids, ends, batch.size, width, 0, 0, false));
    },
    finish: () => table.drain(context.buckets, 0, context.emit),
  };
}
