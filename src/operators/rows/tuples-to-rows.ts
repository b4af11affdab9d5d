import { readTupleList } from '../tables/tuples.ts';
import type { RowEncoder } from './row-encoder.ts';
import type { RowOutputSpec } from './row-output.ts';

/** Turns each entry of a tuple table into a row: some text columns, and then the entry's sum. */
export interface TupleRowsSpec extends RowOutputSpec {
  /** For each text column, the positions in the tuple of the tokens that it holds, with spaces between them. */
  readonly tokens: readonly (readonly number[])[];
}

const SPACE = Uint8Array.of(0x20);

export function encodeTuples(list: Uint8Array, { tokens, layout }: TupleRowsSpec, encoder: RowEncoder): void {
  const { arity, sums, ids, ends, tokenBytes } = readTupleList(list);
  const sumType = Object.values(layout.columns).at(-1)!;
  for (let entry = 0; entry < sums.length; entry++) {
    for (const positions of tokens) {
      for (let index = 0; index < positions.length; index++) {
        if (index > 0) encoder.appendUtf8(SPACE, 0, 1);
        const id = ids[entry * arity + positions[index]!]!;
        encoder.appendUtf8(tokenBytes, id === 0 ? 0 : ends[id - 1]!, ends[id]!);
      }
      encoder.endText();
    }
    encoder.number(sums[entry]!, sumType);
    encoder.endRow();
  }
}
