// Usage: node bench/duckdb.mjs FILE SQL. Plain JavaScript, so that no compiler adds to the peer's time.
import { DuckDBInstance } from '@duckdb/node-api';

const [file, sql] = process.argv.slice(2);
const reader = file.endsWith('.jsonl') ? 'read_ndjson' : 'read_csv';
const connection = await (await DuckDBInstance.create()).connect();
await connection.run(`create view posts as select * from ${reader}('${file.replaceAll("'", "''")}')`);
const rows = (await connection.runAndReadAll(sql)).getRows();
console.log(rows.map((row) => row.join()).join('\n'));
