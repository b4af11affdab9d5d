// Reads a result that the workers have left as several outputs, each already sorted and limited.
import { setImmediate } from 'node:timers/promises';
import { plainRowDecoder } from '../../operators/rows/decode-row.ts';
import type { ColumnTypes, Row, RowLayout } from '../../operators/rows/layout.ts';
import { compareRows, firstOfEachKey, type RowBytes, RowCursor } from '../../operators/rows/row-cursor.ts';
import { compareTuples, decodeTupleList, type Selection, type Tuple } from '../../operators/tables/tuples.ts';
import type { Held } from '../../sources/partitions/source.ts';
import type { RowStream } from '../plan/row-stream.ts';
import { mergeStreams } from './merge-streams.ts';
import type { RunContext } from './run-context.ts';

/** Rows take several times more memory as objects, so a merge of many outputs decodes few of each at a time. */
const ROWS_IN_MERGE = 8192;
const MIN_CHUNK_ROWS = 32;

/** `decode` turns a segment into chunks of at most `chunkRows` rows. */
function decodeOutputs<Item>(
  run: RunContext,
  outputs: readonly Held[],
  decode: (segment: Uint8Array, chunkRows: number) => Iterable<Item[]>,
): RowStream<Item>[] {
  const chunkRows = Math.max(Math.ceil(ROWS_IN_MERGE / outputs.length), MIN_CHUNK_ROWS);
  return outputs.map(async function* (held) {
    for await (const segment of run.fetch(held)) {
      // A long result must not block the event loop, or a cancellation would have to wait for it.
      await setImmediate();
      yield* decode(segment, chunkRows);
    }
  });
}

export async function* readSortedTuples(
  run: RunContext,
  outputs: readonly Held[],
  { leading, limit }: Selection,
): RowStream<Tuple> {
  let group: string | undefined;
  let rank = 0;
  const isWithinLimit = ({ tokens }: Tuple): boolean => {
    if (leading > 0 && tokens[0] !== group) [group, rank] = [tokens[0], 0];
    return ++rank <= limit;
  };
  const streams = decodeOutputs(run, outputs, decodeTupleList);
  for await (const rows of mergeStreams(streams, (left, right) => compareTuples(left, right, leading))) {
    yield limit === 0 ? rows : rows.filter(isWithinLimit);
  }
}

function* locateRows(segment: Uint8Array, chunkRows: number): Generator<RowBytes[]> {
  const rows: RowBytes[] = [];
  for (const cursor = new RowCursor([segment]); cursor.next(); ) {
    if (rows.push({ bytes: segment, start: cursor.start, end: cursor.end }) === chunkRows) yield rows.splice(0);
  }
  yield rows;
}

export async function* readSortedRows<Columns extends ColumnTypes>(
  run: RunContext,
  outputs: readonly Held[],
  layout: RowLayout<Columns>,
  limit: number,
): RowStream<Row<Columns, string>> {
  const decode = plainRowDecoder(layout);
  const isKept = firstOfEachKey(layout, limit);
  for await (const rows of mergeStreams(decodeOutputs(run, outputs, locateRows), compareRows)) {
    yield rows.filter(isKept).map(decode);
  }
}
