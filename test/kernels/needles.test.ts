import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Batch } from '../../src/batch/batch.ts';
import { POST_PLATFORMS } from '../../src/batch/platform.ts';
import { ALL_ELISIONS } from '../../src/text/elisions.ts';
import { withoutAccents } from '../../src/text/merged-forms.ts';
import { sieveFor } from '../../src/text/needles.ts';
import { wordAndNumberExtractor } from '../../src/text/term-finder.ts';
import { Dictionary } from '../../src/text/tokens.ts';
import { withKernel } from '../../src/wasm/kernel.ts';
import { postText, seeded } from '../support/arbitraries.ts';

function wordsOf(batch) {
  const dictionary = new Dictionary(batch.kernel);
  const found = wordAndNumberExtractor(dictionary, ALL_ELISIONS)(batch);
  const ends = [...batch.kernel.u32s(found.ends, batch.size)];
  const words = dictionary.spell(found.ids, ends.at(-1));
  return ends.map((end, post) => words.slice(ends[post - 1] ?? 0, end));
}

/** The searches for a post's own words, or for the prefixes that `shorten` makes, which pass over that post. */
function misses(texts, platform, foldsAccents, shorten) {
  return withKernel((kernel) =>
    texts.flatMap((text) => {
      const batch = Batch.ofTexts(kernel, [text], platform);
      return [...new Set(wordsOf(batch)[0])]
        .map((word) => (foldsAccents ? withoutAccents(word) : word))
        .flatMap((word) => [word, `${shorten([...word]).join('')}*`])
        .filter((term) => sieveFor(kernel, [[term]], foldsAccents)?.(batch).length === 0)
        .map((term) => ({ text, term }));
    }),
  );
}

const EDGES = [
  'ŀl',
  'Ŀl',
  'l·l',
  'ʼ',
  "l'",
  'ϴ',
  'ᾈ',
  'Ɫ',
  '\u212b',
  'Ø',
  'ǿ',
  'ё',
  '\u064e',
  'が',
  'u/',
  'sol',
  'PIC.',
];
const text = fc
  .array(
    fc.oneof(
      postText.map((some) => [...some].slice(0, 30).join('')),
      fc.constantFrom(...EDGES, 'ab', ' '),
    ),
    { maxLength: 6 },
  )
  .map((parts) => parts.join(''));

test('a needle is found in every post that has its word', () => {
  fc.assert(
    fc.property(text, fc.constantFrom(...POST_PLATFORMS), fc.boolean(), fc.nat(), (one, platform, folds, cut) => {
      expect(misses([one], platform, folds, (chars) => chars.slice(0, 1 + (cut % chars.length)))).toEqual([]);
    }),
    seeded(500),
  );
});

test.each([false, true])('no spelling of any letter is missed, with foldAccents %s', (foldsAccents) => {
  const chars = Array.from({ length: 0x20000 }, (_, code) => String.fromCodePoint(code)).filter(
    (char) => /[\p{L}\p{M}]/u.test(char) && (char.toLowerCase() !== char || withoutAccents(`a${char}`) !== `a${char}`),
  );
  withKernel((kernel) => {
    // A hundred words at a time share a sieve, and the digits keep one's needle from matching another.
    for (let first = 0; first < chars.length; first += 100) {
      const texts = chars.slice(first, first + 100).map((char, index) => `${100 + index}a${char}b`);
      const batch = Batch.ofTexts(kernel, texts);
      const terms = wordsOf(batch).map((words) => (foldsAccents ? words.map(withoutAccents) : words));
      const passed = new Set(sieveFor(kernel, terms, foldsAccents)(batch));
      expect(texts.filter((_, row) => !passed.has(row))).toEqual([]);
    }
  });
});

test.each([
  ['sol', false, ['El SOL', 'girasol', 'solo', 'sólo sal', 'solhttp://a.b', 'so'], [0, 4]],
  ['inflaci*', false, ['INFLACIÓN', 'la deflación', 'desinflación'], [0]],
  ['война', false, ['ВОЙНА', 'мир', 'вои\u0306на'], [0, 2]],
  ['economia', true, ['ECONOMÍA', 'economi\u0301a', 'economista'], [0, 1]],
])('the needle of %s rules out other posts', (term, foldsAccents, texts, rows) => {
  const found = withKernel((kernel) => sieveFor(kernel, [[term]], foldsAccents)(Batch.ofTexts(kernel, texts)));
  expect(found).toEqual(rows);
});
