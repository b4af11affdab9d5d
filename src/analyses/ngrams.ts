import { checkChoice, checkInteger, checkKeys, checkStrings } from '../common/options.ts';
import type { DatasetPlan, TableComputation } from '../engine/plan.ts';
import { stopWordsFor } from '../text/stop-words.ts';
import { HISTOGRAM_OPTIONS, type HistogramOptions, histogram, type TokenCount } from './histogram.ts';

export interface StopWordOptions {
  /** Drops the stop words of one language or several, such as `es` or `spanish`. */
  readonly language?: string | readonly string[];
  /** Drops these words too. */
  readonly stopwords?: readonly string[];
}

export interface NgramOptions extends HistogramOptions, StopWordOptions {
  /** From 1, the default, to 16. */
  readonly n?: number;
  readonly unit?: 'word' | 'char';
}

const MAX_N = 16;

export function checkStopWords({ language = [], stopwords = [] }: StopWordOptions): string[] {
  return stopWordsFor(checkStrings('language', language), checkStrings('stopwords', stopwords));
}

export function ngrams(dataset: DatasetPlan, options: NgramOptions): TableComputation<TokenCount> {
  checkKeys('ngramHistogram', options, ['n', 'unit', 'language', 'stopwords', ...HISTOGRAM_OPTIONS]);
  const { n = 1, unit = 'word', language, stopwords, ...rest } = options;
  const counted = {
    name: 'ngrams',
    extractor: { kind: 'words', unit: checkChoice('unit', unit, ['word', 'char']), stopWords: checkStopWords(options) },
    width: checkInteger('n', n, 1, MAX_N),
    separator: unit === 'word' ? ' ' : '',
  } as const;
  return histogram(dataset, counted, rest);
}
