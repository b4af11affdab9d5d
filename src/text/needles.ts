// A needle is a few bytes that every post with a term must have. Looking for them costs a tenth of splitting a post into
// words, so a search splits only the posts that have a needle. A needle may match too often, but it never misses.
import { type Batch, RAW_TEXT } from '../batch/batch.ts';
import { normalizeTexts } from '../batch/normalize.ts';
import { type Kernel, SPAN_BYTES } from '../wasm/kernel.ts';
import { totalLength } from '../wasm/spans.ts';
import { withoutAccents } from './merged-forms.ts';

/** `kernels/text/needles.ts` has the same numbers, and draws the layout. */
const MAX_LENGTH = 16;
const NEEDLE_BYTES = 40;
const STARTS_WORD = 1;
const ENDS_WORD = 2;

const MIN_LENGTH = 2;
/** A needle of this length is rare enough that a longer one gains little. */
const AMPLE_LENGTH = 5;
/** With more terms than this, most posts have a needle. */
const MAX_TERMS = 2000;

interface Needle {
  readonly bytes: readonly number[];
  readonly masks: readonly number[];
  readonly flags: number;
}

/** The signs for kelvin and ångström. NFC makes no other character into a letter of ASCII, with or without accents. */
const UNIT_SIGNS: Needle = { bytes: [0xe2, 0x84, 0xaa], masks: [0xff, 0xff, 0xfe], flags: 0 };

/** The blocks with the letters and marks that `withoutAccents` can change, as first and last code points. */
const ACCENTED_BLOCKS = [
  [0xc0, 0x7ff],
  [0x1e00, 0x1fff],
] as const;
const TABLE_SIZE = 0x2000;
let bareLetters: Uint32Array | undefined;

/** For each code point, its lower-case letter without any marks, or 0 if it is a mark. */
function bareLetterTable(): Uint32Array {
  if (bareLetters) return bareLetters;
  bareLetters = new Uint32Array(TABLE_SIZE).map((_, code) => code);
  for (const [first, last] of ACCENTED_BLOCKS) {
    for (let code = first; code <= last; code++) {
      const bare = withoutAccents(String.fromCharCode(code).toLowerCase()).normalize('NFD').replace('ς', 'σ');
      bareLetters[code] = /^\P{M}/u.test(bare) ? bare.codePointAt(0)! : 0;
    }
  }
  return bareLetters;
}

function bareLettersOf(word: string): string[] {
  const codes = Array.from(word, (char) => bareLetterTable()[char.codePointAt(0)!] ?? char.codePointAt(0)!);
  return codes.filter(Boolean).map((code) => String.fromCodePoint(code));
}

/** A word has these where the post may have something other than the same character or its capital. */
const SPELT_OTHERWISE = /\u0307|['·ßςθǆǉǌǳ\u1f80-\u1ff3]/;
/** `İ` and `ŀ` each become two characters of a word. */
const SECOND_HALVES: Record<string, string> = { i: '\u0307', l: '·' };

/** The needle for one character of a word, if it can have one. `next` is `*` where any letter may follow. */
function characterNeedle(char: string, next: string | undefined, foldsAccents: boolean): Needle | undefined {
  const half = SECOND_HALVES[char];
  if (SPELT_OTHERWISE.test(char) || (half && (next === half || next === '*'))) return undefined;
  // Once accents are removed, the characters around them may compose or change places.
  if (foldsAccents && (/\p{M}/u.test(char) || char.normalize('NFD') !== char)) return undefined;
  const capital = char.toUpperCase();
  const [lower, upper] = [Buffer.from(char), Buffer.from(capital.toLowerCase() === char ? capital : char)];
  if (lower.length !== upper.length) return undefined;
  return { bytes: [...lower], masks: Array.from(lower, (byte, at) => 0xff ^ byte ^ upper[at]!), flags: 0 };
}

const isAscii = ({ bytes }: Needle): boolean => bytes.every((byte) => byte < 0x80);
const isAsciiLetter = (char: string): boolean => /[a-z]/.test(char);

/** The needles for the runs of characters in a word, or in a prefix that ends in `*`. */
function* needlesIn(word: string, foldsAccents: boolean): Generator<Needle> {
  const chars = foldsAccents ? bareLettersOf(word) : [...word];
  const needles = chars.map((char, at) =>
    char === '*' ? undefined : characterNeedle(char, chars[at + 1], foldsAccents),
  );
  for (let first = 0; first < chars.length; first++) {
    let run: Needle = { bytes: [], masks: [], flags: first === 0 && isAsciiLetter(chars[0]!) ? STARTS_WORD : 0 };
    for (let at = first; needles[at] && run.bytes.length + needles[at]!.bytes.length <= MAX_LENGTH; at++) {
      const { bytes, masks } = needles[at]!;
      const flags = run.flags | (at === chars.length - 1 && isAsciiLetter(chars[at]!) ? ENDS_WORD : 0);
      run = { bytes: [...run.bytes, ...bytes], masks: [...run.masks, ...masks], flags };
      if (run.bytes.length >= MIN_LENGTH) yield run;
    }
  }
}

/** A needle of ASCII is worth more, because it can be looked for before the texts are normalised. */
function worthOf(needle: Needle): number {
  return needle.bytes.length + (needle.bytes.length >= AMPLE_LENGTH && isAscii(needle) ? MAX_LENGTH : 0);
}

function bestNeedle(words: readonly string[], foldsAccents: boolean): Needle | undefined {
  let best: Needle | undefined;
  for (const word of words) {
    for (const needle of needlesIn(word, foldsAccents)) if (!best || worthOf(needle) > worthOf(best)) best = needle;
  }
  return best;
}

function keep(kernel: Kernel, data: Uint8Array | Uint32Array): number {
  const pointer = kernel.allocate(data.byteLength);
  kernel.bytes.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), pointer);
  return pointer;
}

function encoded(needles: readonly Needle[]): Buffer {
  const block = Buffer.alloc(needles.length * NEEDLE_BYTES);
  needles.forEach(({ bytes, masks, flags }, index) => {
    const at = index * NEEDLE_BYTES;
    block.set(bytes, at);
    block.set(masks, at + MAX_LENGTH);
    block.writeUInt32LE(flags, block.writeUInt32LE(bytes.length, at + 2 * MAX_LENGTH));
  });
  return block;
}

/** Gives the rows of a batch that may hold a term. */
export type Sieve = (batch: Batch) => number[];

/** Takes the words of each term. Returns undefined if some term has no needle, so that any post may hold it. */
export function sieveFor(kernel: Kernel, terms: readonly string[][], foldsAccents: boolean): Sieve | undefined {
  if (terms.length > MAX_TERMS) return undefined;
  const needles = terms.flatMap((words) => bestNeedle(words, foldsAccents) ?? []);
  if (needles.length < terms.length) return undefined;
  // Decoding entities only makes punctuation, which is in no needle.
  const readsRawText = needles.every(isAscii);
  if (readsRawText) needles.push(UNIT_SIGNS);
  const set = kernel.exports.createNeedleSet(keep(kernel, encoded(needles)), needles.length);
  const table = foldsAccents ? keep(kernel, bareLetterTable()) : 0;
  return (batch) => {
    const { size } = batch;
    let texts = batch.spans(readsRawText ? RAW_TEXT : 'text');
    if (foldsAccents) {
      const [bare, room] = [kernel.scratch(size * SPAN_BYTES), kernel.scratch(totalLength(kernel, texts, size) * 2)];
      kernel.exports.replaceCharacters(texts, size, table, TABLE_SIZE, bare, room);
      texts = bare;
    }
    const rows = kernel.scratch(size * 4);
    return Array.from(kernel.u32s(rows, kernel.exports.listTextsWithNeedle(set, texts, size, rows)));
  };
}

/** The posts at some rows. Only their texts are normalised, and not those of the whole batch. */
export function withOwnTexts(batch: Batch, rows: readonly number[]): Batch {
  const selected = batch.select(rows);
  let spans: number | undefined;
  return selected.withColumn('text', {
    type: 'text',
    get spans() {
      spans ??= normalizeTexts(batch.kernel, selected.spans(RAW_TEXT), rows.length);
      return spans;
    },
  });
}
