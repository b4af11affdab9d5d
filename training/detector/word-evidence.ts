// What a common word says of its post's language: the logarithm of its share in each, as in naive Bayes.
import { mean, softmax } from '../metrics.ts';
import { COLUMNS, detectedAs, isOther } from './languages.ts';
import { type Evidence, spellingKeysOf, summedEvidence } from './spelling-model.ts';
import type { WordShares } from './word-shares.ts';

const LISTED_WORDS = 160_000;
/** The languages that have close neighbours, or that corpora have most often, get more of the listed words. */
const PRIORITIES: Record<string, number> = { es: 4, pt: 3, en: 2, ca: 2, gl: 1, eu: 1, fr: 1, it: 1, de: 1 };
const USUAL_PRIORITY = 0.4;
const OTHER_PRIORITY = 0.05;

/** `und` takes a word's highest share in any of its many languages, which this discounts. */
const OTHER_DISCOUNT = 0.3;
/** A language whose list lacks a word may still use it up to this often, if it is spelt like the language's own. */
const UNLISTED_SHARE = 1e-6;
/** Any language may quote any word, so that one name cannot decide a post. */
const QUOTED_SHARE = 3e-4;
/** Posts in every language borrow English. */
const ENGLISH_SHARE = 0.02;
const ENGLISH = COLUMNS.indexOf('en');

/** The key and the spelling of each of the words that matter most. */
function commonestWords(languages: ReadonlyMap<string, WordShares>): [key: number, word: string][] {
  const totals = new Map<number, { readonly word: string; total: number }>();
  for (const [code, shares] of languages) {
    const priority = PRIORITIES[code] ?? (isOther(code) ? OTHER_PRIORITY : USUAL_PRIORITY);
    for (const [key, { word, share }] of shares) {
      if (!totals.has(key)) totals.set(key, { word, total: 0 });
      totals.get(key)!.total += priority * share;
    }
  }
  return [...totals]
    .sort((left, right) => right[1].total - left[1].total)
    .slice(0, LISTED_WORDS)
    .map(([key, { word }]) => [key, word]);
}

function sharesByColumn(key: number, languages: ReadonlyMap<string, WordShares>): number[] {
  const highest = COLUMNS.map(() => 0);
  for (const [code, shares] of languages) {
    const share = shares.get(key)?.share;
    if (share === undefined) continue;
    const column = COLUMNS.indexOf(detectedAs(code));
    highest[column] = Math.max(highest[column]!, isOther(code) ? share * OTHER_DISCOUNT : share);
  }
  return highest;
}

/** The kernel adds a word's spelling to its own weights, so those hold only what the spelling does not explain. */
export function wordEvidence(languages: ReadonlyMap<string, WordShares>, spelling: Evidence): Evidence {
  const words = commonestWords(languages);
  const parts = spellingKeysOf(words.map(([, word]) => word));
  return new Map(
    words.map(([key], index) => {
      const spelt = summedEvidence(parts[index]!, spelling);
      const shares = sharesByColumn(key, languages);
      const highest = Math.max(...shares);
      const borrowed = highest * QUOTED_SHARE + shares[ENGLISH]! * ENGLISH_SHARE;
      const unexplained = softmax(spelt).map((likeness, column) => {
        const unlisted = Math.min(UNLISTED_SHARE, highest) * likeness;
        return Math.log(shares[column]! + unlisted + borrowed) - spelt[column]!;
      });
      const middle = mean(unexplained);
      return [key, Float32Array.from(unexplained, (weight) => weight - middle)];
    }),
  );
}
