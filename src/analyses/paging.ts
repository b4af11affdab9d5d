import { type Post, postsOf } from '../batch/post.ts';
import { checkInteger, checkKeys } from '../common/options.ts';
import type { Warning } from '../common/warnings.ts';
import {
  type Computation,
  type DatasetPlan,
  fieldsOf,
  inPartitionsOf,
  type PlannedStep,
  withStep,
} from '../engine/plan.ts';
import type { RunContext } from '../engine/run-context.ts';
import { type Bookmark, scan } from '../engine/scan.ts';
import { STREAMED_PARTITION_BYTES, streamBatches } from './posts.ts';

export interface PageOptions {
  /** How many posts to pass over. */
  readonly offset?: number;
  /** How many to return: 20 by default. */
  readonly limit?: number;
}

interface IndexEntry {
  /** The index of the partition's first post. */
  readonly first: number;
  readonly bookmark: Bookmark;
}

const DEFAULT_LIMIT = 20;

/** Counts the posts of each partition, once for each way of partitioning. */
class Index {
  readonly #dataset: DatasetPlan;
  readonly #known = new Map<number, { entries: IndexEntry[]; warnings: Warning[] }>();

  constructor(dataset: DatasetPlan) {
    this.#dataset = dataset;
  }

  async entries(run: RunContext, partitions: number): Promise<IndexEntry[]> {
    const known = this.#known.get(partitions) ?? (await this.#count(run, partitions));
    this.#known.set(partitions, known);
    for (const warning of known.warnings) run.warn(warning);
    return known.entries;
  }

  async #count(run: RunContext, partitions: number): Promise<{ entries: IndexEntry[]; warnings: Warning[] }> {
    const dataset = { ...this.#dataset, partitions };
    const entries: IndexEntry[] = [];
    const earlierWarnings = run.warnings.length;
    let first = 0;
    for await (const { summaries, start } of scan(run, [
      { name: 'index', dataset, sink: { kind: 'count' }, reads: [], outputs: 0 },
    ])) {
      entries.push({ first, bookmark: start });
      first += summaries[0] as number;
    }
    return { entries, warnings: run.warnings.slice(earlierWarnings) };
  }
}

const indexes = new WeakMap<PlannedStep, Index>();

export function withIndex(dataset: DatasetPlan): DatasetPlan {
  const index = new Index(dataset);
  const planned: PlannedStep = {
    name: 'index',
    async step(run, partitions) {
      const entries = await index.entries(run, partitions);
      return (partition) => ({ kind: 'index', first: entries[partition]!.first });
    },
    reads: [],
    adds: ['index'],
    keepsAll: true,
  };
  indexes.set(planned, index);
  return withStep(dataset, planned);
}

/** The partition that holds a post, if the dataset's last step is an index. */
async function locate(run: RunContext, dataset: DatasetPlan, offset: number): Promise<IndexEntry | undefined> {
  const { partitions } = inPartitionsOf(dataset, STREAMED_PARTITION_BYTES);
  const entries = await indexes.get(dataset.steps.at(-1)!)?.entries(run, partitions);
  return entries?.findLast(({ first }) => first <= offset);
}

export function page(dataset: DatasetPlan, options: PageOptions): Computation<Post[]> {
  checkKeys('page', options, ['offset', 'limit']);
  const offset = checkInteger('offset', options.offset ?? 0, 0);
  const limit = checkInteger('limit', options.limit ?? DEFAULT_LIMIT, 1);
  const fields = fieldsOf(dataset);
  return {
    jobs: [],
    async finish(_results, run) {
      const start = await locate(run, dataset, offset);
      const posts: Post[] = [];
      let position = start?.first ?? 0;
      for await (const batch of streamBatches(run, dataset, fields, start?.bookmark)) {
        const end = Math.min(offset + limit - position, batch.size);
        posts.push(...postsOf(batch, fields, Math.max(offset - position, 0), end));
        position += batch.size;
        if (posts.length === limit) break;
      }
      return posts;
    },
  };
}
