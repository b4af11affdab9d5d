import { isAscii, isUtf8 } from 'node:buffer';
import type { Warning } from '../../../common/warnings.ts';
import { looksLikeJson } from '../../formats/json/looks-like-json.ts';
import { GIVEN } from '../../opening/detected.ts';
import type { ReadOptions } from '../../opening/post-file.ts';
import { asBuffer, type Content, type Head, streamOf, withDetected } from '../content.ts';
import { notPosts } from '../signatures.ts';

/** Content in UTF-8, perhaps with a byte-order mark. */
export interface Decoded {
  readonly content: Content;
  readonly warnings: readonly Warning[];
}

const MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

const PATTERN_BYTES = 1024;
const EVIDENCE_BYTES = 32 * 1024;
/** How many bytes are searched for a non-ASCII byte. The readers report any invalid UTF-8 that comes later. */
const SEARCH_BYTES = 256e6;
/** JSON is nearly always UTF-8, and often all ASCII. */
const JSON_SEARCH_BYTES = 8e6;

/** In UTF-16, the characters of ASCII have a zero byte, always on the same side. */
function wideEncoding(bytes: Buffer): string | undefined {
  const zeros = [0, 0];
  const length = Math.min(bytes.length, PATTERN_BYTES);
  for (let at = bytes.indexOf(0); at >= 0 && at < length; at = bytes.indexOf(0, at + 1)) zeros[at % 2]!++;
  const [even, odd] = zeros as [number, number];
  if (Math.max(even, odd) < Math.max(length / 16, 4) || Math.min(even, odd) * 8 > Math.max(even, odd)) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function isBinary(bytes: Buffer): boolean {
  const start = bytes.subarray(0, PATTERN_BYTES);
  let controls = 0;
  for (const byte of start) if (byte > 0 && byte < 0x1b && (byte < 0x09 || byte > 0x0d)) controls++;
  return controls > 2 + start.length / 40;
}

/** Drops the last character, which may be incomplete. */
function wholeCharacters(bytes: Buffer): Buffer {
  let end = bytes.length;
  while (end > bytes.length - 3 && (bytes[end - 1]! & 0xc0) === 0x80) end--;
  return bytes.subarray(0, bytes[end - 1]! >= 0xc0 ? end - 1 : bytes.length);
}

/** Returns the first words that have non-ASCII bytes, decoded as Latin-1, or true if the text is clearly UTF-8. */
async function gatherEvidence(content: Content, limit: number, signal: AbortSignal): Promise<string[] | true> {
  const words: string[] = [];
  let length = 0;
  let searched = 0;
  let carried: Buffer = Buffer.alloc(0);
  const take = (bytes: Buffer): void => {
    for (const word of bytes.toString('latin1').split(/[\0- ",;|]+/)) {
      if (length >= EVIDENCE_BYTES || !/[\x80-\xff]/.test(word)) continue;
      words.push(word.slice(0, EVIDENCE_BYTES));
      length += word.length;
    }
  };
  for await (const piece of streamOf(content, signal)) {
    const bytes = carried.length > 0 ? Buffer.concat([carried, piece]) : asBuffer(piece);
    const whole = wholeCharacters(bytes);
    carried = bytes.subarray(whole.length);
    if (!isAscii(whole)) {
      if (words.length === 0 && isUtf8(whole)) return true;
      take(whole);
    }
    searched += piece.length;
    if (length >= EVIDENCE_BYTES || searched >= limit) return words;
  }
  take(carried);
  return words;
}

/** Other encodings are valid UTF-8 only by chance. If a quarter of the words are valid, the text is damaged UTF-8. */
function isDamagedUtf8(words: readonly string[]): boolean {
  return words.filter((word) => isUtf8(Buffer.from(word, 'latin1'))).length * 4 >= words.length;
}

async function decodedAs(content: Content, encoding: string, why: string, warnings: Warning[] = []): Promise<Decoded> {
  if (!/^utf[-_]?8(?:[-_](?:sig|bom))?$/i.test(encoding)) {
    return {
      content: await (await import('../../opening/rarer-tools.ts')).transcoded(content, encoding, why),
      warnings,
    };
  }
  return { content: withDetected(content, { what: 'encoding', value: 'utf-8', why }), warnings };
}

export async function decoded(content: Content, { bytes }: Head, { encoding, signal }: ReadOptions): Promise<Decoded> {
  const start = bytes.toString('hex', 0, 4);
  const marked = MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  if (marked) return decodedAs(content, marked, 'its byte-order mark');
  if (encoding !== undefined) return decodedAs(content, encoding, GIVEN);
  const wide = wideEncoding(bytes);
  if (wide) return decodedAs(content, wide, 'every other byte is zero');
  if (isBinary(bytes)) throw notPosts(content.name, 'a binary file', 'If it is text, give its encoding (--encoding).');

  const words = await gatherEvidence(content, looksLikeJson(bytes) ? JSON_SEARCH_BYTES : SEARCH_BYTES, signal);
  if (words === true) return decodedAs(content, 'utf-8', 'its bytes are valid UTF-8');
  if (words.length === 0) return decodedAs(content, 'utf-8', 'no byte beyond ASCII was found');
  if (isDamagedUtf8(words)) return decodedAs(content, 'utf-8', 'much of it is valid UTF-8');

  const { guessCodePage } = await import('../../opening/rarer-tools.ts');
  const { name, example, isDamaged } = await guessCodePage(content.name, words, bytes);
  const message = isDamaged
    ? `${content.name} has characters that fit no encoding, and were probably damaged when it was saved. It was read as ${name}, which gives ${example}. Words with such characters will be miscounted. If you know the encoding, give --encoding.`
    : `${content.name} is not UTF-8, and was read as ${name}, which gives ${example}. If that is wrong, give --encoding.`;
  const warning = { code: 'GUESSED_ENCODING', message, file: content.name };
  return decodedAs(content, name, `it is not UTF-8, and this gives ${example}`, [warning]);
}
