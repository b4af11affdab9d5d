import type { Job, Request, RowStream } from '../engine/plan.ts';
import { gatherTuples } from '../engine/reduce.ts';
import type { Selection, Tuple } from '../primitives/tuples.ts';

/** The job of a primitive that fills a tuple table. */
export function tupleJob(request: Request, selection: Selection): Job<RowStream<Tuple>> {
  return { ...request, gather: (run) => gatherTuples(run, request.name, request.dataset.partitions, selection) };
}
