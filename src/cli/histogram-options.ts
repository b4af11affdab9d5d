import { Option } from 'commander';
import type { HistogramOptions } from '../analyses/histogram.ts';
import type { StopWordOptions } from '../analyses/parts/token-kinds.ts';
import { shownPath } from '../common/address.ts';
import { readError } from '../common/errors.ts';
import type { MergingOptions } from '../text/merged-forms.ts';
import { byOption } from './group-option.ts';
import { readListFile } from './list-files.ts';
import { commaList, wholeNumber } from './options.ts';

export const HISTOGRAM_DETAILS =
  'Columns: token, count. With --by, the column group comes first, or date and group if there is both a period and a column. Counts are exact. Memory use grows with the number of distinct tokens, and spills to disk at --memory-limit.';

export const rowsOption = (usual = '20'): Option =>
  new Option('-k <rows>', `the number of rows to show, or 0 for all (default: ${usual})`).argParser(wholeNumber);

export const histogramOptions = (): Option[] => [
  rowsOption(),
  byOption('rank separately for'),
  new Option('--count-posts', 'count posts: a token that is repeated in a post counts once'),
  new Option('--weight <column>', 'weight each use by a numeric column of its post, such as likes'),
];

export function histogramOptionsOf({ k, by, countPosts, weight }: HistogramOptions): HistogramOptions {
  return { k, by, countPosts, weight };
}

export const trackingOption = (): Option =>
  new Option('--strip-tracking', 'count each link without its tracking parameters, such as utm_source and fbclid');

/** The flags that merge words also apply to the selection, so they are left out for tokens that they cannot merge. */
export function mergingOptionsOf(tokens: string, { foldAccents, stem }: MergingOptions): MergingOptions {
  if (tokens === 'words') return { foldAccents, stem };
  return tokens.includes('hashtag') ? { foldAccents } : {};
}

export interface StopWordFlags extends MergingOptions {
  readonly language?: string[];
  readonly stopwords?: string;
}

export const stopWordOptions = (): Option[] => [
  new Option('--language <names>', 'drop the stop words of these languages, such as es,en').argParser(commaList),
  new Option('--stopwords <file>', 'drop the words listed in this UTF-8 file, one per line'),
];

function readWords(path: string): string[] {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(readListFile(path)).split(/[\s,;]+/);
  } catch (error) {
    throw readError(shownPath(path), error);
  }
}

export function stopWordOptionsOf({ language, stopwords }: StopWordFlags): StopWordOptions {
  return { language, stopwords: stopwords === undefined ? undefined : readWords(stopwords) };
}
