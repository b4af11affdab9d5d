// Finds a layout's columns in tables whose writers each spell the same names differently.
import { judgedValues, mostly, type Sample } from '../mapping/sample.ts';

/** `post_title`, `Post Title` and `postTitle` have the same bare name. */
export const bare = (name: string): string => name.toLowerCase().replace(/[\s./_-]/g, '');

const SPELLINGS = new WeakMap<Sample, ReadonlyMap<string, string>>();
/** Every file is searched for the same few hundred names that the layouts declare. */
const BARE_NAMES = new Map<string, string>();

/** The file's own spelling of a name, if it has that column. */
export function spellingIn(sample: Sample, name: string): string | undefined {
  // The list is reversed so that the first of two names that are spelled alike is kept.
  if (!SPELLINGS.has(sample)) {
    SPELLINGS.set(sample, new Map(sample.paths.map((path) => [bare(path), path] as const).reverse()));
  }
  if (!BARE_NAMES.has(name)) BARE_NAMES.set(name, bare(name));
  return SPELLINGS.get(sample)!.get(BARE_NAMES.get(name)!);
}

/** The file's own spellings of those names that it has, in the order of the names. */
export const allIn = (sample: Sample, names: readonly string[]): string[] =>
  names.flatMap((name) => spellingIn(sample, name) ?? []);

export const firstIn = (sample: Sample, names: readonly string[]): string | undefined => allIn(sample, names)[0];

/** The first of the columns whose values mostly match the pattern. */
export const firstLike = (sample: Sample, names: readonly string[], pattern: RegExp): string | undefined =>
  allIn(sample, names).find((column) => mostly(judgedValues(sample, column), (value) => pattern.test(value)));
