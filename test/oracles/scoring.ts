// What the scoring kernels must compute, in plain TypeScript, for a text without links and mentions.
import { lengthFactor } from '../../src/text/scoring/model-file.ts';

const PART = String.raw`(?:(?![\p{Variation_Selector}\u20e3])[\p{L}\p{Nd}\p{M}])`;
const TOKEN = new RegExp(
  [
    String.raw`(?<word>#?[\p{L}\p{Nd}]${PART}*(?:['’][\p{L}\p{Nd}]${PART}*)*)`,
    `(?:[:;=]['-]?[()dpDP/]|</?3)(?![a-zA-Z0-9])`,
    String.raw`\p{RI}\p{RI}`,
    String.raw`[^\0- \s\-\u200b-\u200f\ufe00-\ufe0f\p{Emoji_Modifier}]`,
  ].join('|'),
  'gu',
);
const UNSPACED = /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
const segmenter = new Intl.Segmenter('en', { granularity: 'word' });

export function tokens(text) {
  return [...text.matchAll(TOKEN)].flatMap(({ 0: token, groups }) => {
    if (!groups.word) return token.replace(/[DP]/, (mouth) => mouth.toLowerCase());
    const word = token.replaceAll('’', "'").toLowerCase();
    return UNSPACED.test(word) ? [...segmenter.segment(word)].map(({ segment }) => segment) : word;
  });
}

export const asciiWords = (text) =>
  text
    .replaceAll('İ', 'i')
    .toLowerCase()
    .match(/[a-z']+/g) ?? [];

const ENGLISH_NEGATOR =
  /^(no|not|never|nor|neither|without|nothing|nobody|hardly|cannot|(ca|do|does|did|is|are|was|were|wo|would|could|should|has|have|ai)nt)$/;
const SPANISH_NEGATOR = /^(ni|nunca|jamas|tampoco|sin|nada|nadie|ningun[ao]?)$/;
const NEGATORS = {
  en: [ENGLISH_NEGATOR],
  es: [ENGLISH_NEGATOR, SPANISH_NEGATOR],
  pt: [/^(nao|n|nem|nunca|jamais|sem|nada|ninguem|nenhuma?)$/],
  de: [/^(nichts?|nix|nie|niemals|niemand|ohne|kein(e[nmr]?)?)$/],
  ar: [/^(ليس|ليست|مش|مو)$/],
};
const SHARED_CONJUNCTION = /^(but|and|because|though|pero|sino|y|porque|aunque)$/;
const CONJUNCTIONS = {
  en: SHARED_CONJUNCTION,
  es: SHARED_CONJUNCTION,
  pt: /^(mas|porem|porque|pq|embora)$/,
  de: /^(aber|und|sondern|weil|denn)$/,
  ar: /^(لكن|ولكن|بس|بل)$/,
};
const MUTE_SIGN = /^[.,;:"'()[\]{}|/\\_#@&+=<>~`…“”‘’«»¡¿–—·•]$/;
const [WORD, PREFIX, NEGATED_WORD, NEGATED_PREFIX, GRAM, PAIR, SCRIPT] = Array(7).keys();

function spelling(token, keepsAccents) {
  let letters = token.replace(/[\u064b-\u0652#'\u0640]/g, '');
  if (!keepsAccents) {
    letters = letters.replace(/[à-åè-ïò-öù-üآأإ]/g, (vowel) => vowel.normalize('NFD')[0]);
    letters = letters.replaceAll('ة', 'ه').replaceAll('ى', 'ي');
  }
  // Spelling stops at 40 bytes, perhaps before it has seen that a letter stands three times.
  let spelt = '';
  for (const [run, letter] of letters.matchAll(/(.)\1*/gsu)) {
    if (Buffer.byteLength(spelt) >= 40) break;
    spelt +=
      Buffer.byteLength(spelt + letter) >= 40 ||
      (run.length > letter.length * 2 && Buffer.byteLength(spelt + letter + letter) < 40)
        ? letter
        : run.slice(0, letter.length * 2);
  }
  return Buffer.from(spelt);
}

const hash = (bytes) => bytes.reduce((sum, byte) => Math.imul(sum ^ byte, 0x01000193), 0x811c9dc5 | 0);
const key = (sum, kind) => ((Math.imul(sum ^ (sum >>> 15), 0x9e3779b1) & ~7) | kind) >>> 0;

function roleOf(token) {
  if (/^#./su.test(token)) return 'hashtag';
  if (!/^[\p{L}\p{Nd}]/u.test(token)) return MUTE_SIGN.test(token) ? 'sign' : 'symbol';
  return /\p{L}/u.test(token) && !['', 'rt'].includes(`${spelling(token)}`) ? 'word' : 'number';
}

function featuresOf(token, isNegated, keepsAccents) {
  const bytes = spelling(token, keepsAccents);
  const keys = [key(hash(bytes), isNegated ? NEGATED_WORD : WORD)];
  if (roleOf(token) === 'symbol') return keys;
  for (let size = 4; size <= Math.min(bytes.length, 9); size++) {
    keys.push(key(hash(bytes.subarray(0, size)), isNegated ? NEGATED_PREFIX : PREFIX));
  }
  if (isNegated) return keys;
  const first = `${bytes}`.codePointAt(0);
  if (first >= 0x370) {
    const letters = /^[\u0600-\u06ff\u0900-\u097f]/.test(`${bytes}`) ? [...`\0${bytes}\0`] : [];
    const grams = [2, 3, 4].flatMap((size) =>
      letters.slice(size - 1).map((_, start) => letters.slice(start, start + size).join('')),
    );
    return [...keys, key(first >> 7, SCRIPT), ...grams.map((gram) => key(hash(Buffer.from(gram)), GRAM))];
  }
  const marked = [0, ...bytes, 0];
  for (const size of [3, 4, 5]) {
    for (let start = 0; start + size <= marked.length; start++)
      keys.push(key(hash(marked.slice(start, start + size)), GRAM));
  }
  return keys;
}

function inContext(all, language) {
  const units = [];
  const pairs = [];
  let previous = 0;
  let left = 0;
  for (const token of all) {
    const [role, spelt] = [roleOf(token), `${spelling(token)}`];
    const isMute = role === 'sign' || role === 'number';
    const negates = role === 'word' && NEGATORS[language].some((negator) => negator.test(spelt));
    if (negates || CONJUNCTIONS[language].test(spelt) || (role !== 'word' && role !== 'number')) left = 0;
    const hasUmlaut = language === 'de' && spelling(token, true).length !== spelling(token).length;
    const own = (hash(Buffer.from(spelt)) ^ (hasUmlaut ? 128 : 0)) >>> 0;
    if (!isMute && own !== previous) {
      units.push(featuresOf(token, left > 0, language === 'de'));
      if (previous !== 0 && (left === 0 || left === 3)) {
        pairs.push(key(Math.imul(previous, 0x01000193) + own, PAIR));
      }
    }
    previous = isMute ? 0 : own;
    left = negates ? 3 : Math.max(left - 1, 0);
  }
  return { units, pairs };
}

function forDetection(all) {
  const [words, hashtags] = ['word', 'hashtag'].map((role) => all.filter((token) => roleOf(token) === role));
  return { units: (words.length > 0 ? words : hashtags).map((token) => featuresOf(token, false, true)), pairs: [] };
}

/** Gives a text's logits under a decoded model. */
export function logitsUnder(name, { keys, weights, biases, steps }) {
  const indexes = new Map(Array.from(keys, (one, index) => [one, index]));
  return (text) => {
    const { units, pairs } = name === 'languages' ? forDetection(tokens(text)) : inContext(tokens(text), name);
    const known = [...units.flat(), ...pairs].flatMap((one) => indexes.get(one) ?? []);
    return biases.map((bias, column) => {
      const sum = known.reduce((total, index) => total + weights[column * keys.length + index], 0);
      return bias + steps[column] * sum * lengthFactor(units.length);
    });
  };
}
