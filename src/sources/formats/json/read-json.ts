import type { Batch } from '../../../batch/batch.ts';
import { batchesOf } from '../../mapping/batches.ts';
import { columnsFor } from '../../mapping/mapping.ts';
import type { Reading } from '../piece-reading.ts';
import type { JsonSpec } from './json-spec.ts';
import { marksOf } from './post-gatherer.ts';
import { keptKeys, readObjects } from './read-objects.ts';
import { readTrees } from './read-trees.ts';
import { scanLines } from './scan-lines.ts';

export type { JsonSpec };

export async function* readJson(spec: JsonSpec, reading: Reading): AsyncGenerator<Batch> {
  const { mapping } = spec;
  const paths = columnsFor(mapping, reading.context.fields);
  const picksFromList = [...paths, ...marksOf(mapping)].some((path) => /\.\d+(?:\.|$)/.test(path));
  if (spec.within || spec.layout || picksFromList || keptKeys(spec, reading))
    return yield* readTrees(spec, reading) ?? readObjects(spec, reading);
  for await (const cells of scanLines(reading, paths, marksOf(mapping))) yield* batchesOf(cells, mapping, reading);
}
