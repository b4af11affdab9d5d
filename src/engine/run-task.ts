import { setImmediate } from 'node:timers/promises';
import { throwIfAborted } from '../common/errors.ts';
import { Meter } from '../common/meter.ts';
import { Kernel } from '../kernel/kernel.ts';
import { runMerge } from './merge-task.ts';
import { runScan } from './scan-task.ts';
import type { Task, TaskContext, TaskHost, TaskInput, TaskResult } from './task.ts';

const CHECKPOINT_MILLISECONDS = 50;

const now = (): number => performance.timeOrigin + performance.now();

function createContext(kernel: Kernel, meter: Meter, host: TaskHost): TaskContext {
  let lastCheckpoint = now();
  return {
    kernel,
    meter,
    signal: host.signal,
    emit: (output, segment) => host.emit(output, segment, meter),
    isOverBudget: () => kernel.allocatedBytes > host.memoryBudget,
    checkpoint() {
      if (now() - lastCheckpoint < CHECKPOINT_MILLISECONDS) return undefined;
      lastCheckpoint = now();
      host.progress({ bytes: meter.bytes, posts: meter.posts });
      return setImmediate().then(() => throwIfAborted(host.signal));
    },
  };
}

function dispatch(task: Task, inputs: readonly TaskInput[], context: TaskContext): Promise<unknown> {
  switch (task.kind) {
    case 'scan':
      return runScan(task, inputs, context);
    case 'merge':
      return runMerge(task, inputs, context);
  }
}

/** The one task function. Every executor calls it. */
export async function runTask(task: Task, inputs: readonly TaskInput[], host: TaskHost): Promise<TaskResult> {
  const start = now();
  const meter = new Meter(task.kind === 'scan' ? 'parse' : 'merge');
  const kernel = new Kernel();
  try {
    const report = await dispatch(task, inputs, createContext(kernel, meter, host));
    meter.switchTo('serialise');
    const { seconds, bytes, posts, custom } = meter;
    return { report, metrics: { start, end: now(), seconds, bytes, posts, custom: Object.fromEntries(custom) } };
  } finally {
    kernel.close();
  }
}
