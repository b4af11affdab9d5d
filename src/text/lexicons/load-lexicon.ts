// Turns a method and its file into a scorer. This runs on the client, and the entries are sent to the workers in the
// plan.
import { workerAsset } from '../../common/assets.ts';
import { WhistlerError } from '../../common/errors.ts';
import { invalidOption } from '../../common/options.ts';
import type { Warning } from '../../common/warnings.ts';
import { quoted } from '../../common/wording.ts';
import { elisionsOf } from '../elisions.ts';
import { languageCode } from '../scoring/language-codes.ts';
import { EMOTION_COLUMNS, EMOTION_LANGUAGES } from '../scoring/model-scorer.ts';
import type { LexiconSpec } from './lexicon-scorer.ts';
import { badLexicon } from './lexicon-table.ts';
import type { Entry } from './phrase-tree.ts';
import { type LexiconFile, type ListedEntry, readLexicon } from './read-lexicon.ts';

export const LEXICON_METHODS = ['afinn', 'nrc', 'bing', 'syuzhet', 'dictionary'] as const;
type Method = (typeof LEXICON_METHODS)[number];

export interface LexiconRequest {
  readonly method: Method;
  readonly path?: string;
  readonly language?: string;
  readonly likeSyuzhet: boolean;
}

function missingFile(method: Method): WhistlerError {
  const give = 'Give its path with --lexicon, or lexicon in the library.';
  if (method === 'dictionary') {
    return new WhistlerError(
      'INVALID_OPTION',
      `The method dictionary needs a file of word,category[,weight] rows. ${give}`,
    );
  }
  const lexicon = `syuzhet::get_sentiment_dictionary("${method}")`;
  // One word of Bing is stored in Latin-1, and R would write a broken line for it.
  const table = method === 'bing' ? `transform(${lexicon}, word = iconv(word, "latin1", "UTF-8"))` : lexicon;
  const fromR = `in R, run write.csv(${table}, "${method}.csv", fileEncoding = "UTF-8")`;
  const fromNrc =
    method === 'nrc' ? 'download it from https://saifmohammad.com/WebPages/NRC-Emotion-Lexicon.htm or, ' : '';
  const message = `The terms of the ${method} lexicon do not let us ship it. To get the file, ${fromNrc}${fromR}. ${give}`;
  return new WhistlerError('INVALID_OPTION', message);
}

/** A language without a known code is accepted only if the lexicon's file names it. */
function checkLanguage(language: string | undefined, named: readonly string[] | undefined): string | undefined {
  if (language === undefined) return undefined;
  const code = /[,;+]/.test(language) ? undefined : languageCode(language);
  if (named && !named.includes(code!))
    throw invalidOption('language', `one that the lexicon has (${named.join(', ')})`, language);
  if (
    named ||
    (code && /^[a-z]{2,3}$/.test(code) && new Intl.DisplayNames('en', { type: 'language' }).of(code) !== code)
  )
    return code;
  throw invalidOption('language', 'a language such as es or english', language);
}

function checkEntry(
  path: string,
  { line, term, category }: ListedEntry,
  request: LexiconRequest,
  columns: readonly string[],
): void {
  const { method, likeSyuzhet } = request;
  if (!columns.includes(category)) {
    throw badLexicon(
      path,
      line,
      `${method} has no category ${quoted(category)}. For categories of your own, use the method dictionary.`,
    );
  }
  if (method !== 'dictionary' || likeSyuzhet) return;
  if (/(?<![\p{L}\p{M}\p{N}])\*|\*\S/u.test(term))
    throw badLexicon(path, line, `in ${quoted(term)}, a * can only end a word.`);
  if (/(?:^|\s)@\w|https?:\/|www\.|^[-\s]*$/i.test(term)) {
    throw badLexicon(path, line, `${quoted(term)} could never match: mentions, links and hyphens are not scored.`);
  }
}

function columnsOf(method: Method, entries: readonly ListedEntry[]): readonly string[] {
  if (method === 'dictionary') return [...new Set(entries.map(({ category }) => category))];
  return method === 'nrc' ? EMOTION_COLUMNS : ['negative', 'positive'];
}

/**
 * Chooses which of the file's lists to use. It also returns their languages if each post's language decides its list.
 */
function chooseLists(
  file: LexiconFile,
  request: LexiconRequest,
): { lists: ListedEntry[][]; languages?: readonly string[] } {
  const { method, likeSyuzhet } = request;
  const named = file.languages;
  // In syuzhet, only NRC depends on the language, and that is English unless it is given.
  const wanted =
    likeSyuzhet && named
      ? ((method === 'nrc' || method === 'dictionary') && request.language) || 'en'
      : request.language;
  const language = checkLanguage(wanted, named);
  if (language !== undefined || likeSyuzhet || (!named && method === 'dictionary'))
    return { lists: [file.entries(language)] };
  // All of NRC's hundred translations would be too much to send with each task.
  const usual = EMOTION_LANGUAGES.filter((one) => named?.includes(one));
  const languages = method !== 'dictionary' && usual.length > 0 ? usual : (named ?? ['en']);
  return { lists: languages.map((one) => file.entries(one)), languages };
}

export function loadLexicon(request: LexiconRequest): { scorer: LexiconSpec; warnings: Warning[] } {
  const { method, language, likeSyuzhet } = request;
  const path = request.path ?? (method === 'afinn' ? workerAsset('models/afinn.csv') : undefined);
  if (path === undefined) throw missingFile(method);
  const file = readLexicon(path);
  const { lists, languages } = chooseLists(file, request);
  const entries = lists.flat();
  if (entries.length === 0) throw badLexicon(path, undefined, 'the file has no entries.');
  const columns = columnsOf(method, entries);
  for (const entry of entries) checkEntry(path, entry, request, columns);
  if (method === 'nrc' && entries.every(({ category }) => category === 'negative' || category === 'positive')) {
    throw badLexicon(path, undefined, 'the file has no emotions, so it is not NRC. Choose the method that it is for.');
  }

  const warnings: Warning[] = [];
  if (!file.languages && method !== 'dictionary' && language !== undefined && languageCode(language) !== 'en') {
    const message = `${path} names no language, and ${method} is published in English. Its words were counted as they are, not translated to ${language}.`;
    warnings.push({ code: 'LEXICON_LANGUAGE', message, file: path });
  }
  const hasWildcards = method === 'dictionary';
  // A weight of 0 in a dictionary can exempt a word from a wildcard. In NRC it only says that there is no entry.
  const compact = (list: readonly ListedEntry[]): Entry[] =>
    list.flatMap(({ term, category, weight }) =>
      weight === 0 && !hasWildcards ? [] : [[term, columns.indexOf(category), weight]],
    );
  const dropsHyphens = likeSyuzhet && method === 'syuzhet';
  // Each list of a published lexicon is in one language, while a user's dictionary may be in any.
  const hasElisions = (list: number): boolean =>
    method === 'dictionary' || elisionsOf([languageCode(languages?.[list] ?? language ?? '') ?? '']).length > 0;
  const skipsElisions = lists.map((_, list) => hasElisions(list) && !likeSyuzhet);
  const matching = { hasWildcards, likeSyuzhet, dropsHyphens, skipsElisions };
  return { scorer: { kind: 'lexicon', columns, lists: lists.map(compact), languages, ...matching }, warnings };
}
