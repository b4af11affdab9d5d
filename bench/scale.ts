// npm run bench:scale -- [--only spill,exchange,arg,authors,growth,size]. Writes about 10 GB of posts to .cache/bench, once.
import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { formatBytes, formatCount } from '../src/common/wording.ts';
import {
  bytesOf,
  cachedFile,
  DISTINCT_BIGRAMS,
  distinctBigrams,
  distinctBigramsFile,
  generatedPosts,
  REPEAT_EVERY,
} from './generate.ts';
import { describeMachine, median, memoryOf, node, printTable, race, ratioOf, secondsOf, whistler } from './measure.ts';
import { duckdb } from './peers.ts';

const { values } = parseArgs({ options: { only: { type: 'string' } } });
const isWanted = (part: string): boolean => values.only?.split(',').includes(part) ?? true;

/** Streams the whole table, and prints how many rows have each count. */
const TALLY_COUNTS = `
  import { Context } from './dist/index.js';
  const posts = await new Context({ memoryLimit: '512MB' }).load(process.argv[1]);
  const tally = {};
  for await (const { count } of posts.ngramHistogram({ n: 2, k: 0 }).rows()) tally[count] = (tally[count] ?? 0) + 1;
  console.log(JSON.stringify(tally));`;

function measureSpilling(): void {
  const file = distinctBigramsFile();
  const distinct = DISTINCT_BIGRAMS;
  const repeated = distinct / REPEAT_EVERY;
  const top = ['ngrams', '-n', '2', '-k', String(repeated + 10), file];
  const results = race(
    {
      'The top rows, no limit given': whistler(...top),
      'The top rows, `--memory-limit 512MB`': whistler(...top, '--memory-limit', '512MB'),
      'Every row streamed, 512 MB': node('--input-type=module', '-e', TALLY_COUNTS, file),
    },
    1,
  );
  const [roomy, tight, streamed] = Object.values(results);
  assert.equal(tight!.output, roomy!.output);
  assert.deepEqual(JSON.parse(streamed!.output), { 1: distinct - repeated, 2: repeated });
  printTable(
    `${formatCount(distinct)} distinct bigrams, with the counts that they were generated with`,
    Object.entries(results).map(([name, result]) => ({
      Run: name,
      Time: secondsOf(result),
      'Peak memory': memoryOf(result),
    })),
  );
}

function measureExchange(): void {
  const limited = ['--min-count', '1', '--memory-limit', '512MB'];
  // Trends need dates, so each post gets one of thirty days.
  const dated = cachedFile('distinct-bigrams-dated.csv', function* () {
    let line = 0;
    const dateOf = (): string => (line++ === 0 ? 'date' : `2025-04-${String((line % 30) + 1).padStart(2, '0')}`);
    for (const lines of distinctBigrams()) yield lines.replace(/^(?=.)/gm, () => `${dateOf()},`);
  });
  const results = race(
    {
      '`ngrams --collocations`': whistler('ngrams', '--collocations', dated, ...limited),
      '`ngrams --collocations --workers 3`': whistler('ngrams', '--collocations', '--workers', '3', dated, ...limited),
      '`compare --by day -n 2`': whistler('compare', '--by', 'day', '-n', '2', dated, ...limited),
    },
    1,
  );
  const [collocations, onThree, trends] = Object.values(results).map(({ output }) =>
    output.trim().split('\n').slice(1),
  );
  assert.deepEqual(
    collocations!.map((row) => row.split(',')[1]),
    Array(20).fill('2'),
  );
  assert.deepEqual(onThree, collocations);
  assert.equal(trends!.length, 30 * 5);
  printTable(
    'The same bigrams through the exchange, with `--min-count 1 --memory-limit 512MB`',
    Object.entries(results).map(([name, result]) => ({
      Run: name,
      Time: secondsOf(result),
      'Peak memory': memoryOf(result),
    })),
  );
}

/** Prints the median seconds of a query with a large `arg`, in an open context, for 2 and for 40 partitions. */
const TIME_ARG = `
  import { Context } from './dist/index.js';
  const arg = new Map(Array.from({ length: 100_000 }, (_, index) => ['user_' + index, 'group ' + (index % 9)]));
  const posts = await new Context({ scheduler: process.argv[2] }).load(process.argv[1]);
  const times = { 2: [], 40: [] };
  for (let round = 0; round < 7; round++) {
    for (const partitions of [2, 40]) {
      // Workers keep an arg for a while, so each run gets a new one.
      arg.set('run', round + ' ' + partitions);
      const start = performance.now();
      await posts.repartition(partitions).histogram((post, groups) => [groups.get(post.author)], { arg, columns: ['author'] });
      times[partitions].push((performance.now() - start) / 1000);
    }
  }
  console.log(JSON.stringify(times));`;

function measureArg(): void {
  const rows = ['threads', 'processes'].map((scheduler) => {
    const { timing } = race(
      { timing: node('--input-type=module', '-e', TIME_ARG, generatedPosts(20_000), scheduler) },
      1,
    );
    const [few, many] = Object.values<number[]>(JSON.parse(timing.output)).map(median) as [number, number];
    return {
      Executor: scheduler,
      '2 partitions': `${few.toFixed(2)} s`,
      '40 partitions': `${many.toFixed(2)} s`,
      Ratio: `${(many / few).toFixed(2)}×`,
    };
  });
  printTable('A Map of 100,000 entries as `arg`, on 20,000 posts', rows);
}

const AUTHORS = 10_000_000;

function measureAuthors(): void {
  const file = cachedFile('ten-million-authors.csv', function* () {
    yield 'date,author,text\n';
    for (let first = 0; first < AUTHORS; first += 1000) {
      const post = (index: number): string => `2025-0${1 + (index % 9)}-01,user${index},hello @user${index >> 1}\n`;
      yield Array.from({ length: 1000 }, (_, index) => post(first + index)).join('');
    }
  });
  const parties = cachedFile('million-accounts.csv', () => [
    'author,party\n',
    Array.from({ length: 1_000_000 }, (_, index) => `user${index * 10},party${index % 5}\n`).join(''),
  ]);
  const limited = ['--memory-limit', '512MB'];
  const results = race(
    {
      '`accounts --sort timesMentioned -k 1`': whistler(
        'accounts',
        file,
        '--sort',
        'timesMentioned',
        '-k',
        '1',
        ...limited,
      ),
      '`timeline --by month,party`, joined to a million rows': whistler(
        'timeline',
        file,
        '--join',
        parties,
        '--by',
        'month,party',
        ...limited,
      ),
    },
    1,
  );
  const [accounts, timeline] = Object.values(results).map(({ output }) => output.trim().split('\n').slice(1));
  assert.match(accounts![0]!, /^user0,1,.*,2,0$/);
  assert.equal(
    timeline!.reduce((sum, row) => sum + Number(row.split(',')[2]), 0),
    AUTHORS,
  );
  printTable(
    'Ten million authors, with `--memory-limit 512MB`',
    Object.entries(results).map(([name, result]) => ({
      Run: name,
      Time: secondsOf(result),
      'Peak memory': memoryOf(result),
    })),
  );
}

function checkSize(): void {
  // The second header, in the middle of the file, is passed over.
  const large = cachedFile('joined.csv', function* () {
    for (const posts of [20_000_000, 2_000_000]) yield* bytesOf(generatedPosts(posts));
  });
  const { size } = statSync(large);
  assert(size > 2 ** 32, 'The large file must be over 4 GiB.');
  const sql = String.raw`SELECT token, count(*) AS total FROM (SELECT unnest(regexp_extract_all(text, '#\pL+')) AS token FROM posts) GROUP BY ALL ORDER BY total DESC, token LIMIT 1000`;
  const checks = race(
    {
      ours: whistler('hashtags', large, '-k', '1000'),
      duckdb: duckdb(large, sql),
      count: whistler('count', large),
    },
    1,
  );
  assert.equal(checks.count.output, 'count\n22000000\n');
  assert.equal(checks.ours.output, `token,count\n${checks.duckdb.output}`);
  console.log(`\nA file of ${formatBytes(size)} gives its number of posts, and the same top hashtags as in DuckDB.`);
}

function measureGrowth(): void {
  const small = generatedPosts(2_000_000);
  const large = generatedPosts(20_000_000);
  const rows = Object.entries({ hashtags: ['hashtags'], bigrams: ['ngrams', '-n', '2'] }).map(([job, command]) => {
    const { few, many } = race(
      { few: whistler(...command, small), many: whistler(...command, large) },
      job === 'hashtags' ? 3 : 1,
    );
    return {
      Job: job,
      '2 million': `${secondsOf(few)}, ${memoryOf(few)}`,
      '20 million': `${secondsOf(many)}, ${memoryOf(many)}`,
      Ratio: ratioOf(many, few),
    };
  });
  printTable('A growing vocabulary', rows);
}

console.log(describeMachine());
if (isWanted('spill')) measureSpilling();
if (isWanted('exchange')) measureExchange();
if (isWanted('arg')) measureArg();
if (isWanted('authors')) measureAuthors();
if (isWanted('growth')) measureGrowth();
if (isWanted('size')) checkSize();
