// Measures how well topics recover the events that posts were collected for, from a file and through the library.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { Context } from '../src/index.ts';
import { adjustedRandIndex, normalisedMutualInformation } from './cluster-metrics.ts';
import { mean } from './metrics.ts';

export const TOPIC_SETS = ['emoevent.es', 'emoevent.en', 'crisislex26.multi'];
const SEEDS = [0, 1, 2, 3, 4];

export interface EventPost {
  readonly text: string;
  readonly label: string;
}

function readEvents(set: string): EventPost[] {
  const folder = process.env.WHISTLER_TEST_DATA;
  if (!folder) throw new Error('Set WHISTLER_TEST_DATA to the folder that holds topics/. docs/topics.md has the sets.');
  const lines = gunzipSync(readFileSync(join(folder, 'topics', `${set}.jsonl.gz`))).toString();
  return lines.split('\n').flatMap((line) => (line === '' ? [] : JSON.parse(line)));
}

const PLACEHOLDERS = /\b(?:USER|URL|HASHTAG)\b/g;

const wordsOf = (text: string): string =>
  text
    .toLowerCase()
    .replace(/^rt\b|http\S+|[@#][\p{L}\p{N}_]+/gu, ' ')
    .match(/\p{L}+/gu)
    ?.join(' ') ?? '';

/**
 * Removes the sets' placeholders, and the posts that repeat an earlier one's words. The library itself leaves out links,
 * mentions, hashtags, stop words and the words that are in fewer than three posts.
 */
export function prepared(posts: readonly EventPost[]): EventPost[] {
  const firsts = new Map<string, EventPost>();
  for (const post of posts) {
    const text = post.text.replace(PLACEHOLDERS, ' ');
    const words = wordsOf(text);
    if (!firsts.has(words)) firsts.set(words, { text, label: post.label });
  }
  return [...firsts.values()];
}

/** For each seed, each post's topic. */
async function topicsBySeed(ctx: Context, rows: readonly EventPost[], topics: number): Promise<(number | null)[][]> {
  const folder = mkdtempSync(join(tmpdir(), 'whistler-evaluation-'));
  try {
    const file = join(folder, 'posts.csv');
    writeFileSync(file, `id,text\n${rows.map(({ text }, id) => `${id},"${text.replaceAll('"', '""')}"\n`).join('')}`);
    const posts = await ctx.load(file, { strict: true });
    const runs: (number | null)[][] = [];
    for (const seed of SEEDS) {
      const found = await posts.withTopics({ topics, seed }).list({ columns: ['topic'] });
      if (found.length !== rows.length) throw new Error(`There are ${found.length} topics for ${rows.length} texts.`);
      runs.push(found.map(({ topic }) => topic));
    }
    return runs;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/**
 * `nmi` is of the posts that have a topic, whose share is `withTopic`. It is the mean of five seeds, and `lowestNmi` and
 * `highestNmi` give their range. `nmiOfAll` takes the other posts as one more topic. `seedAgreement` is the mean adjusted
 * Rand index of each pair of seeds, on the posts that have a topic.
 */
export type TopicFigures = Record<
  'posts' | 'withTopic' | 'nmi' | 'lowestNmi' | 'highestNmi' | 'nmiOfAll' | 'seedAgreement',
  number
>;

/** The number of topics is the number of events. */
export async function topicFigures(ctx: Context, posts: readonly EventPost[]): Promise<TopicFigures> {
  const rows = prepared(posts);
  const labels = rows.map(({ label }) => label);
  const runs = await topicsBySeed(ctx, rows, new Set(labels).size);
  const assigned = <Item>(items: readonly Item[]): Item[] => items.filter((_, row) => runs[0]![row] !== null);
  const scores = runs.map((run) => normalisedMutualInformation(assigned(labels), assigned(run)));
  const pairs = runs.flatMap((run, index) => runs.slice(0, index).map((other) => [run, other] as const));
  return {
    posts: rows.length,
    withTopic: assigned(rows).length / rows.length,
    nmi: mean(scores),
    lowestNmi: Math.min(...scores),
    highestNmi: Math.max(...scores),
    nmiOfAll: mean(runs.map((run) => normalisedMutualInformation(labels, run))),
    seedAgreement: mean(pairs.map(([run, other]) => adjustedRandIndex(assigned(run), assigned(other)))),
  };
}

export const evaluateTopics = (ctx: Context, set: string): Promise<TopicFigures> => topicFigures(ctx, readEvents(set));
