// A word in a script that no detected language uses speaks for `und`, whether or not its own language was taught.
import { UNDETERMINED } from '../../src/text/scoring/language-codes.ts';
import { featuresOf, kindOf } from '../features.ts';
import { COLUMNS } from './languages.ts';
import { type Evidence, spellingKeysOf, summedEvidence } from './spelling-model.ts';

/** About as much as the most telling word of a detected language. */
const LOG_ODDS = 8;
/** Unicode has no letters beyond its first four planes. */
const CODE_POINTS = 0x40000;
const OTHER_LETTER = /^(?![\p{sc=Latin}\p{sc=Arabic}\p{sc=Devanagari}\p{sc=Common}])\p{L}$/u;

/** Alone, each of these is more often part of a face, such as ಠ_ಠ, than a word. */
const LETTERS_OF_FACES = [...'ಠಥツシノヽヾωεσдლღงっづ益皿ㅂㅅㅁ'];

/** Cancels the evidence of each such letter's spelling. */
export function faceEvidence(spelling: Evidence): Evidence {
  return new Map(
    featuresOf('languages', LETTERS_OF_FACES).map(({ keys }) => [
      keys[0]!,
      Float32Array.from(summedEvidence(keys.subarray(1), spelling), (weight) => -weight),
    ]),
  );
}

export function scriptEvidence(): Evidence {
  const letters = Array.from({ length: CODE_POINTS }, (_, code) => String.fromCodePoint(code));
  const keys = spellingKeysOf(letters.filter((letter) => OTHER_LETTER.test(letter))).flatMap((own) => [...own]);
  const row = Float32Array.from(COLUMNS, (code) => (code === UNDETERMINED ? LOG_ODDS : 0));
  return new Map(keys.filter((key) => kindOf(key) === 'script').map((key) => [key, row]));
}
