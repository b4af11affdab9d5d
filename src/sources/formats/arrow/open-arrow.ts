// An Arrow file is copied to JSON Lines once, and then read like any other JSON Lines file.
import { buffer } from 'node:stream/consumers';
import type { Table } from '@uwdata/flechette';
import { messageOf } from '../../../common/errors.ts';
import { type Content, fileContent, streamOf } from '../../io/content.ts';
import { notPosts } from '../../io/signatures.ts';
import type { Opening } from '../../opening/opening.ts';
import { METADATA_KEY, withOwnMetadata } from '../../opening/own-metadata.ts';
import type { PostFile } from '../../opening/post-file.ts';
import { stringifyLeniently } from '../json/objects.ts';
import { openJson } from '../json/open-json.ts';
import { numberRepeatedNames } from './repeated-names.ts';

type Row = Record<string, unknown>;

const PIECE_LENGTH = 1 << 20;

/** A 64-bit integer becomes a number, or a string if a number would round it. */
function withIntegers(value: unknown): unknown {
  if (typeof value !== 'bigint') return value;
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

/** The library gives days, and times without a zone, as if they were in UTC. Without the Z, they follow `--tz`. */
function* jsonLinesOf(table: Table, convert: (row: Row) => Row): Generator<string> {
  const unzoned = table.schema.fields.filter(({ type }) => !('timezone' in type && type.timezone));
  let piece = '';
  for (const stored of table as Iterable<Row>) {
    const row = convert(stored);
    for (const { name } of unzoned) if (row[name] instanceof Date) row[name] = row[name].toJSON()?.slice(0, -1);
    piece += `${stringifyLeniently(row, withIntegers)}\n`;
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}

export async function openArrow(content: Content, { options, spool }: Opening): Promise<PostFile> {
  const [{ tableFromIPC }, { structConverter }] = await Promise.all([
    import('@uwdata/flechette'),
    import('./values.ts'),
  ]);
  const bytes = new Uint8Array(await buffer(streamOf(content, options.signal)));
  let readOptions = options;
  async function* lines(): AsyncGenerator<string> {
    try {
      const table = numberRepeatedNames(tableFromIPC(bytes, { useDate: true, useBigInt: true, useDecimalInt: true }));
      const { fields, metadata } = table.schema;
      readOptions = withOwnMetadata(options, metadata?.get(METADATA_KEY), table.names as string[]);
      yield* jsonLinesOf(table, structConverter(fields));
    } catch (error) {
      throw notPosts(content.name, `a compressed or damaged Arrow file (${messageOf(error)})`);
    }
  }
  const copy = fileContent(content.name, await (await spool()).keep(lines(), options.signal));
  const file = await openJson(copy, { ...readOptions, records: '.' });
  const format = { what: 'format', value: 'Arrow', why: 'its first bytes' };
  const detected = [...content.detected, format, ...file.detected.filter(({ what }) => what !== 'format')];
  return { ...file, detected, unit: 'row' };
}
