// The client's view of tuple tables: rows, and their order.
import { aligned } from '../../batch/stored-batch.ts';
import { compareCodePoints } from '../../common/code-points.ts';

export interface Tuple {
  readonly tokens: string[];
  readonly sum: number;
}

/** Which entries of a table are wanted, and in what order. */
export interface Selection {
  /** Entries are sorted by this many leading tokens, then by descending sum, and then by the other tokens. */
  readonly leading: number;
  /** How many entries to keep, or 0 for all. If `leading` is above 0, the limit applies to each first token. */
  readonly limit: number;
  readonly minSum?: number;
}

const HEADER_WORDS = 4;
const NOT_ASCII = /[\x80-\xff]/;

/** Views of the parts of a tuple list, whose layout `kernels/tables/tuple-list.ts` describes. */
interface TupleListViews {
  readonly arity: number;
  readonly sums: Float64Array;
  readonly ids: Uint32Array;
  readonly ends: Uint32Array;
  readonly tokenBytes: Buffer;
}

export function readTupleList(list: Uint8Array): TupleListViews {
  const bytes = aligned(list);
  const { buffer, byteOffset } = bytes;
  const [, count = 0, tokenCount = 0, arity = 0] = new Uint32Array(buffer, byteOffset, HEADER_WORDS);
  const sums = new Float64Array(buffer, byteOffset + HEADER_WORDS * 4, count);
  const ids = new Uint32Array(buffer, sums.byteOffset + sums.byteLength, count * arity);
  const ends = new Uint32Array(buffer, ids.byteOffset + ids.byteLength, tokenCount);
  return { arity, sums, ids, ends, tokenBytes: bytes.subarray(ends.byteOffset + ends.byteLength - byteOffset) };
}

/** Decodes a tuple list into tuples, `chunkRows` at a time. */
export function* decodeTupleList(list: Uint8Array, chunkRows: number): Generator<Tuple[]> {
  const { arity, sums, ids, ends, tokenBytes } = readTupleList(list);
  const count = sums.length;
  // Cutting a string costs far less than a call into Node, and most tokens are ASCII.
  const asLatin1 = tokenBytes.toString('latin1');
  const spell = (id: number): string => {
    const start = id === 0 ? 0 : ends[id - 1]!;
    const token = asLatin1.slice(start, ends[id]);
    return NOT_ASCII.test(token) ? tokenBytes.toString('utf8', start, ends[id]) : token;
  };

  for (let first = 0; first < count; first += chunkRows) {
    const tuples: Tuple[] = [];
    for (let entry = first; entry < Math.min(first + chunkRows, count); entry++) {
      const tokens: string[] = new Array(arity);
      for (let column = 0; column < arity; column++) {
        const cell = entry * arity + column;
        const repeatsAbove = entry > first && ids[cell] === ids[cell - arity];
        tokens[column] = repeatsAbove ? tuples.at(-1)!.tokens[column]! : spell(ids[cell]!);
      }
      tuples.push({ tokens, sum: sums[entry]! });
    }
    yield tuples;
  }
}

/** The same order as in `kernels/tables/selection.ts`. */
export function compareTuples(left: Tuple, right: Tuple, leading: number): number {
  for (let column = 0; column < left.tokens.length; column++) {
    if (column === leading && left.sum !== right.sum) return right.sum - left.sum;
    const order = compareCodePoints(left.tokens[column]!, right.tokens[column]!);
    if (order !== 0) return order;
  }
  return 0;
}
