import type { TableStage } from '../engine/build/tables.ts';
import { compute } from '../engine/client/compute.ts';
import type { RunContext } from '../engine/client/run-context.ts';
import { postEncoding } from '../writers/post-encoding.ts';
import { rowsOf, type Writable } from '../writers/write-table.ts';
import { encodedFile } from './encoded-posts/encoded-file.ts';
import { postSegments } from './posts.ts';

/** A table that lists posts is encoded by the workers, in the formats that they know. */
export function writableTable(run: RunContext, table: TableStage<object>): Writable {
  const { columns, fractional, listedPosts } = table;
  async function* stretches(): AsyncGenerator<readonly object[]> {
    yield* await compute(run, table);
  }
  return async function* (format, style) {
    const encoding = postEncoding(format, style.raw);
    if (!listedPosts || !encoding) return yield* rowsOf({ columns, fractional, stretches: stretches() })(format, style);
    const read = await compute(run, postSegments(listedPosts, { fields: columns, encoding }));
    yield* encodedFile(read(), columns, encoding, run.signal);
  };
}
