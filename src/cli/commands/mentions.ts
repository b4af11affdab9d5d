import type { Command } from 'commander';
import { HISTOGRAM_DETAILS, type HistogramFlags, histogramOptions, histogramOptionsOf } from '../histogram-options.ts';
import { tableCommand } from '../table-command.ts';

export const mentions = (): Command =>
  tableCommand<HistogramFlags>({
    name: 'mentions',
    summary: 'rank the mentions',
    details: HISTOGRAM_DETAILS,
    examples: ['posts.csv -k 10', 'posts.csv -k 0 -o mentions.csv'],
    options: histogramOptions(),
    query: (posts, flags) => posts.mentionHistogram(histogramOptionsOf(flags)),
  });
