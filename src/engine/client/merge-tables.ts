// Merges partial tables on the workers: bucket by bucket, as a tree, splitting again whatever is too large for a task.

import type { Held } from '../../sources/partitions/source.ts';
import type { Fold } from '../plan/partition-result.ts';
import type { TableNode, TableRowsNode } from '../plan/stages.ts';
import type { MergeTask } from '../plan/task.ts';
import { FAN_IN, firstBuckets } from '../plan/task-counts.ts';
import type { WrittenRows } from './buckets.ts';
import { type Buckets, byBucket, countRowBuckets } from './buckets.ts';
import { type LayerRun, runOnOutputs, totalSize } from './layer-run.ts';
import { inBackground } from './run-context.ts';

const MAX_SPLIT = 64;
/** Only a single huge token can survive this many splits. */
const MAX_DEPTH = 4;
/** A last merge holds its partials. One that sorts many of their entries needs this many times their bytes in all. */
const SORTING_GROWTH = 4;
const PLAIN_GROWTH = 1.5;
const MAX_FEW_ENTRIES = 100_000;

type Merge = Pick<MergeTask, 'outputs' | 'salt' | 'result'>;

function growthOf(result: Merge['result']): number {
  if (typeof result !== 'object' || !('leading' in result)) return PLAIN_GROWTH;
  const keepsFew = result.leading === 0 && result.limit > 0 && result.limit <= MAX_FEW_ENTRIES;
  return keepsFew ? PLAIN_GROWTH : SORTING_GROWTH;
}

/** Takes each partition's partials as they come. */
class TableMerger {
  readonly buckets: number;
  readonly #layer: LayerRun;
  readonly #task: Omit<MergeTask, keyof Merge>;
  /** For each bucket, the parts that wait at each level of its tree. */
  readonly #trees: Promise<Held>[][][];

  constructor(node: TableNode | TableRowsNode, partitions: number, layer: LayerRun) {
    this.buckets = firstBuckets(layer.workers, partitions);
    this.#layer = layer;
    this.#task = {
      kind: 'merge',
      name: `merge-${node.scan.name}`,
      keepsLeast: node.kind === 'table' && node.keepsLeast,
    };
    this.#trees = Array.from({ length: this.buckets }, () => []);
  }

  add(outputs: readonly Held[]): void {
    for (const [bucket, held] of outputs.entries()) {
      if (held.size > 0) this.#addToTree(this.#trees[bucket]!, Promise.resolve(held));
      else this.#layer.run.release([held]);
    }
  }

  /** Waits for the trees, and returns what is left of each bucket. */
  remainingParts(): Promise<Buckets> {
    return Promise.all(this.#trees.map((tree) => Promise.all(tree.flat())));
  }

  /** Runs the last merges, which have no tuple in common, and returns the outputs of each. */
  async finish(buckets: Buckets, last: Merge, depth = 1): Promise<(readonly Held[])[]> {
    const maxBytes = this.#layer.memoryBudget / growthOf(last.result);
    const finished = buckets.map(async (parts) => {
      const bytes = totalSize(parts);
      if (bytes === 0) return [];
      if (bytes <= maxBytes || depth > MAX_DEPTH) return [await this.#merge(parts, last)];
      const outputs = Math.min(Math.ceil((bytes / maxBytes) * 1.25), MAX_SPLIT);
      const split = await this.#merge(parts, { outputs, salt: depth });
      return this.finish(
        split.map((part) => [part]),
        last,
        depth + 1,
      );
    });
    return (await Promise.all(finished)).flat();
  }

  /** Adds to the lowest level of a tree, and merges any level that is full into the next. */
  #addToTree(levels: Promise<Held>[][], part: Promise<Held>, level = 0): void {
    levels[level] ??= [];
    if (levels[level].push(part) < FAN_IN) return;
    const merged = Promise.all(levels[level].splice(0)).then((parts) => this.#merge(parts, { outputs: 1, salt: 0 }));
    this.#addToTree(levels, inBackground(merged.then(([held]) => held!)), level + 1);
  }

  async #merge(inputs: readonly Held[], how: Merge): Promise<readonly Held[]> {
    return (await runOnOutputs(this.#layer, { ...this.#task, ...how }, inputs)).outputs;
  }
}

/** A table gives the outputs of its last merges, and a table of rows gives their buckets. */
export function mergeTables(
  node: TableNode | TableRowsNode,
  partitions: number,
  layer: LayerRun,
): Fold<unknown, readonly Held[] | WrittenRows> {
  const merger = new TableMerger(node, partitions, layer);
  return {
    outputs: merger.buckets,
    add: ({ outputs }) => merger.add(outputs),
    async finish() {
      const parts = await merger.remainingParts();
      if (node.kind === 'table')
        return (await merger.finish(parts, { outputs: 1, salt: 0, result: node.result })).flat();
      const outputs = countRowBuckets(node, merger.buckets, totalSize(parts.flat()), layer);
      const result = { layout: node.layout, limit: node.limit, tokens: node.tokens };
      return { buckets: byBucket(await merger.finish(parts, { outputs, salt: 0, result }), outputs, layer) };
    },
  };
}
