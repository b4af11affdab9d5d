// How often each word is typed in each language.
import { sharedVocabulary } from '../../src/text/scoring/vocabulary.ts';
import { featuresOf } from '../features.ts';
import { type Frequencies, listedWords } from './listed-words.ts';
import { POST_SETS, textsOf } from './real-posts.ts';

/** A language's words by their keys in the model. The shares add up to about 1. */
export type WordShares = Map<number, { readonly word: string; share: number }>;

/** A language's list counts as much as this many words of its posts. */
const LIST_WORDS = 1e6;
/** A word of a translated post counts for less than one that somebody typed. */
const TRANSLATED_WEIGHT = 0.3;
// These are the shares of a word's uses that are typed in another way.
const UNACCENTED_SHARE = 0.2;
const DRAWN_OUT_SHARE = 0.01;
const ELIDED_SHARE = 0.1;
/** Only the words that are at least this common get their drawn-out and elided forms. */
const COMMON_SHARE = 1e-5;

/** The lists count these apart from the next word, but the detector takes `l'home` as one word. */
const ELISIONS: Record<string, readonly string[]> = {
  ca: ['l', 'd', 's', 'm', 't'],
  fr: ['l', 'd', 's', 'j', 'n', 'qu'],
  it: ['l', 'un'],
};

const unaccented = (word: string): string =>
  word
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC');

/** People leave accents out, and draw a word out by its last letter. */
function asTyped(word: string, share: number, code: string): Frequencies {
  const plain = unaccented(word);
  const forms: Frequencies = [
    [word, share * (1 - UNACCENTED_SHARE)],
    [plain, share * UNACCENTED_SHARE],
  ];
  if (share < COMMON_SHARE) return forms;
  if (/[a-z]$/.test(plain)) forms.push([plain + plain.at(-1), share * DRAWN_OUT_SHARE]);
  const elisions = /^[aeiouh]/.test(plain) ? (ELISIONS[code] ?? []) : [];
  for (const elision of elisions) forms.push([`${elision}'${word}`, (share * ELIDED_SHARE) / elisions.length]);
  return forms;
}

function countedWords(texts: readonly string[], weight: number): Frequencies {
  const counts = new Map<string, number>();
  for (const tokens of sharedVocabulary().split(texts))
    for (const token of tokens) if (/^\p{L}/u.test(token)) counts.set(token, (counts.get(token) ?? 0) + weight);
  return [...counts];
}

const totalOf = (frequencies: Frequencies): number => frequencies.reduce((sum, [, frequency]) => sum + frequency, 0);

export function wordSharesOf(code: string): WordShares {
  const listed = listedWords(code);
  const scale = LIST_WORDS / totalOf(listed);
  const counted = [
    ...listed.map(([word, frequency]): Frequencies[number] => [word, frequency * scale]),
    ...(POST_SETS[code] ?? []).flatMap((posts) =>
      countedWords(textsOf(posts, 'train'), posts.through ? TRANSLATED_WEIGHT : 1),
    ),
  ];
  const total = totalOf(counted);
  const typed = counted.flatMap(([word, count]) => asTyped(word, count / total, code));
  const shares: WordShares = new Map();
  const features = featuresOf(
    'languages',
    typed.map(([word]) => word),
  );
  for (const [index, { units, keys }] of features.entries()) {
    // A listed word that is one token to the detector has its own key first, and then those of its parts.
    if (units !== 1) continue;
    const [word, share] = typed[index]!;
    const known = shares.get(keys[0]!);
    if (known) known.share += share;
    else shares.set(keys[0]!, { word, share });
  }
  return shares;
}
