// The tasks that read rows.

import { handleKeysInKernel, type KernelOperator, kernelCounters } from '../../operators/keyed/kernel-operator.ts';
import { handleKeys, type KeyOperator } from '../../operators/keyed/key-operator.ts';
import { KEY_OPERATORS } from '../../operators/keyed/key-operators.ts';
import { type Run, withSortedRows } from '../../operators/rows/external-sort.ts';
import type { ColumnTypes } from '../../operators/rows/layout.ts';
import { rowWriter } from '../../operators/rows/row-encoder.ts';
import { createRowOutput } from '../../operators/rows/row-output.ts';
import { limitRows } from '../../operators/rows/sort-in-memory.ts';
import type { ExchangeTask, SortTask, SplitTask, TaskContext, TaskInput, TaskResult } from '../plan/task.ts';

type AnyOperator = KeyOperator<ColumnTypes, ColumnTypes, unknown> | KernelOperator<ColumnTypes, ColumnTypes, unknown>;

export async function runSplit(task: SplitTask, inputs: readonly TaskInput[], context: TaskContext): Promise<void> {
  const output = createRowOutput(task.output, { ...context, buckets: task.outputs });
  for (const input of inputs) {
    for (const segment of input) {
      output.encoder.addRows(segment);
      await context.checkpoint();
    }
  }
  output.finish();
}

/** Returns the operator's counters. */
export async function runExchange(
  task: ExchangeTask,
  inputs: readonly TaskInput[],
  context: TaskContext,
): Promise<TaskResult['counters']> {
  const { kernel } = context;
  const operator = KEY_OPERATORS[task.operator] as unknown as AnyOperator;
  const { encoder, finish } = createRowOutput(task.output, { ...context, buckets: task.outputs });
  const handleAll = (handle: (sorted: Run) => Iterable<void>): Promise<void> =>
    withSortedRows(inputs, context, async (sorted) => {
      const start = performance.now();
      for (const _ of handle(sorted)) await context.checkpoint();
      finish();
      context.meter.charge(task.operator, start);
    });

  if ('startKernel' in operator) {
    operator.startKernel(kernel.exports, task.options);
    await handleAll((sorted) => handleKeysInKernel(kernel, sorted, operator, encoder));
    return kernelCounters(kernel, operator.counters);
  }
  const handlers = await operator.start(rowWriter(operator.output, encoder), task.options, context);
  await handleAll((sorted) => handleKeys(kernel, sorted, operator.input, handlers));
  return handlers.counters;
}

export async function runSort(task: SortTask, inputs: readonly TaskInput[], context: TaskContext): Promise<void> {
  const { layout, limit = 0 } = task.output;
  await withSortedRows(inputs, context, async (sorted) => {
    for (const segment of limitRows(sorted, layout, limit)) {
      context.emit(0, segment);
      await context.checkpoint();
    }
  });
}
