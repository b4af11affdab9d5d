import { readFileSync, statSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { Meter } from '../../../src/common/meter.ts';
import { readPiece } from '../../../src/sources/formats/choose-reader.ts';
import { openParquet } from '../../../src/sources/formats/parquet/open-parquet.ts';
import { Reading } from '../../../src/sources/formats/piece-reading.ts';
import { fileContent } from '../../../src/sources/io/content.ts';
import { identityOf } from '../../../src/sources/io/file-identity.ts';
import { readOptionsOf } from '../../../src/sources/opening/load-options.ts';
import { seeded } from '../../support/arbitraries.ts';
import { duckdb } from '../../support/duckdb.ts';
import { all, csvOf } from '../../support/files.ts';
import { outcomeOf, reader } from '../reading.ts';
import { fencedKernel } from './fenced-kernel.ts';
import { POSTS, VARIANTS, writeVariants } from './variants.ts';

const { ctx, files, load } = reader();
const pathOf = (variant) => files.path(`${variant}.parquet`);
const OPTIONS = { columns: { lang: 'place.name' } };

beforeAll(() => writeVariants(files));

describe('Parquet gives the posts that CSV gives', () => {
  let expected = [];
  /** CSV has no types, so its values are compared as text. */
  const asText = ({ id, date, author, text, likes, lang, score, verified, tags }) =>
    [id, date?.toJSON(), author, text, likes, lang, score, verified, tags].map((value) => String(value ?? ''));
  const postsIn = async (dataset) => (await outcomeOf(await dataset)).posts.map(asText);

  beforeAll(async () => {
    const rows = POSTS.map(({ place, date, tags, ...post }) => ({
      ...post,
      date: date && new Date(date).toJSON(),
      'place.name': place?.name,
      tags: tags && JSON.stringify(tags),
    }));
    expected = await postsIn(load(csvOf(rows), OPTIONS));
    expect(expected).toHaveLength(POSTS.length);
  });

  test.each(VARIANTS)('from pyarrow: %s', async (variant) => {
    expect(await postsIn(ctx.load(pathOf(variant), OPTIONS))).toEqual(expected);
  });

  test.each(['v1', 'v2'])('from DuckDB: %s', async (version) => {
    const path = pathOf(`duck ${version}`);
    await duckdb(`copy (from '${pathOf('none v1')}') to '${path}' (parquet_version ${version})`);
    expect(await postsIn(ctx.load(path, OPTIONS))).toEqual(expected);
  });

  test('from Polars', async () => {
    // Polars read the variant `none v1`, and wrote it with its defaults.
    expect(await postsIn(ctx.load('test/fixtures/cases/polars.parquet', OPTIONS))).toEqual(expected);
  });
});

test('a changed letter fails the checksum of its page', async () => {
  const bytes = readFileSync(pathOf('checksums v1'));
  bytes.write('Mañanx', bytes.indexOf('Mañana'));
  const posts = await load(bytes)
    .then(outcomeOf, (error) => error)
    .catch((error) => error);
  expect(posts).toMatchObject({ code: 'FILE_UNREADABLE', message: expect.stringContaining('checksum') });
});

describe('a mutated column chunk gives all its rows or a clear error, and touches no other memory', () => {
  const FIELDS = ['id', 'date', 'author', 'text', 'likes', 'score', 'verified', 'place.name', 'tags'];
  const MUTATED = [
    'none v1',
    'none v2',
    'snappy v1',
    'lz4 v2',
    'zstd v1',
    'dictionaries v2',
    'dictionary fallback',
  ].concat('delta lengths v1', 'delta prefixes v2', 'split streams v1', 'int96');
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 0x7f, 0x80, 0xff));
  // Headers and levels are at the start of a chunk, so half of the edits go there.
  const edit = fc.record({
    at: fc.oneof(fc.nat(60), fc.nat(99_999)),
    bytes: fc.array(byte, { minLength: 1, maxLength: 5 }),
  });

  async function valuesOf({ reader }, bytes, field, fenced) {
    const { kernel } = fenced;
    const context = { kernel, meter: new Meter('parse'), fields: [field], strict: false };
    const values = [];
    try {
      for await (const batch of await readPiece(new Reading({ file: '', firstLine: 1, reader }, [bytes], context))) {
        values.push(...batch.strings(field));
        kernel.releaseScratch();
      }
      expect(values).toHaveLength(reader.rows);
      return values;
    } catch (error) {
      expect(error.code, error.message).toBe('FILE_UNREADABLE');
      expect(error.message).not.toMatch(/memory access|unreachable|divide by zero/);
      return error.message;
    } finally {
      kernel.releaseScratch();
      expect(fenced.brokenFences).toBe(0);
    }
  }

  test.each(MUTATED)('%s', async (variant) => {
    const path = pathOf(variant);
    const identity = identityOf(path, statSync(path));
    const options = readOptionsOf({});
    const file = await openParquet(fileContent(path, identity), identity, options);
    const chunks = await Promise.all(FIELDS.map(async (field) => (await all(file.chunks([field], options.signal)))[1]));
    const kernels = [fencedKernel(0x00), fencedKernel(0xa5)];
    const outcomes = new Set();
    await fc.assert(
      fc.asyncProperty(
        fc.nat(FIELDS.length - 1),
        fc.array(edit, { minLength: 1, maxLength: 3 }),
        async (column, edits) => {
          const chunk = chunks[column];
          const mutated = chunk.bytes.slice();
          for (const { at, bytes } of edits) mutated.set(bytes, at % (mutated.length - bytes.length));
          const outcome = await valuesOf(chunk, mutated, FIELDS[column], kernels[0]);
          expect(await valuesOf(chunk, mutated, FIELDS[column], kernels[1])).toEqual(outcome);
          outcomes.add(typeof outcome);
        },
      ),
      seeded(40),
    );
    expect([...outcomes].sort()).toEqual(['object', 'string']);
  });
});
