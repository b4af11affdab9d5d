// What a local executor sends to wherever its tasks run, and what comes back.
import { type ErrorData, toErrorData } from '../../../common/errors.ts';
import type { Task, TaskProgress, TaskResult } from '../../../engine/plan/task.ts';
import { runTask } from '../../../engine/worker/run-task.ts';
import { readSegments, type Segment, SegmentWriter } from '../segments.ts';

export interface LocalRequest {
  readonly task: Task;
  readonly inputs: readonly (readonly Segment[])[];
  readonly memoryBudget: number;
  /** How many bytes of output may stay in memory before the rest goes to `spillFile`. */
  readonly room: number;
  readonly spillFile: string;
}

export type LocalReply =
  (TaskResult & { readonly outputs: Segment[][]; readonly worker: string }) | { error: ErrorData };

/** A message from a running task to the executor. */
export type Notice = { readonly progress: TaskProgress } | { readonly isSpilling: true };

export async function runLocalTask(
  { task, inputs, memoryBudget, room, spillFile }: LocalRequest,
  worker: string,
  signal: AbortSignal,
  notify: (notice: Notice) => void,
): Promise<LocalReply> {
  const persists = task.kind === 'scan' && task.branches.some(({ sink }) => 'isPersisted' in sink);
  const writer = new SegmentWriter(task.outputs, room, spillFile, persists);
  try {
    const result = await runTask(task, inputs.map(readSegments), {
      signal,
      memoryBudget,
      progress: (progress) => notify({ progress }),
      emit(output, segment, meter) {
        if (writer.hold(output, segment)) return;
        if (!writer.hasSpilled) notify({ isSpilling: true });
        meter.during('spill', () => writer.spill(output, segment));
      },
    });
    return { ...result, outputs: writer.outputs, worker };
  } catch (error) {
    return { error: toErrorData(error) };
  } finally {
    writer.close();
  }
}
