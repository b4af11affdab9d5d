// The shipped weights were trained with this generator. With the one in `src/common/random.ts`, training would give
// other weights, and that one cannot change either, because users' seeded samples depend on it.
export type Random = () => number;

/** Gives numbers that are at least 0 and less than 1, by Marsaglia's xorshift. */
export function seededRandom(seed: number): Random {
  let state = seed;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

export function shuffled<Item>(items: readonly Item[], random: Random): Item[] {
  return items
    .map((item) => ({ item, place: random() }))
    .sort((left, right) => left.place - right.place)
    .map(({ item }) => item);
}
