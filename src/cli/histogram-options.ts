import { readFileSync } from 'node:fs';
import { Option } from 'commander';
import type { HistogramOptions } from '../analyses/histogram.ts';
import type { StopWordOptions } from '../analyses/ngrams.ts';
import { readError } from '../common/errors.ts';
import { commaList, wholeNumber } from './options.ts';

export const HISTOGRAM_DETAILS =
  'Columns: token, count. Counts are exact; memory grows with the distinct tokens, up to the limit.';

export interface HistogramFlags {
  readonly k?: number;
}

export const histogramOptions = (): Option[] => [
  new Option('-k <rows>', 'how many rows; 0 is all (default: 20)').argParser(wholeNumber),
];

export function histogramOptionsOf({ k }: HistogramFlags): HistogramOptions {
  return { k };
}

export interface StopWordFlags {
  readonly language?: string[];
  readonly stopwords?: string;
}

export const stopWordOptions = (): Option[] => [
  new Option('--language <names>', 'drop the stop words of these languages, such as es,en').argParser(commaList),
  new Option('--stopwords <file>', 'drop the words in this UTF-8 file, one on each line'),
];

function readWords(path: string): string[] {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(readFileSync(path)).split(/[\s,;]+/);
  } catch (error) {
    throw readError(path, error);
  }
}

export function stopWordOptionsOf({ language, stopwords }: StopWordFlags): StopWordOptions {
  return { language, stopwords: stopwords === undefined ? undefined : readWords(stopwords) };
}
