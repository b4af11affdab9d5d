import fc from 'fast-check';

/** Seeded, so a failure repeats. WHISTLER_FUZZ=seed runs other cases, and twenty times as many. */
export function seeded(numRuns) {
  const seed = process.env.WHISTLER_FUZZ;
  return seed ? { seed: Number(seed), numRuns: numRuns * 20 } : { seed: 20_260_101, numRuns };
}

// Bits of text that sit on the edge of some rule.
const FRAGMENTS = [
  ...' #@＃＠./:?&-_\'’"(),=+~!$%*\n\t…·1',
  ...'   ##@@..//',
  ...['a', 'Tag', 'b2', '42', 'RT', 'rt', 'RT ', 'x'.repeat(19), 'abcdefghijk', 'abcdefghijkl', 'the', 'de'],
  ...['Ñ', 'é', 'e\u0301', '\u0303', '\u0323', '×', '÷', 'ÿ', 'ß', 'İ', 'Σ', 'ΟΔΟΣ', 'Ⱥ', 'ẞ', '\u212a', 'Я', 'ǅ'],
  ...['http://', 'https://', 'HTTPS:', 'https…', 'www.', 't.co/', '.com', '.org/', '.es', 'pic.twitter.com/', '.рф'],
  ...['example.com/', 'xn--', ':80', '?q=', '/list', '://', 'https://a.com/', 'https://t.co/a'],
  ...['&amp;', '&lt;', '&gt;', '&quot;', '&#39;', '&amp;lt;', 'amp;', '&#38;'],
  ...['\ufe0f', '\ufe0e', '\u20e3', '\u200d', '\u200e', '\u00a0', '\u3000', '\ufeff', '\0', '😀', '𐐀', '𝟘', '٣'],
  ...['天気', '予報です', 'ー', 'สวัสดี', 'भारत', '\u093c', 'ো', '\u1112', '\u1161', '한'],
];

export const postText = fc
  .array(
    fc.oneof(
      { weight: 12, arbitrary: fc.constantFrom(...FRAGMENTS) },
      { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 3 }) },
      { weight: 1, arbitrary: fc.string({ unit: 'grapheme', maxLength: 3 }) },
    ),
    { maxLength: 40, size: 'max' },
  )
  .map((parts) => parts.join(''));

export const postTexts = fc.array(postText, { minLength: 1, maxLength: 30, size: 'max' });
