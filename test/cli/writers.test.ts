import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { FORMATS } from '../../src/writers/formats.ts';
import { postTexts, seeded } from '../support/arbitraries.ts';
import { all } from '../support/files.ts';

async function write(format, tokens, style = {}) {
  const stretches = tokens.map((token) => [{ token, count: 1200 }]);
  return (await all((await FORMATS[format].load())({ columns: ['token', 'count'], stretches }, style))).join('');
}

test('any text comes back from raw CSV, JSON and JSON Lines', async () => {
  await fc.assert(
    fc.asyncProperty(postTexts, async (texts) => {
      const rows = texts.map((token) => ({ token, count: 1200 }));
      expect(parse(await write('csv', texts, { raw: true }), { from: 2 }).map(([token]) => token)).toEqual(texts);
      expect(JSON.parse(await write('json', texts))).toEqual(rows);
      expect((await write('jsonl', texts)).split('\n').slice(0, -1).map(JSON.parse)).toEqual(rows);
    }),
    seeded(100),
  );
});

test('CSV cells that a spreadsheet would run get an apostrophe; numbers and handles do not', async () => {
  const formulas = ['=HYPERLINK("x")', '+1+1', '-2+3', '@SUM(A1)', '\t=1', ' =1', '＝1'];
  const harmless = ['@ana_1', '@ana@mastodon.social', '-3.5', '#tag'];
  const cells = parse(await write('csv', [...formulas, ...harmless]), { from: 2 }).map(([cell]) => cell);
  expect(cells).toEqual([...formulas.map((formula) => `'${formula}`), ...harmless]);
});

test('a table lines up accents, CJK and emoji, and spells out control characters', async () => {
  const table = await write('table', ['nin\u0303ez', '天気予報', '👩🏽‍💻🇲🇽', 'a\x1b[31m\n\u202e']);
  const lines = table.trimEnd().split('\n');
  expect(lines.map((line) => stringWidth(line))).toEqual(new Array(6).fill(26));
  expect(lines.at(-1)).toBe('a\\u001b[31m\\n\\u202e  1,200');
});

test('a table narrows its text to the terminal', async () => {
  const lines = (await write('table', ['天気'.repeat(50)], { width: 30 })).trimEnd().split('\n');
  expect([lines.map((line) => stringWidth(line)), lines[2]]).toEqual([[30, 30, 30], expect.stringContaining('…')]);
});
