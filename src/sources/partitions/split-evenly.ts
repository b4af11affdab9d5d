/** A part of one item, from `start` (inclusive) to `end` (exclusive). */
export interface Cut<Item> {
  readonly item: Item;
  readonly start: number;
  readonly end: number;
}

/** Lays items end to end and divides the whole into `count` equal parts, some of which may be empty. */
export function* cutEvenly<Item>(
  items: readonly Item[],
  sizeOf: (item: Item) => number,
  count: number,
): Generator<Cut<Item>[]> {
  const total = items.reduce((sum, item) => sum + sizeOf(item), 0);
  let index = 0;
  let itemStart = 0;
  let position = 0;
  for (let stretch = 1; stretch <= count; stretch++) {
    const stretchEnd = stretch === count ? total : Math.floor((total / count) * stretch);
    const cuts: Cut<Item>[] = [];
    while (position < stretchEnd) {
      const item = items[index]!;
      const itemEnd = itemStart + sizeOf(item);
      const end = Math.min(itemEnd, stretchEnd);
      if (end > position) cuts.push({ item, start: position - itemStart, end: end - itemStart });
      position = end;
      if (end === itemEnd) {
        index++;
        itemStart = itemEnd;
      }
    }
    yield cuts;
  }
}

/** Packs whole items, in order, into `count` packs of about the same size. No pack is empty, so there may be fewer. */
export function packEvenly<Item>(items: readonly Item[], sizeOf: (item: Item) => number, count: number): Item[][] {
  const packs: Item[][] = [];
  let left = items.reduce((sum, item) => sum + sizeOf(item), 0);
  let room = 0;
  for (const [index, item] of items.entries()) {
    const size = sizeOf(item);
    const unopened = count - packs.length;
    if (index === 0 || (unopened > 0 && (size / 2 > room || items.length - index <= unopened))) {
      packs.push([]);
      room = left / unopened;
    }
    packs.at(-1)!.push(item);
    room -= size;
    left -= size;
  }
  return packs;
}
