// npm run bench:coordination -- [FILE] --python PATH [--only chance,toolkit,gaoya,growth]
// PATH is a Python that has the packages coordination-network-toolkit and gaoya. FILE has posts for `copies`.
import assert from 'node:assert/strict';
import { parseArgs } from 'node:util';
import { formatCount } from '../src/common/wording.ts';
import { campaignPosts } from './campaigns.ts';
import { cachedFile, generatedPosts, postsWithCopies } from './generate.ts';
import {
  describeMachine,
  type Measurement,
  memoryOf,
  printTable,
  race,
  ratioOf,
  secondsOf,
  whistler,
} from './measure.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { python: { type: 'string' }, only: { type: 'string' } },
});
const { python } = values;
const isWanted = (part: string): boolean => values.only?.split(',').includes(part) ?? true;

const MILLION = 1_000_000;
const POSTS_PER_GROUP = 20_000;
const RETWEETS = ['coordination', '--same', 'retweet', '--within', '60'];

const optionsOf = (posts: number, groups = posts / POSTS_PER_GROUP): Parameters<typeof campaignPosts>[0] => ({
  posts,
  groups,
  seed: 1,
});
const campaignFile = (posts: number, groups?: number): string =>
  cachedFile(
    `campaigns-${posts}-${optionsOf(posts, groups).groups}.csv`,
    () => campaignPosts(optionsOf(posts, groups)).lines,
  );
/** Quoted cells are emptied, because a text may have line breaks. */
const rowsOf = ({ output }: Measurement): string[][] =>
  output
    .replace(/"[^"]*"/g, '')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));
const costOf = (result: Measurement): string => `${secondsOf(result)}, ${memoryOf(result)}`;

function measureChance(): void {
  const rows = [MILLION / POSTS_PER_GROUP, 0].map((groups) => {
    const { planted } = campaignPosts(optionsOf(MILLION, groups));
    const file = campaignFile(MILLION, groups);
    const { all, kept } = race(
      { all: whistler(...RETWEETS, file), kept: whistler(...RETWEETS, file, '--significant') },
      1,
    );
    const found = rowsOf(kept).filter(([source, target]) => planted.has(`${source} ${target}`)).length;
    return {
      'Planted pairs': formatCount(planted.size),
      'Edges of weight 2 or more': formatCount(rowsOf(all).length),
      'Planted pairs found': formatCount(found),
      'Other pairs found': formatCount(rowsOf(kept).length - found),
    };
  });
  printTable('`--significant` on a million generated retweets', rows);
}

function* toolkitLines(): Generator<string> {
  const [, ...chunks] = campaignPosts(optionsOf(MILLION)).lines;
  yield 'message_id,user_id,username,repost_id,reply_id,message,timestamp,urls\n';
  for (const chunk of chunks) {
    yield chunk.replace(/^(.*),(.*),(.*),(.*),(.*)$/gm, (_, id, date, author, text, original) =>
      [id, author, author, original, '', text, Date.parse(date) / 1000, ''].join(),
    );
  }
}

function raceToolkit(peer: string): void {
  const theirs = cachedFile('campaigns-toolkit.csv', toolkitLines);
  const { ours, toolkit } = race(
    { ours: whistler(...RETWEETS, campaignFile(MILLION)), toolkit: [peer, 'bench/toolkit_peer.py', theirs] },
    3,
  );
  const directed = rowsOf(ours).flatMap((row) => row.slice(3, 5).filter((posts) => Number(posts) >= 2));
  assert.equal(directed.length, Number(toolkit.output));
  printTable('Co-retweets of a million generated posts, with the same edges', [
    { 'whistler-ts': costOf(ours), Toolkit: costOf(toolkit), Ratio: ratioOf(toolkit, ours) },
  ]);
}

function raceGaoya(peer: string): void {
  const file = positionals[0] ?? generatedPosts(250_000);
  const { groups, pairs, gaoya } = race(
    {
      groups: whistler('copies', file),
      pairs: whistler('copies', file, '--pairs'),
      gaoya: [peer, 'bench/gaoya_peer.py', file],
    },
    3,
  );
  printTable(
    `Copies in ${file}`,
    Object.entries({ copies: groups, 'copies --pairs': pairs, gaoya }).map(([name, result]) => ({
      Run: name,
      Cost: costOf(result),
      Rows: formatCount(rowsOf(result).length),
      'gaoya takes': ratioOf(gaoya, result),
    })),
  );
}

function measureGrowth(): void {
  const jobs = [
    { command: [...RETWEETS, '--significant'], posts: MILLION, fileOf: campaignFile },
    { command: ['copies'], posts: 250_000, fileOf: postsWithCopies },
  ];
  const rows = jobs.map(({ command, posts, fileOf }) => {
    const limited = [...command, '--memory-limit', '512MB'];
    const { few, many } = race(
      { few: whistler(...limited, fileOf(posts)), many: whistler(...limited, fileOf(posts * 10)) },
      1,
    );
    return {
      Job: command[0]!,
      Posts: formatCount(posts),
      Cost: costOf(few),
      'Ten times as many': costOf(many),
      Ratio: ratioOf(many, few),
    };
  });
  printTable('Growth, with `--memory-limit 512MB`', rows);
}

console.log(describeMachine());
if (isWanted('chance')) measureChance();
if (python && isWanted('toolkit')) raceToolkit(python);
if (python && isWanted('gaoya')) raceGaoya(python);
if (isWanted('growth')) measureGrowth();
