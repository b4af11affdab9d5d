import { type Command, Option } from 'commander';
import {
  HISTOGRAM_DETAILS,
  type HistogramFlags,
  histogramOptions,
  histogramOptionsOf,
  type StopWordFlags,
  stopWordOptions,
  stopWordOptionsOf,
} from '../histogram-options.ts';
import { wholeNumber } from '../options.ts';
import { tableCommand } from '../table-command.ts';

interface NgramFlags extends HistogramFlags, StopWordFlags {
  readonly n: number;
  readonly unit: 'word' | 'char';
}

export const ngrams = (): Command =>
  tableCommand<NgramFlags>({
    name: 'ngrams',
    summary: 'rank the words, or runs of words or characters',
    details: HISTOGRAM_DETAILS,
    examples: ['posts.csv -n 2 --language es,en', 'posts.csv -n 3 --unit char'],
    options: [
      new Option('-n <length>', 'how many in a run').argParser(wholeNumber).default(1),
      new Option('--unit <unit>', 'what a run is made of').choices(['word', 'char']).default('word'),
      ...stopWordOptions(),
      ...histogramOptions(),
    ],
    query: (posts, flags) =>
      posts.ngramHistogram({ n: flags.n, unit: flags.unit, ...stopWordOptionsOf(flags), ...histogramOptionsOf(flags) }),
  });
