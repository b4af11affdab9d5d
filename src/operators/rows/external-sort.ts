// Sorts any number of rows within a memory budget, by spilling sorted runs to a file and merging them.
import { ScratchFile } from '../../common/scratch-file.ts';
import type { TaskScope } from '../../common/task-scope.ts';
import type { Kernel } from '../../wasm/kernel.ts';
import { compareRows, RowCursor } from './row-cursor.ts';
import { packRows } from './segment-packer.ts';
import { SortedRows } from './sort-in-memory.ts';

/** Sorted rows, as segments. */
export type Run = Iterable<Uint8Array>;

/** Sorting takes up to this many times the bytes of the rows. */
const SORT_GROWTH = 4;
/** A longer sort would keep a cancellation waiting, and miss the cache. */
const MAX_SORT_BYTES = 48e6;
/** How many runs are merged at once. Each holds a few segments in memory. */
const FAN_IN = 16;

/** How many bytes of rows a task sorts without spilling. */
export function sortableBytes(memoryBudget: number): number {
  return Math.min(memoryBudget / SORT_GROWTH, MAX_SORT_BYTES);
}

function mergeTwo(leftRun: Run, rightRun: Run): Iterator<Uint8Array> {
  const [left, right] = [new RowCursor(leftRun), new RowCursor(rightRun)];
  right.next();
  let taken = left;
  return packRows(() => {
    taken.next();
    taken = right.isDone || (!left.isDone && compareRows(left, right) <= 0) ? left : right;
    return taken.isDone ? undefined : taken;
  });
}

function merged(runs: readonly Run[]): Run {
  if (runs.length === 1) return runs[0]!;
  const half = runs.length >> 1;
  return { [Symbol.iterator]: () => mergeTwo(merged(runs.slice(0, half)), merged(runs.slice(half))) };
}

async function spill(run: Run, file: ScratchFile, { meter, checkpoint }: TaskScope): Promise<Run> {
  const readers: (() => Uint8Array)[] = [];
  for (const segment of run) {
    readers.push(meter.during('spill', () => file.append(segment)));
    await checkpoint();
  }
  return {
    *[Symbol.iterator]() {
      for (const read of readers) yield meter.during('spill', read);
    },
  };
}

/** Calls `use` with the sorted rows, which it may read any number of times. */
export async function withSortedRows(
  inputs: readonly Iterable<Uint8Array>[],
  scope: TaskScope & { readonly kernel: Kernel; readonly memoryBudget: number },
  use: (sorted: Run) => Promise<void>,
): Promise<void> {
  const file = new ScratchFile();
  const runs: Run[] = [];
  const unsorted: Uint8Array[] = [];
  let bytes = 0;
  try {
    for (const input of inputs) {
      for (const segment of input) {
        if (bytes + segment.length > sortableBytes(scope.memoryBudget)) {
          const run = new SortedRows(scope.kernel, unsorted);
          runs.push(await spill(run, file, scope));
          run.release();
          bytes = 0;
        }
        unsorted.push(segment);
        bytes += segment.length;
        await scope.checkpoint();
      }
    }
    while (runs.length >= FAN_IN) runs.push(await spill(merged(runs.splice(0, FAN_IN)), file, scope));
    await use(merged([...runs, new SortedRows(scope.kernel, unsorted)]));
  } finally {
    file.close();
  }
}
