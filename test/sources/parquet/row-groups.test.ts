import { readFileSync } from 'node:fs';
import { parquetMetadata } from 'hyparquet';
import { describe, expect, test } from 'vitest';
import { duckdb } from '../../support/duckdb.ts';
import { outcomeOf, reader } from '../reading.ts';

const { files, load, read } = reader();

async function parquet(select, options = '') {
  const path = files.path('posts.parquet');
  await duckdb(`copy (${select}) to '${path}' (${options || 'compression uncompressed'})`);
  return readFileSync(path);
}

/** A query that reads this chunk fails, which shows whether it is read. */
function withRuinedChunk(bytes, group, name) {
  const { columns } = parquetMetadata(new Uint8Array(bytes).buffer).row_groups[group];
  const chunk = columns.find(({ meta_data }) => meta_data.path_in_schema.join('.') === name).meta_data;
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  return Buffer.from(bytes).fill(0xff, start, start + Number(chunk.total_compressed_size));
}

const UNREADABLE = { code: 'FILE_UNREADABLE' };
const GROUPS = 'compression uncompressed, row_group_size 2048';

describe('a date range', () => {
  // There is a post for each hour of three row groups. The second starts on 26 March 2020 at 08:00.
  const HOUR = "timestamptz '2020-01-01 00:00:00+00' + to_hours(i)";
  const hourly = (date) => parquet(`select ${date} as date, 'a post about #tag' as text from range(6144) t(i)`, GROUPS);
  const tagsIn = async (bytes, from, to, options) =>
    (await (await load(bytes, options)).rangeByDates(from, to).hashtagHistogram())[0]?.count ?? 0;

  test.each([
    ['timestamps', HOUR],
    ['nanoseconds', `make_timestamp_ns(epoch_ns(${HOUR}))`],
    ['days', "date '2020-01-01' + (i // 24)::int"],
    ['seconds', `epoch(${HOUR})::bigint`],
    ['milliseconds', `epoch_ms(${HOUR})`],
  ])('skips the row groups outside it, by %s', async (_, date) => {
    const bytes = withRuinedChunk(await hourly(date), 1, 'text');
    expect(await tagsIn(bytes, '2020-02', '2020-02')).toBe(29 * 24);
    expect(await tagsIn(bytes, '2020-07', '2020-07')).toBe(31 * 24);
    await expect(tagsIn(bytes, '2020-04', '2020-04')).rejects.toMatchObject(UNREADABLE);
  });

  test('keeps the first and the last post of a row group', async () => {
    const bytes = await hourly(HOUR);
    expect(await tagsIn(bytes, '2020-03-26T07:00Z', '2020-03-26T08:00Z')).toBe(2);
  });

  test.each([
    ['Pacific/Kiritimati', '2020-03-25T18:00Z'],
    ['Pacific/Pago_Pago', '2020-03-26T18:00Z'],
  ])('finds times without a zone in %s', async (timeZone, instant) => {
    const bytes = await hourly("timestamp '2020-01-01' + to_hours(i)");
    expect(await tagsIn(bytes, instant, instant, { timeZone })).toBe(1);
  });

  test('still reports the posts without a date, with their rows', async () => {
    const posts = await load(await hourly(`if(i = 5000, null, ${HOUR})`));
    const { posts: found, warnings } = await outcomeOf(posts.rangeByDates('2020-01-01', '2020-01-01'));
    expect(found).toHaveLength(24);
    expect(warnings).toMatchObject([{ code: 'UNREADABLE_DATES', count: 1, lines: [5001] }]);
  });

  test.each([
    ['texts, whose offsets upset their order', "if(i = 3000, '2020-02-01T00:00-12:00', '2020-02-01T01:00Z')"],
    ['numbers in two units', 'case i when 3000 then 1580558400000 when 3001 then 1500000000000000 else 1500000000 end'],
  ])('does not go by the statistics of %s', async (_, date) => {
    expect(await tagsIn(await hourly(date), '2020-02-01T12:00Z', '2020-02-01T12:00Z')).toBe(1);
  });

  test.each([
    ['the sample contradicts', 0, '2020-03-01T00:00Z', '2020-02', 29],
    ['have a minimum above the maximum', 2048, '2020-12-01T00:00Z', '2020-04', 30],
  ])('does not believe statistics that %s', async (_, hour, claimed, month, days) => {
    const bytes = await hourly(HOUR);
    const stored = (time) => Buffer.from(BigInt64Array.of(BigInt(time) * 1000n).buffer);
    const minimum = stored(Date.UTC(2020, 0, 1, hour));
    const footer = bytes.length - 8 - bytes.readUint32LE(bytes.length - 8);
    expect(bytes.includes(minimum, footer)).toBe(true);
    for (let at = bytes.indexOf(minimum, footer); at >= 0; at = bytes.indexOf(minimum, at + 1)) {
      bytes.set(stored(Date.parse(claimed)), at);
    }
    expect(await tagsIn(bytes, month, month)).toBe(days * 24);
  });
});

test('a query reads neither other columns nor the other fields of a struct', async () => {
  const select = `select '#tag' as text, {'screen_name': 'ana', 'bio': 'b' || i} "user", [i] list from range(4096) t(i)`;
  const whole = await parquet(select, GROUPS);
  const posts = await load(withRuinedChunk(withRuinedChunk(whole, 1, 'user.bio'), 1, 'list.list.element'));
  expect(await posts.authorHistogram()).toEqual([{ token: 'ana', count: 4096 }]);
  await expect(outcomeOf(posts)).rejects.toMatchObject(UNREADABLE);
});

test.each(['uncompressed', 'snappy', 'zstd', 'gzip'])(
  'opening reads only the start of a large page: %s',
  async (codec) => {
    const text = "'#tag ' || md5(i::text) || ' and ' || sha256(i::text) || ' ' || md5((-i)::text)";
    const bytes = await parquet(`select ${text} as text from range(40000) t(i)`, `compression ${codec}`);
    expect(await (await load(bytes)).hashtagHistogram()).toEqual([{ token: '#tag', count: 40_000 }]);
    const posts = await load(bytes.fill(0xff, 2 ** 20, 2 ** 20 + 2 ** 18));
    await expect(posts.hashtagHistogram()).rejects.toMatchObject(UNREADABLE);
  },
);

test('bytes that are not UTF-8 are repaired and reported as in CSV, even if two values would complete each other', async () => {
  const texts = Array.from({ length: 300 }, (_, index) => `the post number ${index}`);
  const spoil = (bytes) => {
    bytes[bytes.indexOf('number 250') + 9] = 0xc3;
    bytes[bytes.indexOf('the post number 251')] = 0xa9;
    return bytes;
  };
  const fromCsv = await read(spoil(Buffer.from(`text,é\n${texts.map((text) => `${text},é\n`).join('')}`)));
  const fromParquet = await read(spoil(await parquet("select 'the post number ' || i as text from range(300) t(i)")));
  expect(fromParquet.texts).toEqual(fromCsv.texts);
  expect(fromParquet.warnings).toMatchObject([{ code: 'INVALID_UTF8', count: 2, lines: [251, 252] }]);
});

test('texts that are all in another encoding are counted with a warning, and refused only under strict', async () => {
  const bytes = await parquet("select 'manana #agua' as text from range(300)");
  const latin = Buffer.from(bytes.toString('latin1').replaceAll('manana', 'mañana'), 'latin1');
  const { texts, warnings } = await read(latin);
  expect(texts).toEqual(Array(300).fill('ma\ufffdana #agua'));
  expect(warnings).toMatchObject([{ code: 'INVALID_UTF8', count: 300 }]);
  await expect(read(latin, { strict: true })).rejects.toThrow('Write the Parquet file again');
});

test('rows that share a long text of a dictionary are all counted', async () => {
  const bytes = await parquet(
    "select if(i < 300, '#short', repeat(' ', 20000) || '#long') as text from range(1300) t(i)",
  );
  expect(await (await load(bytes)).hashtagHistogram()).toEqual([
    { token: '#long', count: 1000 },
    { token: '#short', count: 300 },
  ]);
});

test('a list may be longer than the levels that are decoded at once', async () => {
  const { posts } = await read(
    await parquet("select 'a post' as text, range(i * 4096)::int[] list from range(3) t(i)"),
  );
  expect(posts.map(({ list }) => JSON.parse(list))).toEqual([0, 4096, 8192].map((length) => [...Array(length).keys()]));
});
