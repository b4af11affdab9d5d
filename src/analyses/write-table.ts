import { LOST_INFINITY } from '../batch/problems.ts';
import { counted } from '../common/wording.ts';
import type { TableStage } from '../engine/build/tables.ts';
import { compute } from '../engine/client/compute.ts';
import type { RunContext } from '../engine/client/run-context.ts';
import { postEncoding } from '../writers/post-encoding.ts';
import { cellOf } from '../writers/table.ts';
import { rowsOf, type Writable } from '../writers/write-table.ts';
import { encodedFile } from './encoded-posts/encoded-file.ts';
import { postSegments } from './posts.ts';

const isInfinite = (value: unknown): boolean => value === Infinity || value === -Infinity;

/** A table that lists posts is encoded by the workers, in the formats that they know. */
export function writableTable(run: RunContext, table: TableStage<object>): Writable {
  const { columns, fractional, listedPosts } = table;
  const hasInfinity = (row: object): boolean => columns.some((column) => isInfinite(cellOf(row, column)));
  async function* stretches(isJson: boolean): AsyncGenerator<readonly object[]> {
    let count = 0;
    for await (const rows of await compute(run, table)) {
      if (isJson) count += rows.filter(hasInfinity).length;
      yield rows;
    }
    const { code, outcome } = LOST_INFINITY;
    if (count > 0) run.warn({ code, message: `${counted(count, 'row')} ${outcome}.`, count });
  }
  return async function* (format, style) {
    const encoding = postEncoding(format, style.raw);
    if (!listedPosts || !encoding) {
      const isJson = format === 'json' || format === 'jsonl';
      return yield* rowsOf({ columns, fractional, stretches: stretches(isJson) })(format, style);
    }
    const read = await compute(run, postSegments(listedPosts, { fields: columns, encoding }));
    yield* encodedFile(read(), columns, encoding, run.signal);
  };
}
