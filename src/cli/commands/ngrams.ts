import { type Command, Option } from 'commander';
import type { HistogramOptions } from '../../analyses/histogram.ts';
import { WhistlerError } from '../../common/errors.ts';
import {
  HISTOGRAM_DETAILS,
  histogramOptions,
  histogramOptionsOf,
  type StopWordFlags,
  stopWordOptions,
  stopWordOptionsOf,
} from '../histogram-options.ts';
import { wholeNumber } from '../options.ts';
import { tableCommand } from '../table-command.ts';

interface NgramFlags extends HistogramOptions, StopWordFlags {
  readonly n?: number;
  readonly collocations?: boolean;
  readonly minCount?: number;
  readonly unit: 'word' | 'char';
}

export const ngrams = (): Command =>
  tableCommand<NgramFlags>({
    name: 'ngrams',
    summary: 'rank the words, or runs of words or characters',
    details: HISTOGRAM_DETAILS,
    examples: [
      'posts.csv -n 2 --language es,en',
      'posts.csv -n 3 --unit char',
      'posts.csv --collocations --language es',
    ],
    options: [
      new Option('-n <length>', 'how many in a run (default: 1)').argParser(wholeNumber),
      new Option('--unit <unit>', 'what a run is made of').choices(['word', 'char']).default('word'),
      new Option(
        '--collocations',
        'rank bigrams by how much more often than chance they come; adds the columns logLikelihood and pmi',
      ).conflicts(['by', 'countPosts', 'weight', 'unit']),
      new Option('--min-count <n>', 'with --collocations, pass over rarer bigrams (default: 2)').argParser(wholeNumber),
      ...stopWordOptions(),
      ...histogramOptions(),
    ],
    query(posts, flags) {
      const { n, unit, k, minCount, collocations } = flags;
      if (collocations ? (n ?? 2) !== 2 : minCount !== undefined) {
        throw new WhistlerError('INVALID_OPTION', '--min-count goes with --collocations, which ranks bigrams (-n 2).');
      }
      if (collocations) return posts.collocations({ k, minCount, ...stopWordOptionsOf(flags) });
      return posts.ngramHistogram({ n, unit, ...stopWordOptionsOf(flags), ...histogramOptionsOf(flags) });
    },
  });
