// Tells the language of one word from its prefixes and n-grams. It serves for the words that the detector does not list.
import { lengthFactor } from '../../src/text/scoring/model-file.ts';
import { featuresOf } from '../features.ts';
import { type Example, fit, type Settings } from '../fit.ts';
import type { Random } from '../xorshift.ts';
import { COLUMNS, detectedAs, isOther } from './languages.ts';
import type { WordShares } from './word-shares.ts';

/** For each feature's key, what it adds to a word's log-likelihood in each of the columns. */
export type Evidence = Map<number, Float32Array>;

const WORDS_OF_A_LANGUAGE = 30_000;
const WORDS_OF_ANOTHER_LANGUAGE = 2500;
/** Words are drawn by this power of their shares, because an unlisted word is spelt like the rare ones. */
const FLATTENING = 0.4;

const SETTINGS: Settings = {
  columns: COLUMNS,
  exclusive: COLUMNS.length,
  epochs: 2,
  rates: COLUMNS.map(() => 1),
  paces: { word: 0, prefix: 0.08, negatedWord: 0, negatedPrefix: 0, gram: 0.3, pair: 0, script: 10, cue: 0, group: 0 },
  minExamples: 3,
  pairs: 0,
  size: 50_000,
};

/** Draws about `count` words. */
function drawnWords(shares: WordShares, count: number, random: Random): string[] {
  const listed = [...shares.values()];
  const total = listed.reduce((sum, { share }) => sum + share ** FLATTENING, 0);
  return listed.flatMap(({ word, share }) =>
    new Array<string>(Math.floor((count * share ** FLATTENING) / total + random())).fill(word),
  );
}

/** The keys of a word's features, without that of the whole word. */
export const spellingKeysOf = (words: readonly string[]): Uint32Array[] =>
  featuresOf('languages', words).map(({ keys }) => keys.subarray(1));

/** What the features with these keys add up to. */
export function summedEvidence(keys: Uint32Array, spelling: Evidence): number[] {
  const rows = [...keys].map((key) => spelling.get(key));
  return COLUMNS.map((_, column) => rows.reduce((sum, row) => sum + (row?.[column] ?? 0), 0));
}

export function spellingEvidence(languages: ReadonlyMap<string, WordShares>, random: Random): Evidence {
  const examples = [...languages].flatMap(([code, shares]) => {
    const words = drawnWords(shares, isOther(code) ? WORDS_OF_ANOTHER_LANGUAGE : WORDS_OF_A_LANGUAGE, random);
    const targets = COLUMNS.map((column) => Number(column === detectedAs(code)));
    const importances = COLUMNS.map(() => 1);
    return spellingKeysOf(words).map((keys): Example => ({ units: 1, keys, targets, importances, groups: [] }));
  });
  const { keys, weights, steps } = fit(examples, new Map(), SETTINGS, random);
  const rowOf = (index: number): Float32Array =>
    Float32Array.from(steps, (step, column) => weights[column * keys.length + index]! * step * lengthFactor(1));
  return new Map(Array.from(keys, (key, index) => [key, rowOf(index)]));
}
