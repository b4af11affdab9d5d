import { type DistinctKey, keyTest } from '../steps/keep-rows.ts';
import { TupleTable } from '../tables/tuple-table.ts';
import type { Accumulator, AccumulatorContext } from './accumulator.ts';

/** Finds the minimum `index` of each key, which is the key's first post. */
export interface FirstPostsSpec {
  readonly kind: 'first-posts';
  readonly key: DistinctKey;
}

export function firstPosts({ key }: FirstPostsSpec, context: AccumulatorContext): Accumulator {
  const { kernel, meter } = context;
  const { dictionary, extract } = context.tokenSource({ kind: 'field', field: key });
  const table = new TupleTable(context, dictionary, 1, 'least');
  return table.filledBy(async (all) => {
    const batch = all.filter(keyTest(all, key));
    const { ids, ends } = await extract(batch);
    const positions = kernel.scratchCopy(batch.numbers('index'));
    meter.during('merge', () =>
      kernel.exports.addWindows(table.pointer, ids, ends, batch.size, 1, 0, positions, false),
    );
  });
}
