// Writes an analysis as a command. A condition gets its usual flag where that means the same, and else goes after --and.
import type { Analysis } from './analysis.ts';
import type { Flag, Narrowing } from './conditions.ts';
import type { Origin } from './origin.ts';

/** The command applies these after its conditions, but the explorer's conditions come after them. */
const LATE_FLAGS = ['--distinct', '--sample', '--pseudonymise'];
const UNSELECTING_FLAGS = ['--fold-accents', '--stem', '--seed'];
/** Topics have no flag of their own, and --only-retweets also changes what counts as a copy. */
const NEVER_USUAL = /-topic$|^only-retweets$/;
const SEARCH_FLAG = /^(?:with-(?:word|hashtag|mention)|matching)$/;
/** `compare` applies the other flags to both sides. */
const SIDE_FLAG = /^(?:with-|matching$|where$|from$|to$)/;

const escaped = (char: string): string =>
  [...Buffer.from(char)].map((byte) => `\\x${byte.toString(16).padStart(2, '0')}`).join('');

/** Quotes a word for a shell. A control character would act when it is pasted, so it is written as an escape. */
export function shellWord(word: string): string {
  if (/^[\w@%+:,./-][\w@%+:,./=-]*$/.test(word)) return word;
  const control = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;
  if (word.search(control) < 0) return `'${word.replaceAll("'", String.raw`'\''`)}'`;
  return `$'${word.replace(/['\\]/g, '\\$&').replace(control, escaped)}'`;
}

const usualWords = (flags: readonly Flag[], prefix = '--'): string[] =>
  flags.flatMap(([name, ...value]) => [prefix + name, ...(value as string[])]);
const furtherWords = (flags: readonly Flag[], name = '--and'): string[] =>
  flags.flatMap((flag) => [name, flag.join('=')]);
const flagsOf = (narrowings: readonly Narrowing[]): Flag[] => narrowings.flatMap(({ flags }) => flags);

/** Sorts the flags into those that can stand as they are, and those that need --and. */
function divide(narrowings: readonly Narrowing[], origin: Origin): { usual: Flag[]; further: Flag[] } {
  const taken = new Set(origin.flags.map((flag) => flag.slice(2).replace('only-retweets', 'no-retweets')));
  const [usual, further]: [Flag[], Flag[]] = [[], []];
  let isLate = origin.flags.some((flag) => LATE_FLAGS.includes(flag));
  for (const { flags } of narrowings) {
    const names = flags.map(([name]) => name);
    // A repeated flag would mean "any of these", but repeated values of --where must all hold.
    const isFree = names.every((name) => name === 'where' || !(taken.has(name) || NEVER_USUAL.test(name)));
    const isUsual = isFree && !isLate && !(names.includes('sample') && further.length > 0);
    (isUsual ? usual : further).push(...flags);
    for (const name of names) taken.add(name);
    // Topics are learnt from the posts that are left, so no later condition may move ahead of them.
    isLate ||= names.some((name) => name.endsWith('-topic'));
  }
  return { usual, further };
}

function selectingWords({ command, narrowings, against = [] }: Analysis, origin: Origin): string[] {
  const own = divide(narrowings, origin);
  const hasOwnSelection = origin.flags.some((flag) => !UNSELECTING_FLAGS.includes(flag));
  if (command === 'compare') {
    const other = divide(against, origin);
    const areSides = [own, other].every(
      ({ usual, further }) => further.length === 0 && usual.every(([name]) => SIDE_FLAG.test(name)),
    );
    if (hasOwnSelection || !areSides)
      return [...furtherWords(flagsOf(narrowings)), ...furtherWords(flagsOf(against), '--against-and')];
    const twins = other.usual.map(([name, value]): Flag => [name.replace(/^with-/, ''), value]);
    return [...usualWords(own.usual), ...usualWords(twins, '--against-')];
  }
  // With the usual flags a concordance shows the matches of every search, and the panel shows those of the last.
  const searches = flagsOf(narrowings).filter(([name]) => SEARCH_FLAG.test(name));
  if (command === 'concordance' && (hasOwnSelection || searches.length > 1)) return furtherWords(flagsOf(narrowings));
  return [...usualWords(own.usual), ...furtherWords(own.further)];
}

function optionWords({ options }: Analysis): string[] {
  return Object.entries(options).flatMap(([name, value]) => {
    const flag =
      name.length === 1 ? `-${name}` : `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
    if (value === undefined) return [];
    return value === true ? [flag] : [flag, String(value)];
  });
}

/** The files and every flag that decides which posts are analysed. */
export function readingArguments(analysis: Analysis, origin: Origin): string {
  return [origin.arguments, ...selectingWords(analysis, origin).map(shellWord)].join(' ');
}

export function commandOf(analysis: Analysis, origin: Origin): string {
  return [
    'whistler',
    analysis.command,
    readingArguments(analysis, origin),
    ...optionWords(analysis).map(shellWord),
  ].join(' ');
}
