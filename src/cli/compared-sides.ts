// Says what each side of a comparison holds, because the other side does not inherit the first side's conditions.
import { counted } from '../common/wording.ts';
import { anyOf } from '../transforms/any-of.ts';
import type { Choice, Exclusions } from './selection-options.ts';
import type { SharingFlags } from './sharing-options.ts';
import { shownValue } from './withheld-values.ts';

export interface Side {
  /** Left out for the side that holds all the other posts. */
  readonly choice?: Choice & Exclusions & SharingFlags;
  readonly posts: number;
}

/** For each condition, how to say it, and how to say that it is absent although the first side has it. */
const PHRASES: {
  readonly [Flag in keyof Choice]-?: [say: (value: NonNullable<Choice[Flag]>) => string, absent: string];
} = {
  withAuthor: [(names) => `by ${anyOf(names)}`, 'by any author'],
  from: [(date) => `from ${date}`, 'with no start date'],
  to: [(date) => `up to ${date}`, 'with no end date'],
  withWord: [(words) => `with the word ${anyOf(words)}`, 'with any words'],
  withHashtag: [(tags) => `with the hashtag ${anyOf(tags)}`, 'with or without hashtags'],
  withMention: [(names) => `mentioning ${anyOf(names)}`, 'with or without mentions'],
  withLanguage: [(codes) => `in the language ${anyOf(codes)}`, 'in any language'],
  matching: [(pattern) => `matching ${pattern}`, 'with any text'],
  where: [(conditions) => `where ${conditions.join(' and ')}`, 'with any values in their columns'],
  minSentiment: [(score) => `with a sentiment of at least ${score}`, 'with no minimum sentiment'],
  maxSentiment: [(score) => `with a sentiment of at most ${score}`, 'with no maximum sentiment'],
};

const EXCLUDED: { readonly [Flag in keyof Exclusions]-?: (value: NonNullable<Exclusions[Flag]>) => string } = {
  withoutAuthor: PHRASES.withAuthor[0],
  withoutWord: PHRASES.withWord[0],
  withoutHashtag: PHRASES.withHashtag[0],
  withoutMention: PHRASES.withMention[0],
  withoutLanguage: PHRASES.withLanguage[0],
  notMatching: PHRASES.matching[0],
};

function phraseOf(flag: string, value: unknown, say: (value: never) => string, sharing: SharingFlags): string {
  const shown = (item: unknown): string => shownValue(flag, String(item), sharing);
  return say((Array.isArray(value) ? value.map(shown) : shown(value)) as never);
}

function describe({ choice, posts }: Side, first: Choice & SharingFlags = {}): string {
  if (!choice) return `the rest, ${counted(posts, 'post')}`;
  const phrases = (Object.keys(PHRASES) as (keyof Choice)[]).flatMap((flag) => {
    const [say, absent] = PHRASES[flag];
    if (choice[flag] !== undefined) return [phraseOf(flag, choice[flag], say, first)];
    return first[flag] === undefined ? [] : [absent];
  });
  return `${counted(posts, 'post')}${phrases.length > 0 ? ` ${phrases.join(', ')}` : ' (all of them)'}`;
}

function describeExclusions(flags: Exclusions & SharingFlags = {}): string {
  const phrases = (Object.keys(EXCLUDED) as (keyof Exclusions)[])
    .filter((flag) => flags[flag] !== undefined)
    .map((flag) => `posts ${phraseOf(flag, flags[flag], EXCLUDED[flag], flags)}`);
  return phrases.length > 0 ? `Left out of both sides: ${phrases.join('; ')}.\n` : '';
}

export function describeSides(first: Side, other: Side): string {
  const flags = first.choice;
  return `Selected: ${describe(first, flags)}.\nAgainst: ${describe(other, flags)}.\n${describeExclusions(flags)}`;
}

export function describeNarrowedSides(first: number, other: number, isRest: boolean): string {
  const against = isRest ? 'that --and left out' : 'that meet --against-and';
  return `Of the posts that the other options select:\nSelected: ${counted(first, 'post')}.\nAgainst: ${counted(other, 'post')} ${against}.\n`;
}
