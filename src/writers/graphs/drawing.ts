export interface DrawnNode {
  readonly label: string;
  readonly x: number;
  readonly y: number;
  /** The value that sets the node's size. */
  readonly frequency: number;
  /** The community's number, from 0, which sets the node's colour. */
  readonly community: number;
  /** In the order of the drawing's `measures`. */
  readonly values: readonly number[];
}

export interface Measure {
  readonly name: string;
  readonly type: 'long' | 'double';
}

/** A measure of the links other than their weight, with a value for each link. */
export interface LinkMeasure extends Measure {
  readonly values: readonly number[];
}

/** A network that has been laid out. Files identify a node by its index in `nodes`, and not by its label. */
export interface Drawing {
  readonly isDirected: boolean;
  readonly measures: readonly Measure[];
  readonly nodes: readonly DrawnNode[];
  readonly links: readonly (readonly [source: number, target: number, weight: number])[];
  readonly linkMeasures: readonly LinkMeasure[];
}

export type GraphEncoder = (drawing: Drawing) => Iterable<string>;

/** Okabe and Ito's colours, which colour-blind readers can tell apart, for the largest communities. */
const COLOURS = [0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xd55e00, 0xf0e442];
const GREY = 0x999999;
const MIN_SIZE = 2;
const MAX_SIZE = 30;
const ITEMS_PER_PART = 2000;

type Look = Record<'x' | 'y' | 'size' | 'r' | 'g' | 'b', number>;

const rounded = (value: number): number => Math.round(value * 100) / 100;

/** Returns a function that gives a node's position, size and colour. */
export function looksOf({ nodes }: Drawing): (node: DrawnNode) => Look {
  const highest = nodes.reduce((most, { frequency }) => Math.max(most, frequency), 1);
  return ({ x, y, frequency, community }) => {
    const colour = COLOURS[community] ?? GREY;
    const size = MIN_SIZE + (MAX_SIZE - MIN_SIZE) * Math.sqrt(frequency / highest);
    return {
      x: rounded(x),
      y: rounded(y),
      size: rounded(size),
      r: colour >> 16,
      g: (colour >> 8) & 255,
      b: colour & 255,
    };
  };
}

/** igraph refuses a file with a number between 0 and this, as a p-value can be. */
const MIN_NORMAL_NUMBER = 2 ** -1022;

/** One link's value of each measure. */
export function linkValuesOf({ linkMeasures }: Drawing, link: number): number[] {
  return linkMeasures.map(({ values }) => (Math.abs(values[link]!) < MIN_NORMAL_NUMBER ? 0 : values[link]!));
}

/** Gives one line for each item, and joins many lines into each string. */
export function* linesOf<Item>(items: readonly Item[], line: (item: Item, index: number) => string): Generator<string> {
  for (let first = 0; first < items.length; first += ITEMS_PER_PART) {
    const part = items.slice(first, first + ITEMS_PER_PART);
    yield part.map((item, index) => `${line(item, first + index)}\n`).join('');
  }
}
