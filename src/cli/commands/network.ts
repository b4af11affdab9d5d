import { type Command, Option } from 'commander';
import { wholeNumber } from '../options.ts';
import { tableCommand } from '../table-command.ts';

export const network = (): Command =>
  tableCommand<{ of: 'hashtags' | 'mentions'; minWeight?: number }>({
    name: 'network',
    summary: 'list the pairs of tokens that share posts',
    details: 'Columns: source, target, weight (the number of posts). Memory grows with the edges, up to the limit.',
    examples: ['posts.csv --min-weight 5', 'posts.csv --of mentions -o edges.csv'],
    options: [
      new Option('--of <tokens>', 'what the nodes are').choices(['hashtags', 'mentions']).default('hashtags'),
      new Option('--min-weight <n>', 'drop lighter edges').argParser(wholeNumber),
    ],
    query: (posts, { of, minWeight }) => posts[of === 'hashtags' ? 'hashtagCoonet' : 'mentionCoonet']({ minWeight }),
  });
