import {
  forceCollide,
  forceLink,
  forceManyBody,
  forceSimulation,
  forceX,
  forceY,
  type SimulationNodeDatum,
} from 'd3-force';
import type { ChartNetwork } from './chart-data.ts';

export interface Point {
  readonly x: number;
  readonly y: number;
}

type Body = SimulationNodeDatum & { x: number; y: number; radius: number };
type Link = ChartNetwork['links'][number];

const LINKS_PER_NODE = 4;
const STEPS = 300;
/** Labels are wide, so the layout is made this much narrower than its frame, and then stretched. */
const STRETCH = 1.5;
/** The space that a node needs, in the layout's own units. */
const ROOM = 10;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/**
 * Keeps each node's heaviest links, because drawing all links would hide the structure. The two directions of a mutual
 * tie count as one link and stay together, because one arrow would say that the tie is one-sided.
 */
export function backboneOf({ nodes, links }: ChartNetwork): Link[] {
  const seen = nodes.map(() => 0);
  const isKept = new Map<number, boolean>();
  return links
    .toSorted((a, b) => b[2] - a[2])
    .filter(([source, target]) => {
      const pair = Math.min(source, target) * nodes.length + Math.max(source, target);
      if (!isKept.has(pair)) isKept.set(pair, Math.min(seen[source]!++, seen[target]!++) < LINKS_PER_NODE);
      return isKept.get(pair);
    });
}

/** Places a disc for each community near the communities it links to. Together they have the given aspect ratio. */
function communityDiscs({ nodes }: ChartNetwork, links: readonly Link[], aspect: number): Body[] {
  const sizes: number[] = [];
  for (const { community } of nodes) sizes[community] = (sizes[community] ?? 0) + 1;
  const discs = sizes.map((size) => ({ radius: ROOM * (1.45 * Math.sqrt(size) + 0.3) }) as Body);
  const between = links
    .map(([source, target]) => ({ source: nodes[source]!.community, target: nodes[target]!.community }))
    .filter(({ source, target }) => source !== target);
  forceSimulation(discs)
    .force('links', forceLink(between).strength(0.01))
    .force('x', forceX().strength(0.08 / aspect ** 1.5))
    .force('y', forceY().strength(0.08 * aspect ** 1.5))
    .force('room', forceCollide<Body>(({ radius }) => radius).iterations(4))
    .stop()
    .tick(STEPS);
  return discs;
}

/** Returns each node's x and y, from 0 to 1, for a frame of the given aspect ratio. The layout is deterministic. */
export function layOut(network: ChartNetwork, links: readonly Link[], aspect: number): Point[] {
  const { nodes } = network;
  const discs = communityDiscs(network, links, aspect / STRETCH);
  const discOf = (_body: Body, place: number): Body => discs[nodes[place]!.community]!;
  const bodies = nodes.map(({ frequency, community }, place): Body => {
    const { x, y } = discs[community]!;
    const radius = ROOM * (0.9 + 0.7 * Math.sqrt(frequency / nodes[0]!.frequency));
    return { x: x + Math.cos(place * GOLDEN_ANGLE) * ROOM, y: y + Math.sin(place * GOLDEN_ANGLE) * ROOM, radius };
  });
  const springs = links.map(([source, target]) => ({
    source,
    target,
    strength: nodes[source]!.community === nodes[target]!.community ? 0.08 : 0.015,
  }));
  forceSimulation(bodies)
    .force(
      'links',
      forceLink<Body, (typeof springs)[number]>(springs)
        .distance(2 * ROOM)
        .strength(({ strength }) => strength),
    )
    .force(
      'apart',
      forceManyBody()
        .strength(-1.5 * ROOM)
        .distanceMax(8 * ROOM),
    )
    .force('x', forceX<Body>((body, place) => discOf(body, place).x).strength(0.12))
    .force('y', forceY<Body>((body, place) => discOf(body, place).y).strength(0.12))
    .force('room', forceCollide<Body>(({ radius }) => radius).iterations(2))
    .stop()
    .tick(STEPS);

  const [across, down] = (['x', 'y'] as const).map((axis) => {
    const values = bodies.map((body) => body[axis]);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    // A network of only a few nodes stays in the middle of the frame.
    const extent = Math.max(most - least, 8 * ROOM);
    return (value: number): number => 0.5 + (value - (least + most) / 2) / extent;
  });
  return bodies.map(({ x, y }) => ({ x: across!(x), y: down!(y) }));
}
