// npm run bench -- [FILE] [--queries FILE] [--rounds N] [--no-polars] [--beside FOLDER] [--only PARTS] [--rows PATTERN]
// PARTS are some of hashtags,mentions,coonet,bigrams,stored,growth,details. PATTERN chooses among the rows of stored and
// details. FOLDER has a build of another version of this package.
import { statSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { formatBytes } from '../src/common/wording.ts';
import { measureDetails } from './details.ts';
import { generatedPosts } from './generate.ts';
import { type Contender, cellsBeside, describeMachine, node, printTable, race, whistler } from './measure.ts';
import { duckdb, polars, versionOf } from './peers.ts';
import { measureStored, measureStoredGrowth } from './stored.ts';
import { COMMANDS, duckdbQueries, type TaskName } from './tasks.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    queries: { type: 'string' },
    rounds: { type: 'string', default: '5' },
    rows: { type: 'string', default: '' },
    beside: { type: 'string' },
    only: { type: 'string' },
    'no-polars': { type: 'boolean' },
  },
});
const file = positionals[0] ?? generatedPosts(2_000_000);
const queries = duckdbQueries(values.queries);
const rounds = Number(values.rounds);
const wanted = new RegExp(values.rows);
const withPolars = !values['no-polars'];
const isWanted = (part: string): boolean => values.only?.split(',').includes(part) ?? true;

function raceOn(task: TaskName): Record<string, string> {
  const contenders: Record<string, Contender> = {
    'whistler-ts': whistler(...COMMANDS[task], file),
    DuckDB: duckdb(file, queries[task]),
  };
  if (withPolars) contenders.Polars = polars(file, task);
  if (values.beside) contenders['Other version'] = node(`${values.beside}/dist/cli.js`, ...COMMANDS[task], file);
  const results = race(contenders, rounds);
  return { Job: task, ...cellsBeside(results['whistler-ts']!, results) };
}

// Also brings the file into the page cache.
const posts: number = JSON.parse(race({ count: whistler('count', file, '--format', 'jsonl') }, 1).count.output).count;
console.log(
  `${describeMachine()}, DuckDB ${versionOf('duckdb')}${withPolars ? `, Polars ${versionOf('polars')}` : ''}`,
);
console.log(`${formatBytes(statSync(file).size)}, ${posts} posts`);

const tasks = (Object.keys(COMMANDS) as TaskName[]).filter(isWanted);
printTable(`Whole processes: the median of ${rounds} times, and the peak memory`, tasks.map(raceOn));
const stored = { file, posts, hashtagQuery: queries.hashtags, rounds, wanted, withPolars };
if (isWanted('stored')) printTable('Corpora as they are stored', measureStored(stored));
if (isWanted('growth')) printTable('Unpacking alone, and growth', measureStoredGrowth(stored));
if (isWanted('details')) printTable('Details', measureDetails(file, queries, rounds, wanted));
