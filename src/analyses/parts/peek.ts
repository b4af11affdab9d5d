/** Reads chunks ahead until they have `rows` rows. The second value gives all chunks, those included. */
export async function peek<Chunk>(
  chunks: AsyncGenerator<Chunk>,
  rows: number,
  sizeOf: (chunk: Chunk) => number,
): Promise<[Chunk[], AsyncGenerator<Chunk>]> {
  const first: Chunk[] = [];
  for (let read = 0; read < rows; ) {
    const next = await chunks.next();
    if (next.done) break;
    first.push(next.value);
    read += sizeOf(next.value);
  }
  async function* all(): AsyncGenerator<Chunk> {
    try {
      // This empties the first value, so that its chunks do not stay in memory.
      while (first.length > 0) yield first.shift()!;
      yield* chunks;
    } finally {
      await chunks.return(undefined);
    }
  }
  return [first, all()];
}
