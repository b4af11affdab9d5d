import { type Command, Option } from 'commander';
import type { CopiesOptions } from '../../analyses/copies.ts';
import { decimalNumber, wholeNumber } from '../options.ts';
import { tableCommand } from '../table-command.ts';

interface CopiesFlags extends CopiesOptions {
  readonly pairs?: boolean;
  readonly evidence?: boolean;
  readonly group?: number;
  readonly onlyRetweets?: boolean;
}

export const copies = (): Command =>
  tableCommand<CopiesFlags>({
    name: 'copies',
    summary: 'group the posts that have nearly the same words',
    details:
      'The words of hashtags count, and links and mentions do not. Columns: group, posts, accounts, first, last, firstAuthor, text. Every similar pair is found. The files are read twice, and the search spills to disk at --memory-limit.',
    examples: ['posts.csv -k 20', 'posts.csv --evidence --group 1', 'posts.csv --similarity 0.9 --pairs -o pairs.csv'],
    options: [
      new Option(
        '--similarity <index>',
        "the minimum Jaccard index of two posts' sets of words (default: 0.8)",
      ).argParser(decimalNumber),
      new Option('--min-words <n>', 'leave out the posts with fewer distinct words than this (default: 5)').argParser(
        wholeNumber,
      ),
      new Option('--include-retweets', 'compare retweets too').conflicts('retweets'),
      new Option('-k <rows>', 'list only the k largest groups (default: all)').argParser(wholeNumber),
      new Option(
        '--pairs',
        'list the similar pairs instead, with the columns source, target (post ids) and similarity',
      ).conflicts(['k', 'evidence', 'group']),
      new Option(
        '--evidence',
        'list the posts of the groups instead, with the columns group, date, author, id and text',
      ),
      new Option('--group <number>', 'list only the evidence of this group').argParser(wholeNumber),
    ],
    query(posts, { similarity, minWords, includeRetweets, onlyRetweets, k, pairs, evidence, group }) {
      const query = posts.copies({ similarity, minWords, includeRetweets: includeRetweets ?? onlyRetweets, k });
      if (evidence || group !== undefined) return query.evidence({ group });
      return pairs ? query.pairs() : query;
    },
  });
