import { Option } from 'commander';
import type { TweetDataset } from '../api/dataset.ts';
import { commaList, decimalNumber, inGroup, wholeNumber } from './options.ts';

/** What a side of a comparison can be chosen by. */
export interface Choice {
  readonly from?: string;
  readonly to?: string;
  readonly withWord?: string[];
  readonly withHashtag?: string[];
  readonly withMention?: string[];
  readonly withAuthor?: string[];
  readonly withLanguage?: string[];
  readonly matching?: string;
  readonly minSentiment?: number;
  readonly maxSentiment?: number;
}

export interface SelectionFlags extends Choice {
  readonly retweets?: boolean;
  readonly onlyRetweets?: boolean;
  readonly distinct?: 'id' | 'text';
  readonly sample?: number;
  readonly seed?: number;
}

export const choiceOptions = (): Option[] => [
  new Option('--from <date>', 'from this date or time on, such as 2019-06-01'),
  new Option('--to <date>', 'up to and including this date or time'),
  new Option('--with-word <words>', 'holding any of these words or phrases, separated by commas').argParser(commaList),
  new Option('--with-hashtag <tags>', 'holding any of these hashtags').argParser(commaList),
  new Option('--with-mention <names>', 'mentioning any of these accounts').argParser(commaList),
  new Option('--with-author <names>', 'written by any of these accounts').argParser(commaList),
  new Option('--with-language <codes>', 'in any of these languages, by their column or detected').argParser(commaList),
  new Option('--matching <regex>', 'whose text matches, in any letter case; if repeated, any of them').argParser(
    (pattern, earlier?: string) => (earlier === undefined ? pattern : `${earlier}|${pattern}`),
  ),
  new Option('--min-sentiment <score>', 'scoring at least this, from 0 (negative) to 1').argParser(decimalNumber),
  new Option('--max-sentiment <score>', 'scoring at most this').argParser(decimalNumber),
];

export const selectionOptions = (): Option[] =>
  inGroup('Selecting posts:', [
    ...choiceOptions(),
    new Option('--no-retweets', 'without retweets'),
    new Option('--only-retweets', 'only retweets').conflicts('retweets'),
    new Option('--distinct <key>', 'only the first post of each id, or of each text').choices(['id', 'text']),
    new Option('--sample <size>', 'this many at random or, below 1, this fraction').argParser(decimalNumber),
    new Option('--seed <n>', "the sample's seed (default: 0)").argParser(wholeNumber),
  ]);

export function choose(posts: TweetDataset, choice: Choice): TweetDataset {
  const { from, to, withWord, withHashtag, withMention, withAuthor, withLanguage, matching } = choice;
  const { minSentiment: min, maxSentiment: max } = choice;
  const dated = from === undefined && to === undefined ? posts : posts.rangeByDates(from, to);
  return dated.where({
    word: withWord,
    hashtag: withHashtag,
    mention: withMention,
    author: withAuthor,
    language: withLanguage,
    pattern: matching,
    sentiment: (min ?? max) === undefined ? undefined : { min, max },
  });
}

/** Retweets go first, then the choice, then duplicates; the sample is drawn from what is left. */
export function select(loaded: TweetDataset, flags: SelectionFlags): TweetDataset {
  const { retweets, onlyRetweets, distinct, sample, seed } = flags;
  let posts = choose(loaded.where({ retweet: onlyRetweets ?? (retweets === false ? false : undefined) }), flags);
  if (distinct) posts = posts.distinct({ by: distinct });
  if (sample !== undefined) posts = posts.sample(sample < 1 ? { fraction: sample, seed } : { size: sample, seed });
  return posts;
}

/** The posts after every flag but those of the choice. */
export function poolOf(
  loaded: TweetDataset,
  { retweets, onlyRetweets, distinct, sample, seed }: SelectionFlags,
): TweetDataset {
  return select(loaded, { retweets, onlyRetweets, distinct, sample, seed });
}
