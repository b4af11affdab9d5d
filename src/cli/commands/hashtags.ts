import type { Command } from 'commander';
import { HISTOGRAM_DETAILS, type HistogramFlags, histogramOptions, histogramOptionsOf } from '../histogram-options.ts';
import { tableCommand } from '../table-command.ts';

export const hashtags = (): Command =>
  tableCommand<HistogramFlags>({
    name: 'hashtags',
    summary: 'rank the hashtags',
    details: HISTOGRAM_DETAILS,
    examples: ['posts.csv -k 10', 'posts.csv -k 0 -o hashtags.csv'],
    options: histogramOptions(),
    query: (posts, flags) => posts.hashtagHistogram(histogramOptionsOf(flags)),
  });
