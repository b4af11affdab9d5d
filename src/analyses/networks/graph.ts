import type { AbstractGraph } from 'graphology-types';
import { compareCodePoints } from '../../common/code-points.ts';
import { WhistlerError } from '../../common/errors.ts';
import { onDemand } from '../../common/on-demand.ts';
import type { Edge } from './edge.ts';

/** Its nodes take any attributes, as graphology's packages assign them. */
// biome-ignore lint/suspicious/noExplicitAny: graphology's own type of attributes.
export type Graph = AbstractGraph<Record<string, any>, { weight: number; [name: string]: any }>;

export interface Network<Row extends Edge = Edge> {
  /** The edges are sorted by source, and then by target. */
  readonly edges: Row[];
  /** A graphology graph of the edges, built on first use. */
  readonly graph: Graph;
}

export function emptyGraph(isDirected: boolean): Graph {
  const { DirectedGraph, UndirectedGraph } = onDemand('graphology');
  return isDirected ? new DirectedGraph() : new UndirectedGraph();
}

export function nodesOf(edges: readonly Edge[]): string[] {
  const nodes = new Set<string>();
  for (const { source, target } of edges) nodes.add(source).add(target);
  return [...nodes].sort(compareCodePoints);
}

/**
 * Graphology keeps neighbours in plain objects, so a node called `constructor` would seem to be a neighbour of every
 * node.
 */
function forgetInheritedNeighbours(graph: Graph): void {
  const { _nodes } = graph as unknown as { _nodes: Map<string, Record<string, object | undefined>> };
  for (const node of _nodes.values()) {
    for (const side of ['in', 'out', 'undirected']) if (node[side]) node[side] = Object.create(null);
  }
}

export function refuseSingleGraph(): never {
  throw new WhistlerError(
    'INVALID_OPTION',
    'With --by there is a network for each group, and a graph or a figure holds only one. Write the edges or the nodes as a table, or leave out --by and select the posts of one group.',
  );
}

function buildGraph(edges: readonly Edge[], isDirected: boolean): Graph {
  if ((edges[0]?.date ?? edges[0]?.group) !== undefined) refuseSingleGraph();
  const graph = emptyGraph(isDirected);
  for (const node of nodesOf(edges)) graph.addNode(node);
  if (graph.someNode((node) => node in Object.prototype)) forgetInheritedNeighbours(graph);
  for (const { source, target, ...measures } of edges) graph.addEdge(source, target, measures);
  return graph;
}

export function networkOf<Row extends Edge>(edges: Row[], isDirected: boolean): Network<Row> {
  let graph: Graph | undefined;
  // Not enumerable, so that printing or comparing a network does not build it.
  return Object.defineProperty({ edges }, 'graph', {
    get: () => (graph ??= buildGraph(edges, isDirected)),
  }) as Network<Row>;
}
