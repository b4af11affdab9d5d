import { createRowOutput } from '../../operators/rows/row-output.ts';
import { encodeTuples } from '../../operators/rows/tuples-to-rows.ts';
import {
  type EntryOutput,
  emitTupleLists,
  partialsOutput,
  selectionOutput,
  sumsOutput,
} from '../../operators/tables/entry-outputs.ts';
import { sumPartials } from '../../operators/tables/partials.ts';
import type { MergeTask, TaskContext, TaskInput } from '../plan/task.ts';

function outputOf({ result, outputs, salt }: MergeTask, { kernel, emit }: TaskContext): EntryOutput {
  if (!result) return partialsOutput(kernel, outputs, salt, emit);
  if (result === 'sums') return sumsOutput(kernel, (sums) => emit(0, sums));
  if ('leading' in result) return selectionOutput(kernel, result, (list) => emit(0, list));
  const rows = createRowOutput(result, { kernel, emit, buckets: outputs });
  return {
    // The list is copied, because the output works in the kernel, which can move its memory.
    add: (entries) =>
      emitTupleLists(kernel, entries, (list) => encodeTuples(new Uint8Array(list), result, rows.encoder)),
    finish: () => rows.finish(),
  };
}

/** Yields the partials in groups of about `maxBytes`. */
function* groupsOf(inputs: readonly TaskInput[], maxBytes: number): Generator<Uint8Array[]> {
  const group: Uint8Array[] = [];
  let bytes = 0;
  for (const input of inputs) {
    for (const partial of input) {
      group.push(partial);
      bytes += partial.length;
      if (bytes < maxBytes) continue;
      yield group;
      [group.length, bytes] = [0, 0];
    }
  }
  yield group;
}

export async function runMerge(task: MergeTask, inputs: readonly TaskInput[], context: TaskContext): Promise<void> {
  const { kernel, meter, memoryBudget } = context;
  const output = outputOf(task, context);
  // A last merge needs all its partials at once, so the client gives it no more than fits.
  for (const partials of groupsOf(inputs, task.result ? Number.POSITIVE_INFINITY : memoryBudget / 2)) {
    for (const entries of sumPartials(kernel, partials, task.keepsLeast ?? false)) {
      output.add(entries);
      await context.checkpoint();
    }
  }
  meter.during('serialise', () => output.finish());
}
