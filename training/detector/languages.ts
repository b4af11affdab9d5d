// The languages that the detector is taught, and the columns of its model.
import { UNDETERMINED } from '../../src/text/scoring/language-codes.ts';
import { DETECTED_LANGUAGES } from '../../src/text/scoring/languages.ts';

/** Its words are counted apart from those in Devanagari, and both are detected as `hi`. */
export const ROMANISED_HINDI = 'hi-Latn';

/** These are not detected, and serve as examples of `und`. */
const OTHER_LANGUAGES =
  'fa ur ps ug mr ne da nb fi hu cs sk sl sh lt lv is vi sw cy sq et so ha af az ru uk bg he bn ta ja zh ko th el'.split(
    ' ',
  );

export const TAUGHT_LANGUAGES = [...DETECTED_LANGUAGES, ROMANISED_HINDI, ...OTHER_LANGUAGES];

export const COLUMNS = [...DETECTED_LANGUAGES, UNDETERMINED];

export const isOther = (code: string): boolean => OTHER_LANGUAGES.includes(code);

export function detectedAs(code: string): string {
  if (code === ROMANISED_HINDI) return 'hi';
  return isOther(code) ? UNDETERMINED : code;
}
