// What surrounds the main figures: the floor, the gain from a second worker, other text and formats, and profiling.
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { cachedFile, generatedPosts } from './generate.ts';
import { type Contender, node, type Pair, race, racePair, whistler } from './measure.ts';
import { duckdb as duckdbWith } from './peers.ts';
import { asJsonLines, firstPosts } from './stored-copies.ts';
import { COMMANDS, type TaskName } from './tasks.ts';

const READ_ONLY = `
  const buffer = Buffer.alloc(1 << 18);
  for (const file = fs.openSync(process.argv[1]); fs.readSync(file, buffer) > 0; );`;

/** A table that puts each of the file's authors in one of five parties. */
function partiesOf(file: string): string {
  return cachedFile(`${basename(file)}-${statSync(file).size}-parties.csv`, () => {
    const { authors } = race({ authors: whistler('authors', file, '-k', '0') }, 1);
    const [, ...rows] = authors.output.trim().split('\n');
    return ['author,party\n', ...rows.map((row, index) => `${row.split(',')[0]},party${index % 5}\n`)];
  });
}

export function measureDetails(
  file: string,
  queries: Record<TaskName, string>,
  rounds: number,
  wanted: RegExp,
): Record<string, string>[] {
  const cyrillic = generatedPosts(500_000, 'cyrillic');
  const generated = generatedPosts(1_000_000);
  const jsonLines = asJsonLines(file);
  const small = firstPosts(file, 5000);
  const parties = partiesOf(file);
  const [model, written] = ['.cache/bench/party.model', '.cache/bench/classified.csv'];
  race({ training: whistler('train', small, '--join', parties, '--label', 'party', '-o', model) }, 1);
  const ours = (task: TaskName, input: string, ...flags: string[]): Contender =>
    whistler(...COMMANDS[task], input, ...flags);
  const duckdb = (task: TaskName, input: string): Contender => duckdbWith(input, queries[task]);

  const pairs: Pair[] = [
    ['Hashtags', ours('hashtags', file), 'Node merely reading the file', node('-e', READ_ONLY, file)],
    ['Hashtags of 5,000 posts', ours('hashtags', small), '`node -e 0`', node('-e', '0')],
    [
      'Hashtags, one worker',
      ours('hashtags', file, '--workers', '1'),
      'two workers',
      ours('hashtags', file, '--workers', '2'),
    ],
    [
      'Bigrams, one worker',
      ours('bigrams', file, '--workers', '1'),
      'two workers',
      ours('bigrams', file, '--workers', '2'),
    ],
    ['DuckDB, hashtags from JSON Lines', duckdb('hashtags', jsonLines), 'ours', ours('hashtags', jsonLines)],
    ['DuckDB, Cyrillic hashtags', duckdb('hashtags', cyrillic), 'ours', ours('hashtags', cyrillic)],
    ['DuckDB, Cyrillic bigrams', duckdb('bigrams', cyrillic), 'ours', ours('bigrams', cyrillic)],
    ['Sentiment by month', whistler('sentiment', file, '--by', 'month'), 'bigrams', ours('bigrams', file)],
    [
      "Detecting every post's language",
      whistler('count', file, '--overrule-language', '--with-language', 'es'),
      'bigrams',
      ours('bigrams', file),
    ],
    ['`topics`', whistler('topics', file), 'bigrams', ours('bigrams', file)],
    [
      '`classify --by month`',
      whistler('classify', file, '--model', model, '--by', 'month'),
      'bigrams',
      ours('bigrams', file),
    ],
    [
      '`classify`, writing every post',
      whistler('classify', file, '--model', model, '-o', written),
      'bigrams',
      ours('bigrams', file),
    ],
    [
      '`classify` of generated posts, whose words keep changing',
      whistler('classify', generated, '--model', model, '-o', written),
      'their bigrams',
      ours('bigrams', generated),
    ],
    ['`urls`', whistler('urls', file), 'hashtags', ours('hashtags', file)],
    ['`posts --with-word`', whistler('posts', file, '--with-word', 'agua'), 'hashtags', ours('hashtags', file)],
    ['`accounts`', whistler('accounts', file), 'hashtags', ours('hashtags', file)],
    [
      'A joined timeline by month and party',
      whistler('timeline', file, '--join', parties, '--by', 'month,party'),
      'hashtags',
      ours('hashtags', file),
    ],
    ['Hashtags with `--profile`', ours('hashtags', file, '--profile'), 'without', ours('hashtags', file)],
    ['Bigrams with `--profile`', ours('bigrams', file, '--profile'), 'without', ours('bigrams', file)],
  ];
  return pairs.filter(([name]) => wanted.test(name)).map((pair) => racePair(pair, rounds));
}
