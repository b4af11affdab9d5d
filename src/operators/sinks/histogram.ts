import type { Batch } from '../../batch/batch.ts';
import type { ProblemKind } from '../../batch/problems.ts';
import { quoted } from '../../common/wording.ts';
import type { ExtractorSpec } from '../../text/extractors.ts';
import { createLabeller, type LabelSpec } from '../../text/labels.ts';
import { TupleTable } from '../tables/tuple-table.ts';
import type { Accumulator, AccumulatorContext } from './accumulator.ts';

export interface HistogramSpec {
  readonly kind: 'histogram';
  readonly extractor: ExtractorSpec;
  /** How many tokens in a row make one entry. */
  readonly width: number;
  /** Puts the post's label in front of each entry. Posts without a label are left out. */
  readonly group?: LabelSpec;
  readonly oncePerPost?: boolean;
  /** A field whose value, times `WEIGHT_SCALE`, is added instead of 1. */
  readonly weight?: string;
}

/** Totals a histogram's counts for each group. Without groups, the total is kept under the empty token. */
export interface TotalsSpec extends Pick<HistogramSpec, 'extractor' | 'width' | 'group'> {
  readonly kind: 'totals';
}

/** Weights are summed as whole numbers of this fraction, so that the order of adding changes nothing. */
export const WEIGHT_SCALE = 10_000;

const MISSING_WEIGHT: ProblemKind = { code: 'MISSING_WEIGHTS', outcome: 'had no weight, and weighed 0' };
const UNREADABLE_WEIGHT: ProblemKind = {
  code: 'UNREADABLE_WEIGHTS',
  outcome: 'had a weight that is not a number, and weighed 0',
  remedy: 'Check the column of weights (--weight).',
};

function scaledWeights(batch: Batch, field: string): Float64Array {
  let written: string[] | undefined;
  return batch.numbers(field).map((weight, row) => {
    if (Number.isFinite(weight)) return Math.round(weight * WEIGHT_SCALE);
    written ??= batch.strings(field);
    const text = written[row]!;
    // A ratio whose divisor was 0 is infinite, which is no sign of a wrong column.
    const isMissing = text === '' || !Number.isNaN(weight);
    batch.note(isMissing ? MISSING_WEIGHT : UNREADABLE_WEIGHT, row, () => `${quoted(field)} is ${quoted(text)}`);
    return 0;
  });
}

export function histogram(spec: HistogramSpec, context: AccumulatorContext): Accumulator {
  const { kernel, meter } = context;
  const { width, group, weight, oncePerPost = false } = spec;
  const { dictionary, extract } = context.tokenSource(spec.extractor);
  const labeller = group && createLabeller(dictionary, group);
  const table = new TupleTable(context, dictionary, width + (group ? 1 : 0), weight === undefined ? 'count' : 'sum');
  return table.filledBy(async (batch) => {
    const { ids, ends } = await extract(batch);
    const groups = labeller?.(batch) ?? 0;
    const weights = weight === undefined ? 0 : kernel.scratchCopy(scaledWeights(batch, weight));
    meter.during('merge', () =>
      kernel.exports.addWindows(table.pointer, ids, ends, batch.size, width, groups, weights, oncePerPost),
    );
  });
}

export function totals({ extractor, width, group }: TotalsSpec, context: AccumulatorContext): Accumulator {
  const { kernel } = context;
  const { dictionary, extract } = context.tokenSource(extractor);
  const labeller = group && createLabeller(dictionary, group);
  const table = new TupleTable(context, dictionary, 1, 'sum');
  return table.filledBy(async (batch) => {
    const ends = kernel.u32s((await extract(batch)).ends, batch.size).slice();
    const entries = new Float64Array(batch.size);
    for (let row = 0; row < ends.length; row++) {
      entries[row] = Math.max(ends[row]! - (row === 0 ? 0 : ends[row - 1]!) - width + 1, 0);
    }
    const groups = labeller?.(batch) ?? kernel.scratchCopy(new Uint32Array(batch.size).fill(dictionary.idOf('')));
    // Each post is added as a tuple that holds only its group, weighted by the post's number of entries.
    const noTokens = kernel.scratchCopy(new Uint32Array(batch.size));
    kernel.exports.addWindows(
      table.pointer,
      noTokens,
      noTokens,
      batch.size,
      0,
      groups,
      kernel.scratchCopy(entries),
      false,
    );
  });
}
