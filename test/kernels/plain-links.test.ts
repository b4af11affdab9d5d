import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Batch } from '../../src/batch/batch.ts';
import { domainOf, linkExtractor, linksIn, normalUrl } from '../../src/text/link-tokens.ts';
import { Dictionary } from '../../src/text/tokens.ts';
import { withKernel } from '../../src/wasm/kernel.ts';
import { readStrings, writeStrings } from '../../src/wasm/spans.ts';
import { seeded } from '../support/arbitraries.ts';

const STARTS = ['https://', 'http://', 'HTTPS://', 'http:/', 'www.', 'https://www.', 'pic.twitter.com/', 'a.org/', ''];
const HOSTS = ['t.co/', 'T.co/', 't.CO/', 't.co', 'a.org', 'A.org', 'www.a', 'PIC.twitter.com/', 'ñ.es', '..', ''];
const BITS = [
  ...'aZ9/.:?#@,;|!\'"<>()[]{}= \n…’“。ñſ\u212a😀東',
  ':=:',
  ...['&amp;', '&lt;', '\u0301', 'w'],
  'abcdefghijklmnop',
  ...STARTS,
  ...HOSTS,
];

const link = fc
  .tuple(fc.constantFrom(...STARTS), fc.constantFrom(...HOSTS), fc.array(fc.constantFrom(...BITS), { maxLength: 6 }))
  .map((parts) => parts.flat().join(''));
const links = fc.array(link, { maxLength: 3 }).map((some) => some.join(' '));
const post = fc.record({ text: links, list: fc.oneof(fc.constant(''), fc.constant(''), links) });

function byPost(kernel, ends, size, read) {
  const counts = [...kernel.u32s(ends, size)];
  const items = read(counts.at(-1));
  return counts.map((end, row) => items.slice(counts[row - 1] ?? 0, end));
}

test.each([
  ['urls', normalUrl],
  ['domains', domainOf],
])('the kernel gives the %s that the rules give on strings', (kind, tokenOf) => {
  fc.assert(
    fc.property(fc.array(post, { minLength: 1, maxLength: 30, size: 'max' }), (posts) =>
      withKernel((kernel) => {
        const [texts, lists] = ['text', 'list'].map((key) => posts.map((one) => one[key]));
        const batch = Batch.ofTexts(kernel, texts).withColumn('links', {
          type: 'text',
          spans: writeStrings(kernel, lists),
        });
        const stretchEnds = kernel.scratch(batch.size * 4);
        const spans = kernel.exports.listLinks(batch.spans('text'), batch.size, stretchEnds);
        const expected = byPost(kernel, stretchEnds, batch.size, (count) => readStrings(kernel, spans, count)).map(
          (stretches, row) =>
            (lists[row] ? lists[row].split(' ') : stretches.flatMap(linksIn)).map(tokenOf).filter(Boolean),
        );
        const dictionary = new Dictionary(kernel);
        const { ids, ends } = linkExtractor(dictionary, kind)(batch);
        expect(byPost(kernel, ends, batch.size, (count) => dictionary.spell(ids, count))).toEqual(expected);
      }),
    ),
    seeded(200),
  );
});

test('a link that is followed by two million brackets is read to the end', () => {
  withKernel((kernel) => {
    const dictionary = new Dictionary(kernel);
    const batch = Batch.ofTexts(kernel, [`https://a.org/x${')'.repeat(2_000_000)}`]);
    expect(dictionary.spell(linkExtractor(dictionary, 'urls')(batch).ids, 1)).toEqual(['https://a.org/x']);
  });
});
