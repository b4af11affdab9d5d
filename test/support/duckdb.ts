import { DuckDBInstance } from '@duckdb/node-api';

/** The rows of a statement, with 64-bit integers as numbers. */
export async function duckdb(sql) {
  const instance = await DuckDBInstance.create();
  try {
    const rows = (await (await instance.connect()).runAndReadAll(sql)).getRowObjectsJS();
    const plain = ([key, value]) => [key, typeof value === 'bigint' ? Number(value) : value];
    return rows.map((row) => Object.fromEntries(Object.entries(row).map(plain)));
  } finally {
    instance.closeSync();
  }
}
