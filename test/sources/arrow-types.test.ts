import { binary, decimal, float64, list, map, struct, tableFromArrays, tableToIPC, utf8 } from '@uwdata/flechette';
import { expect, test } from 'vitest';
import { reader } from './reading.ts';

const { read } = reader();
const bytes = (text) => new TextEncoder().encode(text);
const postsOf = async (columns, types) =>
  (await read(tableToIPC(tableFromArrays({ text: ['a b', 'c d'], ...columns }, { types }), { format: 'file' }))).posts;

test("Arrow's decimals keep every digit", async () => {
  const columns = { id: [1900000000000000001n, 1900000000000000002n], price: [-1.5, null] };
  expect(await postsOf(columns, { id: decimal(20, 0), price: decimal(5, 2) })).toMatchObject([
    { id: '1900000000000000001', price: -1.5 },
    { id: '1900000000000000002', price: null },
  ]);
});

test("Arrow's bytes are read as text, or else in hexadecimal", async () => {
  const columns = { text: ['año #x', 'b #y'].map(bytes), key: [Uint8Array.of(1, 255), null] };
  expect(await postsOf(columns, { text: binary(), key: binary() })).toMatchObject([
    { text: 'año #x', key: '01ff' },
    { text: 'b #y', key: null },
  ]);
});

test('values inside lists, structs and maps are converted too', async () => {
  const columns = {
    scores: [[0.5, 2], []],
    inner: [{ key: 1900000000000000001n }, { key: 2n }],
    named: [[['a', bytes('sea')]], []],
  };
  const types = { scores: list(float64()), inner: struct({ key: decimal(20, 0) }), named: map(utf8(), binary()) };
  expect((await postsOf(columns, types))[0]).toMatchObject({
    scores: '[0.5,2]',
    inner: '{"key":"1900000000000000001"}',
    named: '[["a","sea"]]',
  });
});

test('a repeated name gets a number, in a struct too', async () => {
  const table = tableFromArrays({ text: ['a b'], twin: ['c d'], pairs: [[{ text: 1, twin: 'e' }]] });
  const file = Buffer.from(tableToIPC(table, { format: 'file' })).toString('latin1');
  expect((await read(Buffer.from(file.replaceAll('twin', 'text'), 'latin1'))).posts).toEqual([
    { text: 'a b', text_2: 'c d', pairs: '[{"text":1,"text_2":"e"}]' },
  ]);
});
