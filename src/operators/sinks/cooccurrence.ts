import { RecordError } from '../../common/errors.ts';
import { formatCount } from '../../common/wording.ts';
import type { ExtractorSpec } from '../../text/extractors.ts';
import { createLabeller, type LabelSpec, labelsOf, tokenJoiner } from '../../text/labels.ts';
import type { Extractor } from '../../text/tokens.ts';
import { TupleTable } from '../tables/tuple-table.ts';
import type { Accumulator, AccumulatorContext, TokenSource } from './accumulator.ts';

export interface CooccurrenceSpec {
  readonly kind: 'cooccurrence';
  readonly extractor: ExtractorSpec;
  /** Makes both tokens of a pair within the post's label. Posts without a label are left out. */
  readonly group?: LabelSpec;
}

/** Pairs grow with the square of the tokens: this many make two million edges. */
export const MAX_PAIRED_TOKENS = 2000;

function extractorWithin(group: LabelSpec, { dictionary, extract }: TokenSource): Extractor {
  const { kernel } = dictionary;
  const labeller = createLabeller(dictionary, group);
  const join = tokenJoiner(dictionary, group);
  return async (batch) => {
    const tokens = await extract(batch);
    const labels = labelsOf(labeller, batch);
    const ends = kernel.u32s(tokens.ends, batch.size).slice();
    const ids = kernel.u32s(tokens.ids, ends.at(-1)!).slice();
    const groups = new Uint32Array(ids.length);
    let kept = 0;
    for (let post = 0, at = 0; post < batch.size; post++) {
      for (; at < ends[post]!; at++) {
        if (labels[post] === 0) continue;
        groups[kept] = labels[post]!;
        ids[kept++] = ids[at]!;
      }
      ends[post] = kept;
    }
    return { ids: join(groups, ids.subarray(0, kept)), ends: kernel.scratchCopy(ends) };
  };
}

export function cooccurrence({ extractor, group }: CooccurrenceSpec, context: AccumulatorContext): Accumulator {
  const { kernel, meter } = context;
  const source = context.tokenSource(extractor);
  const { dictionary } = source;
  const extract = group ? extractorWithin(group, source) : source.extract;
  const table = new TupleTable(context, dictionary, 2, 'count');
  return table.filledBy(async (batch) => {
    const { ids, ends } = await extract(batch);
    const crowded = meter.during('merge', () =>
      kernel.exports.addPairs(table.pointer, dictionary.pointer, ids, ends, batch.size, MAX_PAIRED_TOKENS),
    );
    if (crowded < 0) return;
    throw new RecordError(
      'LIMIT_EXCEEDED',
      `the post has more than ${formatCount(MAX_PAIRED_TOKENS)} distinct tokens, the limit for pairing in a network. Remove or split it.`,
      batch.lineOf(crowded),
    );
  });
}
