import { readFileSync } from 'node:fs';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { duckdb } from '../../support/duckdb.ts';
import { reader } from '../reading.ts';

const { files, read } = reader();

async function fromDuckDb(select, options = '') {
  const path = files.path('types.parquet');
  await duckdb(`copy (select 'a post' as text, ${select}) to '${path}' (format parquet${options})`);
  return readFileSync(path);
}

/** Writes one column with a schema that DuckDB never writes. */
function withSchema(element, data) {
  const schema = [
    { name: 'root', num_children: 2 },
    { name: 'text', type: 'BYTE_ARRAY', converted_type: 'UTF8', repetition_type: 'REQUIRED' },
    { name: 'value', repetition_type: 'REQUIRED', ...element },
  ];
  const columnData = [
    { name: 'text', data: data.map(() => 'a post') },
    { name: 'value', data },
  ];
  return Buffer.from(parquetWriteBuffer({ schema, columnData }));
}

const column = async (bytes, name = 'value') => (await read(bytes)).posts.map((post) => post[name]);

describe('decimals', () => {
  test('ids keep every digit, and get no warning', async () => {
    const { posts, codes } = await read(readFileSync('test/fixtures/cases/decimal-ids.parquet'));
    expect(posts.map(({ id }) => id)).toEqual(['1900000000000000001', '1900000000000000002', '1900000000000000003']);
    expect(codes).toEqual([]);
  });

  // DuckDB stores up to 9 digits as INT32, up to 18 as INT64, and more as fixed bytes.
  test.each([
    ['-0.05', '4,2', -0.05],
    ['123456.789', '9,3', 123456.789],
    ['1.50', '18,3', 1.5],
    ['0', '18,3', 0],
    ['1.50', '30,2', 1.5],
    ['900000000000000001', '18,0', '900000000000000001'],
    ['-1234567890.12345678', '18,8', '-1234567890.12345678'],
    ['1900000000000000010.00', '38,2', '1900000000000000010'],
    ['-0.10000000000000000000000000000000000001', '38,38', '-0.10000000000000000000000000000000000001'],
  ])('%s as decimal(%s) is exact', async (text, type, value) => {
    expect(await column(await fromDuckDb(`'${text}'::decimal(${type}) as value`))).toEqual([value]);
  });

  test('in bytes of any length, or marked only by the logical type, are exact', async () => {
    const inBytes = { type: 'BYTE_ARRAY', converted_type: 'DECIMAL', precision: 25, scale: 0 };
    const values = [1900000000000000001n, -129n, 128n];
    expect(await column(withSchema(inBytes, values))).toEqual(values.map(String));
    const logical = { type: 'INT32', logical_type: { type: 'DECIMAL', precision: 5, scale: 2 } };
    expect(await column(withSchema(logical, [150, -1]))).toEqual([1.5, -0.01]);
  });
});

describe.each(['v1', 'v2'])('with the encodings of Parquet %s', (version) => {
  const options = `, parquet_version ${version}, row_group_size 2048`;

  test.each([
    ['utinyint', '255', 255],
    ['uinteger', '4294967295', 4294967295],
    ['ubigint', '18446744073709551615', '18446744073709551615'],
    ['bigint', '-9223372036854775807', '-9223372036854775807'],
    ['uuid', '0190a5e2-7c3b-7def-8a01-00000000ff01', '0190a5e2-7c3b-7def-8a01-00000000ff01'],
    ['blob', 'plain text', 'plain text'],
    ['blob', '\\xFF\\xFE\\x00', 'fffe00'],
  ])('the %s %s is exact', async (type, text, value) => {
    const bytes = await fromDuckDb(`if(i = 1, null, '${text}'::${type}) as value from range(3) t(i)`, options);
    const [first, missing, last] = await column(bytes);
    expect([first, missing || null, last]).toEqual([value, null, value]);
  });

  test('unsigned 32-bit integers that jump up and down are exact', async () => {
    const select = '(if(i % 2, i, 4294967295 - i))::uinteger as value from range(3000) t(i)';
    const values = Array.from({ length: 3000 }, (_, i) => (i % 2 ? i : 4294967295 - i));
    expect(await column(await fromDuckDb(select, options))).toEqual(values);
  });

  test.each(['bigint', 'ubigint', 'decimal(18,0)', 'decimal(38,0)'])(
    'a long %s is exact when it follows thousands of short ones',
    async (type) => {
      const select = `if(i < 4999, i, 900000000000000001)::${type} as value from range(5000) t(i)`;
      expect((await column(await fromDuckDb(select, options))).slice(-2)).toEqual(['4998', '900000000000000001']);
    },
  );
});

test('fixed bytes are text if they are printable, and hexadecimal if not', async () => {
  const { posts } = await read(readFileSync('test/fixtures/cases/fixed-bytes.parquet'));
  expect(posts.map(({ key }) => key)).toEqual(['00', '01', '02'].map((byte) => byte.repeat(16)));
  const keys = ['61626364', 'ff000102', 'fe000102', '00000001'].map((hex) => new Uint8Array(Buffer.from(hex, 'hex')));
  const bytes = withSchema({ type: 'FIXED_LEN_BYTE_ARRAY', type_length: 4 }, keys);
  expect(await column(bytes)).toEqual(['abcd', 'ff000102', 'fe000102', '00000001']);
});

test('values inside structs, lists and maps are converted too', async () => {
  const id = '1900000000000000001::decimal(20,0)';
  const bytes = await fromDuckDb(
    `{'id': ${id}, 'price': 1.50, 'hash': '\\xFF'::blob} as struct, [{'ids': [${id}, null]}] as list, map {'k': ${id}} as map`,
  );
  const fields = { id: 'struct.id', author: 'struct.hash', retweetOf: 'map.k' };
  const [post] = (await read(bytes, { columns: fields })).posts;
  const exact = '1900000000000000001';
  expect(post).toMatchObject({
    id: exact,
    author: 'ff',
    retweetOf: exact,
    list: JSON.stringify([{ ids: [exact, null] }]),
  });
});

test('a time without a zone is in the given zone inside a struct too', async () => {
  const bytes = await fromDuckDb("{'at': timestamp '2020-01-01'} as meta");
  const { posts } = await read(bytes, { columns: { date: 'meta.at' }, timeZone: 'America/Lima' });
  expect(posts[0].date).toEqual(new Date('2020-01-01T05:00Z'));
});

test('a long id in a column of JSON is exact', async () => {
  const bytes = await fromDuckDb(`'{"id": 1900000000000000001}'::json as meta`);
  expect((await read(bytes, { columns: { id: 'meta.id' } })).posts[0].id).toBe('1900000000000000001');
});

test('a repeated name gets a number, in a struct too', async () => {
  const select = "'first' as value, 2 as twins, {'value': 3, 'twins': 'fourth'} as pair";
  const bytes = await fromDuckDb(select, ', compression uncompressed');
  const repeated = Buffer.from(bytes.toString('latin1').replaceAll('twins', 'value'), 'latin1');
  expect((await read(repeated, { columns: { inner: 'pair.value_2' } })).posts).toMatchObject([
    { value: 'first', value_2: 2, pair: '{"value":3,"value_2":"fourth"}', inner: 'fourth' },
  ]);
});

test('a column of intervals does not keep the file from opening', async () => {
  expect((await read(await fromDuckDb('interval 1 day as value'))).texts).toEqual(['a post']);
});

test('a page that never ends is stopped inside a struct too', async () => {
  const bytes = await fromDuckDb("{'a': 1, 'b': 2} as value from range(3)", ', compression uncompressed');
  // These are the definition levels: their length, and one run of three. It becomes a run of two billion.
  const levels = bytes.indexOf(Buffer.from([2, 0, 0, 0, 6, 2]));
  expect(levels).toBeGreaterThan(0);
  bytes.set([0xfe, 0xff, 0xff, 0xff, 0x0f], levels + 4);
  await expect(read(bytes)).rejects.toMatchObject({ code: 'FILE_UNREADABLE' });
});

test('a long integer after the sampled rows is not rounded, even if the file has no statistics', async () => {
  const values = [...Array(300).fill(1n), 9007199254740993n];
  const columnData = [
    { name: 'text', data: values.map(() => 'a post') },
    { name: 'value', data: values, type: 'INT64' },
  ];
  const bytes = Buffer.from(parquetWriteBuffer({ columnData, statistics: false }));
  expect((await column(bytes)).slice(-2)).toEqual([1, '9007199254740993']);
});
