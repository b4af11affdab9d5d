import { type Command, Option } from 'commander';
import type { ConcordanceOptions } from '../../analyses/concordance.ts';
import { CONCORDANCE_COLUMNS } from '../../operators/sinks/concordance.ts';
import { rowsOption } from '../histogram-options.ts';
import { wholeNumber } from '../options.ts';
import { lastSearchOf, type SelectionFlags } from '../selection-options.ts';
import { tableCommand } from '../table-command.ts';

export const concordance = (): Command =>
  tableCommand<Pick<ConcordanceOptions, 'context' | 'sort' | 'reverse' | 'k'> & SelectionFlags>({
    name: 'concordance',
    summary: 'show each use of a word, hashtag, mention or pattern in its context',
    details:
      'Columns: date, author, left, match, right. There is a row for each match of --with-word, --with-hashtag, --with-mention and --matching in the selected posts. If --and names one of these, only the last such condition gives rows. Rows spill to disk at --memory-limit.',
    examples: [
      'posts.csv --with-word agua -k 30',
      "posts.csv --with-word 'inflaci*' --no-retweets --sort right",
      'posts.csv --with-hashtag agua --sample 100 --context 20 -o lines.xlsx',
    ],
    options: [
      rowsOption('all'),
      new Option('--context <words>', 'the number of words on each side of a match (default: 10)').argParser(
        wholeNumber,
      ),
      new Option(
        '--sort <column>',
        'sort alphabetically, a context by its nearest word first, or put the latest date first (default: the order of the files)',
      ).choices(CONCORDANCE_COLUMNS),
      new Option('--reverse', 'sort in the opposite order'),
    ],
    query(posts, flags) {
      const { context, sort, reverse, k } = flags;
      return posts.concordance({ ...lastSearchOf(flags), context, sort, reverse, k });
    },
  });
