// Posts of an unknown platform are read by X's rules. These warnings say when a file's first posts do not fit them.
import { PLATFORMS } from '../../batch/platform.ts';
import type { Warning } from '../../common/warnings.ts';
import { quoted } from '../../common/wording.ts';

interface Misreading {
  readonly code: string;
  readonly token: string;
  /** Matches a text that has such a token at all. */
  readonly any: RegExp;
  /** Matches a token that X's rule would misread. */
  readonly misread: RegExp;
  readonly outcome: string;
}

const MISREADINGS: readonly Misreading[] = [
  {
    code: 'CUT_HANDLES',
    token: 'mention',
    any: /(?<![\w/])@\w/,
    // A capital after a dot starts a sentence instead.
    misread: /(?<![\w/@])@(?:@\w|\w{21}|\w+(?:[.-][a-z\d_]|@\w))(?:[\w.@-]*\w)?/,
    outcome: 'cut or drop a handle',
  },
  {
    code: 'DROPPED_HASHTAGS',
    token: 'hashtag',
    any: /(?<!&)#[^\s\d]/,
    misread:
      /(?:#[^\s#!-/:-@]{1,40}|[A-Za-z]{2,20})#(?=[A-Za-z\u00c0-\u1fff\u3040-\ud7ff])[^\s#!-/:-@]{1,20}|#[\u3040-\ud7ff][^\s#]{0,40}#/,
    outcome: 'drop a hashtag that touches a word or another #',
  },
];

/** People on X make such slips too, so a few in a large sample show nothing. */
function areMany(misread: number, checked: number): boolean {
  return (misread >= 3 && misread >= 0.05 * checked) || (misread === 2 && checked <= 5);
}

/** No file marks where the handle ends. Two layouts find the end from a thread's authors, but a thread may lack some. */
export function gluedHandleWarnings(file: string, texts: readonly string[]): Warning[] {
  if (!texts.some((text) => /^\W?@@\S/u.test(text))) return [];
  const message = `${file}: YouTube often writes a reply's first word directly after the handle that it answers, as in "@@anaNo way", so some mentions may end in such a word.`;
  return [{ code: 'GLUED_HANDLES', message, file }];
}

export function ruleWarnings(file: string, texts: readonly string[]): Warning[] {
  return MISREADINGS.flatMap(({ code, token, any, misread, outcome }) => {
    const checked = texts.filter((text) => any.test(text)).map((text) => text.replace(/https?:\/\/\S+/g, ' '));
    const examples = checked.flatMap((text) => misread.exec(text)?.[0] ?? []);
    if (!areMany(examples.length, checked.length)) return [];
    const percent = Math.round((100 * examples.length) / checked.length);
    const message = `${file}: nothing shows its platform, so X's rules are used. They ${outcome} in about ${percent}% of the first posts with a ${token}, such as ${quoted(examples[0])}. Name the platform with --platform (${PLATFORMS.join(', ')}).`;
    return { code, message, file };
  });
}
