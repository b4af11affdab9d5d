import { type Command, Option } from 'commander';
import { ACCOUNT_COLUMNS, type AccountOptions } from '../../analyses/accounts.ts';
import { rowsOption } from '../histogram-options.ts';
import { tableCommand } from '../table-command.ts';

export const accounts = (): Command =>
  tableCommand<AccountOptions>({
    name: 'accounts',
    summary: 'list each author with its activity and the attention it gets',
    details:
      'Columns: author, posts, retweets, replies, first, last, activeDays, likes, reposts, timesMentioned, timesRetweeted. Only the selected posts count, also as mentions and retweets of an account. Memory use grows with the number of accounts, and spills to disk at --memory-limit.',
    examples: ['posts.csv -k 20', 'posts.csv --sort timesRetweeted -k 10', 'posts.csv --sentiment -o accounts.xlsx'],
    options: [
      rowsOption('all'),
      new Option('--sort <column>', 'put the largest or latest first, or authors in alphabetical order')
        .choices(ACCOUNT_COLUMNS)
        .default('posts'),
      new Option('--reverse', 'sort in the opposite order'),
      new Option('--sentiment', "add the column sentiment, the mean score of the account's posts"),
      new Option(
        '--language <name>',
        "with --sentiment, score every post as en, es, pt, de or ar (default: the post's language, which is detected if missing)",
      ),
    ],
    query: (posts, { k, sort, reverse, sentiment, language }) =>
      posts.accounts({ k, sort, reverse, sentiment, language }),
  });
