import { createRequire } from 'node:module';
import type { AbstractGraph } from 'graphology-types';
import { compareCodePoints } from '../common/code-points.ts';
import { checkInteger, checkKeys } from '../common/options.ts';
import { computationOf, type DatasetPlan, mapRows, type TableComputation } from '../engine/plan.ts';
import type { Tuple } from '../primitives/tuples.ts';
import type { ExtractorSpec } from '../text/extractors.ts';
import { tupleJob } from './tuple-job.ts';

export interface NetworkOptions {
  /** Drops the edges that fewer posts than this hold. */
  readonly minWeight?: number;
}

export interface Edge {
  source: string;
  target: string;
  weight: number;
}

export interface Network {
  /** By source, then target. */
  readonly edges: Edge[];
  /** A graphology graph of the edges, built on first use. */
  readonly graph: AbstractGraph<Record<string, unknown>, { weight: number }>;
}

function buildGraph(edges: readonly Edge[]): Network['graph'] {
  const { UndirectedGraph } = createRequire(import.meta.url)('graphology');
  const graph: Network['graph'] = new UndirectedGraph();
  const nodes = new Set(edges.flatMap(({ source, target }) => [source, target]));
  for (const node of [...nodes].sort(compareCodePoints)) graph.addNode(node);
  for (const { source, target, weight } of edges) graph.addEdge(source, target, { weight });
  return graph;
}

export function networkOf(edges: Edge[]): Network {
  let graph: Network['graph'] | undefined;
  // Not enumerable, so that printing or comparing a network does not build it.
  return Object.defineProperty({ edges }, 'graph', { get: () => (graph ??= buildGraph(edges)) }) as Network;
}

export function cooccurrenceEdges(
  dataset: DatasetPlan,
  name: string,
  extractor: ExtractorSpec,
  options: NetworkOptions,
): TableComputation<Edge> {
  checkKeys('A network', options, ['minWeight']);
  const selection = { leading: 2, limit: 0, minSum: checkInteger('minWeight', options.minWeight ?? 1, 0) };
  const job = tupleJob({ name, dataset, sink: { kind: 'cooccurrence', extractor }, reads: ['text'] }, selection);
  const toEdge = ({ tokens, sum }: Tuple): Edge => ({ source: tokens[0]!, target: tokens[1]!, weight: sum });
  return { ...computationOf(job, (tuples) => mapRows(tuples, toEdge)), columns: ['source', 'target', 'weight'] };
}
