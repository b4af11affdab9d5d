// Finds terms in posts. `terms.ts` makes a term of what the user typed.

import type { Batch } from '../batch/batch.ts';
import type { Kernel } from '../wasm/kernel.ts';
import { ALL_ELISIONS } from './elisions.ts';
import { hashtagExtractor, mentionExtractor } from './entities.ts';
import { loadMerger, type Merging } from './merged-forms.ts';
import { type Sieve, sieveFor, withOwnTexts } from './needles.ts';
import { rulesOf } from './platform-rules.ts';
import { type Family, familyOf, formForPrefix, partsOfTerm } from './term-rules.ts';
import { Dictionary, type SyncExtractor } from './tokens.ts';
import { searchedWordExtractor, type WordsSpec, wordExtractor } from './words.ts';

export interface Search {
  /**
   * Each is a hashtag, a mention, or words and numbers joined by spaces, spelt as tokens are. A token that ends in `*`
   * is a prefix.
   */
  readonly terms: readonly string[];
  /**
   * Looks for words only among those that this extractor gives, so that the counts agree with its counts. Without it,
   * a word is also found after an elision: `economia` in `l'economia`.
   */
  readonly among?: WordsSpec;
  readonly merging?: Merging;
}

/** A finder is replaced when its dictionary has this many tokens, which keeps its memory bounded. */
const MAX_KNOWN_TOKENS = 200_000;

/** The dictionary must be empty. */
export function wordAndNumberExtractor(dictionary: Dictionary, elisions: readonly string[]): SyncExtractor {
  const { kernel, pointer } = dictionary;
  dictionary.internStrings(elisions);
  const listed = dictionary.size;
  return (batch) => {
    const rules = kernel.scratchCopy(rulesOf(batch));
    const ends = kernel.scratch(batch.size * 4);
    const texts = batch.spans('text');
    return { ids: kernel.exports.extractWordsAndNumbers(pointer, texts, batch.size, ends, rules, listed), ends };
  };
}

function extractorOf(dictionary: Dictionary, family: Family, among: WordsSpec | undefined): SyncExtractor {
  if (family === '#') return hashtagExtractor(dictionary);
  if (family === '@') return mentionExtractor(dictionary);
  if (among) return wordExtractor(dictionary, among);
  return family === 'words' ? searchedWordExtractor(dictionary) : wordAndNumberExtractor(dictionary, ALL_ELISIONS);
}

const NONE: readonly number[] = [];

/** Numbers the distinct tokens of the terms, here called parts, and says which of them a post's token matches. */
class Parts {
  readonly exact = new Map<string, number>();
  readonly #prefixes = new Map<string, number>();
  readonly #prefixLengths = new Set<number>();
  readonly #initials = new Set<string>();
  readonly #merging: Merging | undefined;
  readonly #merge: (token: string) => string;

  constructor(merging: Merging | undefined, merge: (token: string) => string) {
    this.#merging = merging;
    this.#merge = merge;
  }

  /** Whether a token matches only a part that is spelt as it is. */
  get areLiteral(): boolean {
    return !this.#merging && this.#prefixes.size === 0;
  }

  add(token: string): number {
    const isPrefix = token.endsWith('*');
    const [known, form] = isPrefix
      ? [this.#prefixes, formForPrefix(token.slice(0, -1), this.#merging)]
      : [this.exact, this.#merge(token)];
    if (isPrefix) this.#prefixLengths.add(form.length);
    else this.#initials.add(form[0]!);
    if (!known.has(form)) known.set(form, this.exact.size + this.#prefixes.size);
    return known.get(form)!;
  }

  matchedBy(token: string): readonly number[] {
    // Stemming is slow, and only the Irish stemmer changes a first letter of ASCII.
    const isRuledOut = token[0]! < '\x80' && !this.#initials.has(token[0]!) && this.#merging?.stem !== 'ga';
    const whole = isRuledOut ? undefined : this.exact.get(this.#merge(token));
    let parts = whole === undefined ? NONE : [whole];
    const folded = this.#prefixes.size > 0 ? formForPrefix(token, this.#merging) : '';
    for (const length of this.#prefixLengths) {
      const part = length <= folded.length ? this.#prefixes.get(folded.slice(0, length)) : undefined;
      if (part !== undefined) parts = [...parts, part];
    }
    return parts;
  }
}

/** The terms of one family. */
interface Wanted {
  readonly family: Family;
  readonly parts: Parts;
  /** The terms, indexed by their first part. */
  readonly startingWith: { term: string; parts: number[] }[][];
}

function wantedOf(family: Family, { terms, among, merging }: Search, merge: (token: string) => string): Wanted {
  const wanted: Wanted = { family, parts: new Parts(merging, merge), startingWith: [] };
  for (const term of terms.filter((each) => familyOf(each) === family)) {
    const parts = partsOfTerm(term, !among).map((token) => wanted.parts.add(token));
    wanted.startingWith[parts[0]!] = [...(wanted.startingWith[parts[0]!] ?? []), { term, parts }];
  }
  return wanted;
}

class Finder {
  readonly dictionary: Dictionary;
  readonly #extract: SyncExtractor;
  readonly #wanted: Wanted;
  /** The parts that each token matches, by its id. Later ids match none. */
  readonly #partsOf: (readonly number[])[] = [NONE];

  constructor(kernel: Kernel, wanted: Wanted, among: WordsSpec | undefined) {
    this.dictionary = new Dictionary(kernel);
    this.#extract = extractorOf(this.dictionary, wanted.family, among);
    this.#wanted = wanted;
    this.dictionary.internStrings([...wanted.parts.exact.keys()]);
    this.#learnNewTokens();
  }

  /** `rows` has each post's index in `found`, if the batch is a selection. */
  addMatches(batch: Batch, rows: readonly number[] | undefined, found: string[][]): void {
    const tokens = this.#extract(batch);
    if (!this.#wanted.parts.areLiteral) this.#learnNewTokens();
    const ends = batch.kernel.u32s(tokens.ends, batch.size);
    const ids = batch.kernel.u32s(tokens.ids, ends[batch.size - 1]!);
    const partsOf = this.#partsOf;
    for (let post = 0, at = 0; post < ends.length; post++) {
      const row = rows ? rows[post]! : post;
      for (const end = ends[post]!; at < end; at++) {
        if (ids[at]! >= partsOf.length || partsOf[ids[at]!] === NONE) continue;
        for (const first of partsOf[ids[at]!]!) {
          for (const { term, parts } of this.#wanted.startingWith[first] ?? []) {
            const matches =
              at + parts.length <= end && parts.every((part, offset) => partsOf[ids[at + offset]!]?.includes(part));
            if (matches && !found[row]!.includes(term)) found[row] = [...found[row]!, term];
          }
        }
      }
    }
  }

  #learnNewTokens(): void {
    for (const token of tokensFrom(this.dictionary, this.#partsOf.length)) {
      this.#partsOf.push(this.#wanted.parts.matchedBy(token));
    }
  }
}

/** The dictionary's tokens from the id `first` on. */
export function tokensFrom(dictionary: Dictionary, first: number): string[] {
  const ids = new Uint32Array(dictionary.size + 1 - first).map((_, index) => first + index);
  return dictionary.spell(dictionary.kernel.scratchCopy(ids), ids.length);
}

/** Hashtags and mentions need no sieve, because their signs are one. A stem need not be spelt as its words start. */
function sieveOf(kernel: Kernel, family: Family, { terms, among, merging }: Search): Sieve | undefined {
  if (family === '#' || family === '@' || merging?.stem || among?.unit === 'char') return undefined;
  const words = terms.filter((term) => familyOf(term) === family).map((term) => partsOfTerm(term, !among));
  return sieveFor(kernel, words, merging?.foldAccents === true);
}

/** Returns a function that adds the terms of one family to those found in each post. */
function familyFinder(kernel: Kernel, wanted: Wanted, search: Search): (batch: Batch, found: string[][]) => void {
  const sieve = sieveOf(kernel, wanted.family, search);
  let finder: Finder | undefined;
  return (batch, found) => {
    const rows = sieve?.(batch);
    if (rows?.length === 0) return;
    finder ??= new Finder(kernel, wanted, search.among);
    finder.addMatches(rows ? withOwnTexts(batch, rows) : batch, rows, found);
    if (finder.dictionary.size <= MAX_KNOWN_TOKENS + search.terms.length) return;
    finder.dictionary.destroy();
    finder = undefined;
  };
}

function termFinder(search: Search, merge: (token: string) => string): (batch: Batch) => string[][] {
  const families = [...new Set(search.terms.map(familyOf))].map((family) => wantedOf(family, search, merge));
  let finders: ReturnType<typeof familyFinder>[] | undefined;
  return (batch) => {
    const found: string[][] = new Array(batch.size).fill([]);
    finders ??= families.map((wanted) => familyFinder(batch.kernel, wanted, search));
    for (const addMatches of finders) addMatches(batch, found);
    return found;
  };
}

/**
 * Returns a function that passes `use` the terms that each post of a batch holds. A term counts once in a post. Only a
 * search that merges words is asynchronous, because the stemmers are loaded on demand.
 */
export function findingTerms<Result>(
  search: Search,
  use: (found: string[][], batch: Batch) => Result,
): (batch: Batch) => Result | Promise<Result> {
  const { merging } = search;
  let find = merging ? undefined : termFinder(search, String);
  return (batch) => {
    if (find) return use(find(batch), batch);
    return loadMerger(merging!).then((merge) => {
      find = termFinder(search, merge);
      return use(find(batch), batch);
    });
  };
}
