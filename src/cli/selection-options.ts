import { Option } from 'commander';
import type { TweetDataset } from '../api/dataset.ts';
import type { MergingOptions } from '../text/merged-forms.ts';
import type { Conditions } from '../transforms/where.ts';
import { type AddingFlags, addingOptions } from './adding-options.ts';
import { flagsOfCondition } from './further-conditions.ts';
import { expandList } from './list-files.ts';
import { commaList, decimalNumber, inGroup, wholeNumber } from './options.ts';
import { type Sharing, type SharingFlags, sharingOptions } from './sharing-options.ts';
import { collectCondition, columnConditionOf } from './where-flag.ts';

/** The filters that can also define one side of a comparison. */
export interface Choice {
  readonly from?: string;
  readonly to?: string;
  readonly withWord?: string[];
  readonly withHashtag?: string[];
  readonly withMention?: string[];
  readonly withAuthor?: string[];
  readonly withLanguage?: string[];
  readonly matching?: string;
  readonly where?: string[];
  readonly minSentiment?: number;
  readonly maxSentiment?: number;
}

/** The filters that leave posts out of both sides of a comparison. */
export interface Exclusions {
  readonly withoutWord?: string[];
  readonly withoutHashtag?: string[];
  readonly withoutMention?: string[];
  readonly withoutAuthor?: string[];
  readonly withoutLanguage?: string[];
  readonly notMatching?: string;
}

export interface SelectionFlags extends Choice, Exclusions, MergingOptions, AddingFlags, SharingFlags {
  readonly retweets?: boolean;
  readonly onlyRetweets?: boolean;
  readonly distinct?: 'id' | 'text' | 'similar';
  readonly sample?: number;
  readonly seed?: number;
  readonly and?: string[];
}

/** What one value of --and can say. */
interface FurtherFlags extends SelectionFlags {
  readonly withTopic?: number;
  readonly withoutTopic?: number;
}

const anyPattern = (pattern: string, earlier?: string): string =>
  earlier === undefined ? pattern : `${earlier}|${pattern}`;

export const choiceOptions = (): Option[] => [
  new Option('--from <date>', 'keep posts from this date or time on, such as 2019, 2019-06 or 2019-06-01'),
  new Option('--to <date>', 'keep posts up to and including this year, month, day or time'),
  new Option(
    '--with-word <words>',
    'keep posts that contain any of these words or phrases, separated by commas; inflaci* is a prefix, and any list can be file:PATH, with one item on each line',
  ).argParser(commaList),
  new Option('--with-hashtag <tags>', 'keep posts that contain any of these hashtags').argParser(commaList),
  new Option('--with-mention <names>', 'keep posts that mention any of these accounts').argParser(commaList),
  new Option('--with-author <names>', 'keep posts written by any of these accounts').argParser(commaList),
  new Option(
    '--with-language <codes>',
    'keep posts in any of these languages, such as es,en; a post without a language has it detected',
  ).argParser(commaList),
  new Option(
    '--matching <regex>',
    'keep posts whose text matches this regular expression, ignoring case; repeat the flag to match any of several',
  ).argParser(anyPattern),
  new Option(
    '--where <condition>',
    "keep posts whose column meets a condition, such as 'party=verde' or 'likes>=100'; repeat the flag for conditions that must all hold",
  ).argParser(collectCondition),
  new Option(
    '--min-sentiment <score>',
    'keep posts with at least this sentiment score, from 0 (negative) to 1 (positive)',
  ).argParser(decimalNumber),
  new Option('--max-sentiment <score>', 'keep posts with at most this sentiment score').argParser(decimalNumber),
];

const exclusionOptions = (): Option[] => [
  new Option('--without-word <words>', 'leave out posts that contain any of these words or phrases').argParser(
    commaList,
  ),
  new Option('--without-hashtag <tags>', 'leave out posts that contain any of these hashtags').argParser(commaList),
  new Option('--without-mention <names>', 'leave out posts that mention any of these accounts').argParser(commaList),
  new Option('--without-author <names>', 'leave out posts written by any of these accounts').argParser(commaList),
  new Option('--without-language <codes>', 'leave out posts in any of these languages').argParser(commaList),
  new Option('--not-matching <regex>', 'leave out posts whose text matches this regular expression').argParser(
    anyPattern,
  ),
];

const retweetOptions = (): Option[] => [
  new Option('--no-retweets', 'leave out retweets'),
  new Option('--only-retweets', 'keep only retweets').conflicts('retweets'),
];

const sampleOptions = (): Option[] => [
  new Option('--sample <size>', 'keep a random sample of this many posts; a size below 1 is a fraction').argParser(
    decimalNumber,
  ),
  new Option('--seed <n>', 'the random seed (default: 0)').argParser(wholeNumber),
];

const furtherFlagsOf = (condition: string): FurtherFlags =>
  flagsOfCondition(condition, [
    ...choiceOptions(),
    ...exclusionOptions(),
    ...retweetOptions(),
    ...sampleOptions(),
    ...['--with-topic <n>', '--without-topic <n>'].map((flags) => new Option(flags).argParser(wholeNumber)),
  ]);

export function collectFurther(condition: string, earlier: readonly string[] = []): string[] {
  furtherFlagsOf(condition);
  return [...earlier, condition];
}

export const selectionOptions = (): Option[] => [
  ...inGroup('Selecting posts:', [
    ...choiceOptions(),
    ...exclusionOptions(),
    new Option('--fold-accents', 'take words or hashtags that differ only in their accents for one; ñ is not n'),
    new Option(
      '--stem <language>',
      'take words with the same stem in this language, such as es, for one; like --fold-accents, it applies to selecting, and to counting in ngrams, hashtags, compare, network and timeline',
    ),
    ...retweetOptions(),
    new Option(
      '--distinct <key>',
      'keep only the first post with each id, with each text, or of each group that `whistler copies` finds',
    ).choices(['id', 'text', 'similar']),
    ...sampleOptions(),
    new Option(
      '--and <condition>',
      'after all other options, narrow the posts by a further condition, written as its flag without the dashes, such as with-hashtag=agua, or by a topic, as with-topic=3; may be repeated',
    ).argParser(collectFurther),
  ]),
  ...addingOptions(),
  ...sharingOptions(),
];

function applyChoice(
  posts: TweetDataset,
  choice: Choice & Exclusions,
  { foldAccents, stem }: MergingOptions,
): TweetDataset {
  const { from, to, where = [], minSentiment: min, maxSentiment: max } = choice;
  let chosen = from === undefined && to === undefined ? posts : posts.rangeByDates(from, to);
  for (const condition of where) chosen = chosen.where({ columns: columnConditionOf(condition) });
  return chosen.where({
    word: expandList(choice.withWord),
    hashtag: expandList(choice.withHashtag),
    mention: expandList(choice.withMention),
    author: expandList(choice.withAuthor),
    language: expandList(choice.withLanguage),
    pattern: choice.matching,
    not: {
      word: expandList(choice.withoutWord),
      hashtag: expandList(choice.withoutHashtag),
      mention: expandList(choice.withoutMention),
      author: expandList(choice.withoutAuthor),
      language: expandList(choice.withoutLanguage),
      pattern: choice.notMatching,
    },
    sentiment: (min ?? max) === undefined ? undefined : { min, max },
    foldAccents,
    stem,
  });
}

/** Applies the retweet flags, then the choice, and then removes duplicates. The sample is drawn from what is left. */
function select(loaded: TweetDataset, flags: SelectionFlags, choice: Choice & Exclusions): TweetDataset {
  const { retweets, onlyRetweets, distinct, sample, seed } = flags;
  const retweet = onlyRetweets ?? (retweets === false ? false : undefined);
  let posts = applyChoice(loaded.where({ retweet }), choice, flags);
  if (distinct) posts = posts.distinct({ by: distinct });
  if (sample !== undefined) posts = posts.sample(sample < 1 ? { fraction: sample, seed } : { size: sample, seed });
  return posts;
}

/** Applies each value of --and to the posts that the one before it left. */
export function narrow(posts: TweetDataset, conditions: readonly string[] = [], flags: SelectionFlags): TweetDataset {
  const { foldAccents, stem } = flags;
  let [narrowed, seed] = [posts, flags.seed];
  for (const own of conditions.map(furtherFlagsOf)) {
    const topic = own.withTopic ?? own.withoutTopic;
    seed = own.seed ?? seed;
    if (topic === undefined) narrowed = select(narrowed, { ...own, foldAccents, stem, seed }, own);
    else {
      const sign = own.withTopic === undefined ? '!=' : '=';
      narrowed = narrowed.withTopics({ seed }).where({ columns: { topic: { [sign]: topic } } });
    }
  }
  return narrowed;
}

/** What the last value of --and that searches the text looks for. */
export function lastSearchOf({ and = [], foldAccents, stem }: SelectionFlags): Omit<Conditions, 'not'> | undefined {
  const last = and
    .map(furtherFlagsOf)
    .findLast((own) => (own.withWord ?? own.withHashtag ?? own.withMention ?? own.matching) !== undefined);
  if (!last) return undefined;
  const [word, hashtag, mention] = [last.withWord, last.withHashtag, last.withMention].map(expandList);
  return { word, hashtag, mention, pattern: last.matching, foldAccents, stem };
}

/** Posts with their real names, which is what the flags select by, and how a command gets them. */
interface Origin {
  readonly real: TweetDataset;
  readonly flags: SelectionFlags;
  readonly share: Sharing;
}

/** A command never gets the real names with --pseudonymise, so what it selects from again is looked up here. */
const origins = new WeakMap<TweetDataset, Origin>();

function handOut(origin: Origin): TweetDataset {
  const posts = origin.share(origin.real);
  origins.set(posts, origin);
  return posts;
}

/** What a command gets: all the posts, and those that the flags select. */
export function postsOf(
  real: TweetDataset,
  flags: SelectionFlags,
  share: Sharing,
): Record<'loaded' | 'posts', TweetDataset> {
  return {
    loaded: handOut({ real, flags, share }),
    posts: narrow(share(select(real, flags, flags)), flags.and, flags),
  };
}

/** Selects from `loaded` by every flag but --and. */
export function beforeNarrowing(loaded: TweetDataset): TweetDataset {
  const { real, flags, share } = origins.get(loaded)!;
  return share(select(real, flags, flags));
}

/** The values that the flags have for these options only. */
function valuesOf(options: readonly Option[], flags: object): Choice & Exclusions {
  const names = options.map((option) => option.attributeName());
  return Object.fromEntries(Object.entries(flags).filter(([name]) => names.includes(name)));
}

/** Selects from `loaded` by every flag but those of `Choice`. */
export function poolOf(loaded: TweetDataset, flags: SelectionFlags): TweetDataset {
  const origin = origins.get(loaded)!;
  return handOut({ ...origin, real: select(origin.real, flags, valuesOf(exclusionOptions(), flags)) });
}

/** Chooses one side of a comparison from what `poolOf` gave. */
export function choose(pool: TweetDataset, choice: Choice): TweetDataset {
  const { real, flags, share } = origins.get(pool)!;
  return share(applyChoice(real, valuesOf(choiceOptions(), choice), flags));
}
