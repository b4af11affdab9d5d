import { type Command, Option } from 'commander';
import { PERIODS, type Period } from '../../time/periods.ts';
import { tableCommand } from '../table-command.ts';

export const timeline = (): Command =>
  tableCommand<{ by: Period }>({
    name: 'timeline',
    summary: 'count the posts of each period',
    details: 'Columns: date, count. Empty periods count 0, and weeks start on Monday.',
    examples: ['posts.csv', 'posts.csv --by hour --tz America/Mexico_City'],
    options: [new Option('--by <period>', 'the period').choices(PERIODS).default('day')],
    query: (posts, { by }) => posts.groupByDate({ by }),
  });
