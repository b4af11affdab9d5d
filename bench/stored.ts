// Corpora as they are stored: in Parquet, compressed, in many files or nested. Also conversion, and a very large table.
import assert from 'node:assert/strict';
import { mkdirSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { distinctBigramsFile } from './generate.ts';
import { type Contender, cellsBeside, type Pair, race, racePair, whistler } from './measure.ts';
import { duckdb, polars, sqlText } from './peers.ts';
import { asBlueskyViews, asGzipCsv, asGzipParts, asParquet, asZstdJsonLines, firstPosts } from './stored-copies.ts';
import { SPACED_BIGRAMS } from './tasks.ts';

export interface StoredSettings {
  readonly file: string;
  readonly posts: number;
  readonly hashtagQuery: string;
  readonly rounds: number;
  readonly wanted: RegExp;
  readonly withPolars: boolean;
}

interface Job {
  readonly ours: Contender;
  readonly DuckDB: Contender;
  readonly Polars: Contender;
  /** Gets what we and DuckDB printed, and throws if our result is wrong. */
  check(output: string, ofDuckdb: string): void;
  readonly rounds?: number;
}

const PARTS = 400;
const WRITTEN = '.cache/bench/converted';

const outputOf = (contender: Contender): string => race({ contender }, 1).contender.output;
const columnOf = (csv: string, index: number): string[] =>
  csv
    .trimEnd()
    .split('\n')
    .map((line) => line.split(',')[index]!);

export function measureStored(settings: StoredSettings): Record<string, string>[] {
  const { file, hashtagQuery, rounds, wanted, withPolars } = settings;
  const fromCsv = outputOf(whistler('hashtags', file));
  const hashtags = (files: string): Job => ({
    ours: whistler('hashtags', files),
    DuckDB: duckdb(files, hashtagQuery),
    Polars: polars(files, 'hashtags'),
    check: (output) => assert.equal(output, fromCsv),
  });
  const nested = (views: string): Job => ({
    ours: whistler('hashtags', views),
    DuckDB: duckdb(views, hashtagQuery.replace('(text,', '(record.text,')),
    Polars: polars(views, 'nested-hashtags'),
    // DuckDB's rule is simpler than ours, so only the leading hashtag is compared.
    check: (output, ofDuckdb) => assert.equal(columnOf(output, 0)[1], columnOf(ofDuckdb, 0)[0]),
  });
  const convert = (extension: string, format: string): Job => ({
    ours: whistler('convert', file, '-o', `${WRITTEN}/ours.${extension}`),
    DuckDB: duckdb(file, `COPY posts TO ${sqlText(`${WRITTEN}/peer.${extension}`)} (FORMAT ${format})`),
    Polars: polars(file, 'convert', `${WRITTEN}/peer.${extension}`),
    check: () => assert.equal(outputOf(whistler('hashtags', `${WRITTEN}/ours.${extension}`)), fromCsv),
  });
  const distinctBigrams = (posts: string): Job => ({
    ours: whistler('ngrams', '-n', '2', posts),
    DuckDB: duckdb(posts, SPACED_BIGRAMS),
    Polars: polars(posts, 'spaced-bigrams'),
    check: (output, ofDuckdb) => assert.deepEqual(columnOf(output, 1).slice(1), columnOf(ofDuckdb, 1)),
    rounds: Math.min(rounds, 2),
  });

  const jobs: Record<string, () => Job> = {
    'Hashtags from Parquet, Snappy': () => hashtags(asParquet(file, 'snappy')),
    'Hashtags from Parquet, zstd': () => hashtags(asParquet(file, 'zstd')),
    [`Hashtags from ${PARTS} \`.jsonl.gz\` files`]: () => hashtags(`${asGzipParts(file, PARTS)}/*.jsonl.gz`),
    'Hashtags from one `.jsonl.zst`': () => hashtags(asZstdJsonLines(file)),
    'Hashtags from one `.csv.gz`': () => hashtags(asGzipCsv(file)),
    "Hashtags from 440 MB of Bluesky's post views": () => nested(asBlueskyViews(file)),
    '`convert` to Parquet': () => convert('parquet', 'parquet'),
    '`convert` to JSON Lines': () => convert('jsonl', 'json'),
    '`convert` to CSV': () => convert('csv', 'csv'),
    '30 million distinct bigrams, top 20': () => distinctBigrams(distinctBigramsFile()),
  };
  mkdirSync(WRITTEN, { recursive: true });
  const rows = Object.entries(jobs)
    .filter(([name]) => wanted.test(name))
    .map(([name, prepare]) => {
      const { ours, DuckDB, Polars, check, rounds: fewer } = prepare();
      const peers: Record<string, Contender> = withPolars ? { DuckDB, Polars } : { DuckDB };
      const results = race<string>({ 'whistler-ts': ours, ...peers }, fewer ?? rounds);
      const own = results['whistler-ts']!;
      check(own.output, results.DuckDB!.output);
      return { Job: name, ...cellsBeside(own, results) };
    });
  rmSync(WRITTEN, { recursive: true });
  return rows;
}

/** The many files beside unpacking alone, and beside a tenth of them; and Parquet beside a tenth of its posts. */
export function measureStoredGrowth({ file, posts, rounds }: StoredSettings): Record<string, string>[] {
  const folder = asGzipParts(file, PARTS);
  const tenth = firstPosts(file, Math.round(posts / 10));
  const unpack = `printf '%s\\0' "$0"/*.gz | xargs -0 -n 20 -P ${availableParallelism()} gzip -dc > /dev/null`;
  const ours = (input: string): Contender => whistler('hashtags', input);
  const toParquet = (input: string): Contender => whistler('convert', input, '-o', `${WRITTEN}.parquet`);
  const pairs: Pair[] = [
    [`\`gzip -dc\` of the ${PARTS} files, on every core`, ['sh', '-c', unpack, folder], 'Our hashtags', ours(folder)],
    [`Hashtags from ${PARTS} files`, ours(folder), 'A tenth of the files', ours(`${folder}/??0.jsonl.gz`)],
    [
      'Hashtags from Parquet',
      ours(asParquet(file, 'snappy')),
      'A tenth of the posts',
      ours(asParquet(tenth, 'snappy')),
    ],
    ['`convert` to Parquet', toParquet(file), 'A tenth of the posts', toParquet(tenth)],
  ];
  const rows = pairs.map((pair) => racePair(pair, rounds));
  rmSync(`${WRITTEN}.parquet`, { force: true });
  return rows;
}
