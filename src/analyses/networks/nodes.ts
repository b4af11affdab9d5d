import { WhistlerError } from '../../common/errors.ts';
import { onDemand } from '../../common/on-demand.ts';
import { checkInteger, checkKeys } from '../../common/options.ts';
import { Random } from '../../common/random.ts';
import { formatCount } from '../../common/wording.ts';
import { mapStage } from '../../engine/build/compose.ts';
import type { TableStage } from '../../engine/build/tables.ts';
import { streamedTable, wholeTable } from '../../engine/build/tables.ts';
import type { RowStream } from '../../engine/plan/row-stream.ts';
import type { Stage } from '../../engine/plan/stages.ts';
import type { LinkMeasure } from '../../writers/graphs/drawing.ts';
import type { Edge } from './edge.ts';
import { emptyGraph, type Graph, nodesOf } from './graph.ts';
import type { CountedEdges, NetworkPlan } from './network.ts';

export interface NodeOptions {
  /** The seed of the search for communities: 0 by default. */
  readonly seed?: number;
}

export interface NetworkNode {
  node: string;
  /** How many posts contain it. In a network of authors, the posts that the account wrote are added. */
  frequency: number;
  /** How many edges it has. An edge to itself counts twice. */
  degree: number;
  /** Only in a directed network. */
  inDegree?: number;
  outDegree?: number;
  /** Weighted, with a damping of 0.85. All nodes sum to 1. */
  pagerank: number;
  /** By the Louvain method, numbered from 0 for the one with the most nodes. */
  community: number;
}

export interface MeasuredNetwork {
  readonly isDirected: boolean;
  readonly columns: readonly string[];
  /** By frequency descending, then by name. */
  readonly nodes: NetworkNode[];
  /** A link names its nodes by their positions in `nodes`. */
  readonly links: [source: number, target: number, weight: number][];
  /** The edges' further columns. */
  readonly linkMeasures: LinkMeasure[];
  /** Its keys are also positions in `nodes`, because some algorithms fail on names such as `constructor`. */
  readonly graph: Graph;
}

/** A graph this large takes about half of Node's largest default heap. */
const MAX_GRAPH_EDGES = 3_000_000;
/** The sum of all nodes' changes at which PageRank stops. */
const PAGERANK_ERROR = 1e-10;
const PAGERANK_DIGITS = 6;

const columnsOf = (isDirected: boolean): string[] =>
  ['node', 'frequency', 'degree', isDirected ? ['inDegree', 'outDegree'] : [], 'pagerank', 'community'].flat();

export async function collectEdges(stream: RowStream<Edge>): Promise<Edge[]> {
  const edges: Edge[] = [];
  for await (const stretch of stream) {
    for (const edge of stretch) edges.push(edge);
    if (edges.length <= MAX_GRAPH_EDGES) continue;
    throw new WhistlerError(
      'LIMIT_EXCEEDED',
      `The network has over ${formatCount(MAX_GRAPH_EDGES)} edges, too many to hold in memory. Prune it with --min-weight or --top-nodes (minWeight or topNodes in the library).`,
    );
  }
  return edges;
}

function communitiesOf(graph: Graph, seed: number): number[] {
  const random = new Random(seed);
  const found: Record<string, number> = onDemand('graphology-communities-louvain')(graph, {
    rng: () => random.next(),
  });
  const labels = graph.mapNodes((node) => found[node]!);
  const sizes = new Map<number, number>();
  for (const label of labels) sizes.set(label, (sizes.get(label) ?? 0) + 1);
  const ranks = new Map([...sizes].sort((a, b) => b[1] - a[1]).map(([label], rank) => [label, rank]));
  return labels.map((label) => ranks.get(label)!);
}

function pageRanksOf(graph: Graph): Record<string, number> {
  const options = { maxIterations: 1000, tolerance: PAGERANK_ERROR / graph.order };
  return onDemand('graphology-metrics/centrality/pagerank')(graph, options);
}

function linkMeasuresOf(edges: readonly Edge[], { columns, fractional = [] }: NetworkPlan['edges']): LinkMeasure[] {
  return columns.slice(columns.indexOf('weight') + 1).map((name) => ({
    name,
    type: fractional.includes(name) ? 'double' : 'long',
    values: edges.map((edge) => Reflect.get(edge, name)),
  }));
}

async function measure(
  { edges: stream, frequencies }: CountedEdges,
  plan: NetworkPlan,
  seed: number,
): Promise<MeasuredNetwork> {
  const { isDirected } = plan;
  const edges = await collectEdges(stream);
  const names = nodesOf(edges).sort((a, b) => frequencies.get(b)! - frequencies.get(a)!);
  const places = new Map(names.map((name, place) => [name, place]));
  const links = edges.map(({ source, target, weight }): MeasuredNetwork['links'][number] => [
    places.get(source)!,
    places.get(target)!,
    weight,
  ]);
  const graph = emptyGraph(isDirected);
  for (const place of names.keys()) graph.addNode(place);
  for (const [source, target, weight] of links) graph.addEdge(source, target, { weight });

  const [communities, ranks] = graph.order === 0 ? [[], {}] : [communitiesOf(graph, seed), pageRanksOf(graph)];
  const nodes = names.map((node, place) => ({
    node,
    frequency: frequencies.get(node)!,
    degree: graph.degree(place),
    ...(isDirected && { inDegree: graph.inDegree(place), outDegree: graph.outDegree(place) }),
    pagerank: Number(ranks[place]!.toPrecision(PAGERANK_DIGITS)),
    community: communities[place]!,
  }));
  return {
    isDirected,
    columns: columnsOf(isDirected),
    nodes,
    links,
    linkMeasures: linkMeasuresOf(edges, plan.edges),
    graph,
  };
}

const checkSeed = (seed = 0): number => checkInteger('seed', seed, 0, 2 ** 32 - 1);

export function measured(plan: NetworkPlan, options: NodeOptions): Stage<MeasuredNetwork> {
  const seed = checkSeed(options.seed);
  return mapStage(plan.counted, (network) => measure(network, plan, seed));
}

export function nodeTable(plan: NetworkPlan, options: NodeOptions): TableStage<NetworkNode> {
  checkKeys('nodes', options, ['seed']);
  const { groups, isDirected } = plan;
  if (!groups)
    return wholeTable(
      columnsOf(isDirected),
      mapStage(measured(plan, options), ({ nodes }) => nodes),
    );
  const seed = checkSeed(options.seed);
  const rows = mapStage(groups.networks, async function* (networks) {
    for await (const network of networks) {
      yield (await measure(network, plan, seed)).nodes.map((node) => ({ ...network.names, ...node }));
    }
  });
  return streamedTable([...groups.columns, ...columnsOf(isDirected)], rows);
}
