// The sets that the topic model is tuned on. A rule makes them from posts that are in none of its evaluation sets.
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import type { Context } from '../src/index.ts';
import { labelledFolder, readSet } from './data.ts';
import { type EventPost, prepared } from './evaluate-topics.ts';

interface Post {
  readonly text: string;
  readonly author?: string;
  readonly date?: Date | string;
}

/** Finds what a post could be labelled by. */
type Subjects = (post: Post) => string[];

const hashtags: Subjects = ({ text }) => text.toLowerCase().match(/#[\p{L}\p{N}_]+/gu) ?? [];
const authors: Subjects = ({ author }) => [`@${author}`];

const WORD = /(?<![\p{L}\p{N}_@#/])\p{L}{3,}/gu;
const DATE = /day$|^(?:jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec|march|april|june|july|august)$|uary$|ber$/;
const MIN_CAPITALISED_SHARE = 0.8;

/** A name is a word that nearly always has a capital within a sentence, and is not a day or a month. */
function namesIn(posts: readonly Post[]): Subjects {
  const lead = new Map<string, number>();
  for (const { text } of posts) {
    for (const word of text.match(/(?<=\p{Ll} )\p{L}{3,}/gu) ?? []) {
      const lower = word.toLowerCase();
      lead.set(lower, (lead.get(lower) ?? 0) + Number(word !== lower) - MIN_CAPITALISED_SHARE);
    }
  }
  return ({ text }) => (text.toLowerCase().match(WORD) ?? []).filter((word) => lead.get(word)! > 1 && !DATE.test(word));
}

const MIN_BURST_SHARE = 0.3;

/** A burst is a word or hashtag that has much of its use in one month, as the name of an event does. */
function burstsIn(posts: readonly Post[]): Subjects {
  const termsOf: Subjects = (post) => [...new Set([...hashtags(post), ...(post.text.toLowerCase().match(WORD) ?? [])])];
  const inMonth = (term: string, { date }: Post): string => new Date(date!).toISOString().slice(0, 7) + term;
  const counts = new Map<string, number>();
  for (const post of posts) {
    for (const key of termsOf(post).flatMap((term) => [term, inMonth(term, post)])) {
      counts.set(key, (counts.get(key) ?? 0) + 1);
    }
  }
  const bursts = new Set(
    posts.flatMap((post) =>
      termsOf(post).filter((term) => counts.get(inMonth(term, post))! >= counts.get(term)! * MIN_BURST_SHARE),
    ),
  );
  return (post) => termsOf(post).filter((term) => bursts.has(term));
}

const hashOf = (key: string): number => createHash('sha256').update(key).digest().readUInt32LE();

/** The labels are drawn from this many of the commonest subjects for each label. */
const CANDIDATES_PER_LABEL = 4;
/** Two subjects that share more than this part of either's posts are one story, so only the first is taken. */
const MAX_OVERLAP = 0.05;

function drawLabels(subjects: readonly string[][], count: number, salt: string): string[] {
  const holders = new Map<string, Set<number>>();
  for (const [post, own] of subjects.entries()) {
    for (const subject of own) holders.set(subject, (holders.get(subject) ?? new Set<number>()).add(post));
  }
  const candidates = [...holders]
    .sort(([, left], [, right]) => right.size - left.size)
    .slice(0, count * CANDIDATES_PER_LABEL)
    .sort(([left], [right]) => hashOf(salt + left) - hashOf(salt + right));
  const overlap = (left: Set<number>, right: Set<number>): number =>
    [...left].filter((post) => right.has(post)).length / Math.min(left.size, right.size);
  const drawn: typeof candidates = [];
  for (const candidate of candidates) {
    if (drawn.length < count && drawn.every(([, posts]) => overlap(posts, candidate[1]) <= MAX_OVERLAP)) {
      drawn.push(candidate);
    }
  }
  return drawn.map(([subject]) => subject);
}

/** Removes the word that labels a post. The library itself leaves out hashtags. */
function withoutLabel({ text, label }: EventPost): EventPost {
  return { label, text: text.replace(WORD, (word) => (word.toLowerCase() === label ? ' ' : word)) };
}

const MAX_POSTS_PER_LABEL = 1500;
/** In an unequal set, the last label keeps this share of its posts, the first keeps all, and the others lie between. */
const LEAST_KEPT_SHARE = 0.15;

function labelled(posts: readonly Post[], subjects: string[][], labels: string[], unequal: boolean): EventPost[] {
  const rows = posts.flatMap(({ text }, post) => {
    const own = labels.filter((label) => subjects[post]!.includes(label));
    return own.length === 1 ? withoutLabel({ text, label: own[0]! }) : [];
  });
  const shuffled = prepared(rows)
    .map((row) => ({ row, place: hashOf(row.text) }))
    .sort((left, right) => left.place - right.place)
    .map(({ row }) => row);
  return labels.flatMap((label, index) => {
    const own = shuffled.filter((row) => row.label === label).slice(0, MAX_POSTS_PER_LABEL);
    return unequal ? own.slice(0, own.length * LEAST_KEPT_SHARE ** (index / (labels.length - 1))) : own;
  });
}

/** Each `draw` gives the same kinds of set with other labels, so one can check what was tuned on another. */
export async function* developmentSets(ctx: Context, draw: number): AsyncIterable<[name: string, posts: EventPost[]]> {
  const corpus = await ctx.load(join(labelledFolder(), '..', 'corpus', 'posts-250k.csv.gz'));
  const both = (await corpus.list({ columns: ['text', 'author', 'date', 'lang'] })) as unknown as (Post & {
    lang: string;
  })[];
  const es = both.filter(({ lang }) => lang === 'es');
  const en = both.filter(({ lang }) => lang === 'en');
  const informal = readSet('tweeteval/en.train');
  const kinds: [string, Post[], Subjects][] = [
    ['Spanish hashtags', es, hashtags],
    ['English hashtags', en, hashtags],
    ['Bilingual bursts', both, burstsIn(both)],
    ['Spanish names', es, namesIn(es)],
    ['English names', en, namesIn(en)],
    ['TweetEval names', informal, namesIn(informal)],
    ['Bilingual names', both, namesIn(both)],
    ['Bilingual authors', both, authors],
  ];
  for (const [kind, posts, subjectsOf] of kinds) {
    const subjects = posts.map(subjectsOf);
    for (const count of [8, 25]) {
      for (const unequal of [false, true]) {
        const name = `${kind}, ${count}${unequal ? ', unequal' : ''}`;
        yield [name, labelled(posts, subjects, drawLabels(subjects, count, `${draw} ${name}`), unequal)];
      }
    }
  }
}
