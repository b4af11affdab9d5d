// Runs the stages that read rows: a task for each bucket of an exchange, and a few for a sort.

import { sortableBytes } from '../../operators/rows/external-sort.ts';
import type { Held } from '../../sources/partitions/source.ts';
import type { ExchangeNode, SortNode } from '../plan/stages.ts';
import type { WrittenRows } from './buckets.ts';
import { type Buckets, bucketsFor, byBucket, countRowBuckets } from './buckets.ts';
import type { Completion } from './executor.ts';
import { type LayerRun, runOnOutputs, totalSize } from './layer-run.ts';

/** The client reads all sorted runs at once, and buffers a little of each. */
const MAX_SORTED_RUNS = 32;

const outputsOf = (completions: readonly Completion[]): (readonly Held[])[] =>
  completions.map(({ outputs }) => outputs);

/** Packs parts, in order, into groups of at most `bytes`. A larger part is a group by itself. */
function groupsOf(parts: readonly Held[], bytes: number): Held[][] {
  const groups: Held[][] = [];
  let room = 0;
  for (const part of parts) {
    if (part.size > room) {
      groups.push([]);
      room = bytes;
    }
    groups.at(-1)!.push(part);
    room -= part.size;
  }
  return groups;
}

/** An operator may write far less than it reads. Its buckets are then joined, because each costs a task. */
function joinSmall(buckets: Buckets, layer: LayerRun): Buckets {
  const count = Math.max(bucketsFor(totalSize(buckets.flat()), layer), layer.workers);
  if (buckets.length < 2 * count) return buckets;
  return Array.from({ length: count }, (_, own) => buckets.filter((_, bucket) => bucket % count === own).flat());
}

/** `keepsInput` is set if a later stage reads the same rows. */
export async function runExchange(
  node: ExchangeNode,
  written: Buckets,
  options: unknown,
  layer: LayerRun,
  keepsInput: boolean,
): Promise<WrittenRows> {
  const { operator, layout, limit } = node;
  const input = joinSmall(written, layer);
  const maxBytes = sortableBytes(layer.memoryBudget);
  const outputs = countRowBuckets(node, input.length, totalSize(input.flat()), layer);
  const task = {
    kind: 'exchange',
    name: `exchange-${operator}`,
    outputs,
    operator,
    options,
    output: { layout, limit },
  } as const;

  const split = async (parts: readonly Held[], salt: number, keepsParts: boolean): Promise<Buckets> => {
    const count = bucketsFor(totalSize(parts), layer);
    const output = { layout: node.input.layout, salt };
    const splitting = { kind: 'split', name: `split-${operator}`, outputs: count, output } as const;
    const tasks = groupsOf(parts, maxBytes).map((group) => runOnOutputs(layer, splitting, group, keepsParts));
    return byBucket(outputsOf(await Promise.all(tasks)), count, layer);
  };

  const runBucket = async (parts: readonly Held[], depth = 1, parentBytes = Infinity): Promise<Completion[]> => {
    const bytes = totalSize(parts);
    const keepsParts = keepsInput && depth === 1;
    if (bytes === 0) return [];
    // A bucket that a split did not halve is mostly one key. No split helps then, so its task sorts it on disk.
    if (bytes <= maxBytes || bytes > parentBytes / 2) return [await runOnOutputs(layer, task, parts, keepsParts)];
    const smaller = await split(parts, depth, keepsParts);
    return (await Promise.all(smaller.map((bucket) => runBucket(bucket, depth + 1, bytes)))).flat();
  };

  const completions = (await Promise.all(input.map((bucket) => runBucket(bucket)))).flat();
  const counters: Record<string, number> = {};
  for (const [name, count] of completions.flatMap((done) => Object.entries(done.counters ?? {})))
    counters[name] = (counters[name] ?? 0) + count;
  return { buckets: byBucket(outputsOf(completions), outputs, layer), counters };
}

/** Returns sorted runs. */
export async function runSort(node: SortNode, input: Buckets, layer: LayerRun): Promise<readonly Held[]> {
  const { layout, limit } = node.input;
  const task = { kind: 'sort', name: 'sort-rows', outputs: 1, output: { layout, limit } } as const;
  const parts = input.flat();
  const groups = groupsOf(parts, Math.max(sortableBytes(layer.memoryBudget), totalSize(parts) / MAX_SORTED_RUNS));
  return outputsOf(await Promise.all(groups.map((group) => runOnOutputs(layer, task, group)))).flat();
}
