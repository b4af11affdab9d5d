// npm run bench -- [FILE] [--queries FILE] [--rounds N] [--only hashtags,bigrams]
import { statSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { formatBytes } from '../src/common/wording.ts';
import { generatedPosts } from './generate.ts';
import { describeMachine, memoryOf, node, printTable, race, ratioOf, secondsOf, whistler } from './measure.ts';
import { COMMANDS, duckdbQueries, type TaskName } from './tasks.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { queries: { type: 'string' }, rounds: { type: 'string', default: '5' }, only: { type: 'string' } },
});
const file = positionals[0] ?? generatedPosts(2_000_000);
const queries = duckdbQueries(values.queries);
const tasks = (values.only?.split(',') ?? Object.keys(COMMANDS)) as TaskName[];

// Also brings the file into the page cache.
const { count } = race({ count: whistler('count', file, '--format', 'jsonl') }, 1);
console.log(`${describeMachine()}\n${formatBytes(statSync(file).size)}, ${JSON.parse(count.output).count} posts`);

const rows = tasks.map((task) => {
  const contenders = { ours: whistler(...COMMANDS[task], file), duckdb: node('bench/duckdb.mjs', file, queries[task]) };
  const { ours, duckdb } = race(contenders, Number(values.rounds));
  return {
    Job: task,
    'whistler-ts': secondsOf(ours),
    DuckDB: secondsOf(duckdb),
    Ratio: ratioOf(duckdb, ours),
    'Our peak': memoryOf(ours),
    "DuckDB's peak": memoryOf(duckdb),
  };
});
printTable(`Whole processes, median of ${values.rounds}`, rows);
