import { type Command, Option } from 'commander';
import type { CoordinationOptions } from '../../analyses/coordination/coordination.ts';
import { SHARED_THINGS } from '../../analyses/coordination/shares.ts';
import type { CoordinationQuery } from '../../api/coordination-query.ts';
import type { TweetDataset } from '../../api/dataset.ts';
import { type GraphFlags, graphOptions, networkCommand } from '../network-command.ts';
import { decimalNumber, wholeNumber } from '../options.ts';

interface CoordinationFlags extends CoordinationOptions, GraphFlags {
  readonly groups?: boolean;
  readonly evidence?: boolean;
  readonly group?: number;
}

function network(posts: TweetDataset, flags: CoordinationFlags): CoordinationQuery {
  const { same, within, significant, maxShares, similarity, minWeight, topNodes, largestComponent } = flags;
  return posts.coordination({
    same,
    within,
    significant,
    maxShares,
    similarity,
    minWeight,
    topNodes,
    largestComponent,
  });
}

export const coordination = (): Command =>
  networkCommand<CoordinationFlags>({
    name: 'coordination',
    summary: 'link the accounts that share the same thing at nearly the same time',
    details:
      'Columns: source, target, weight (pairs of posts), sourcePosts, targetPosts, objects (distinct things shared), expected, pValue, occasions (separate times at which the two matched; expected and pValue are about these). An edge is a lead and not proof: fans and newsrooms also act in step. The search spills to disk at --memory-limit. For --groups, --evidence, --nodes, GEXF and GraphML, the pruned network must fit in memory.',
    examples: [
      'posts.csv --same retweet --within 60 --significant --groups',
      'posts.csv --same link --significant --evidence --group 1',
      'posts.csv --same similar-text --within 300 -o copied.gexf',
    ],
    options: [
      new Option(
        '--same <what>',
        `what two posts must share: ${SHARED_THINGS.join(', ')}, or the name of a column`,
      ).makeOptionMandatory(),
      new Option('--within <seconds>', 'how far apart the two posts may be, at most (default: 60)').argParser(
        decimalNumber,
      ),
      new Option(
        '--significant',
        'keep only the edges that chance does not explain, corrected for the number of pairs',
      ),
      new Option('--max-shares <n>', 'leave out the objects that more than n posts share').argParser(wholeNumber),
      new Option(
        '--similarity <index>',
        'with similar-text, the minimum Jaccard index of the words (default: 0.8)',
      ).argParser(decimalNumber),
      new Option(
        '--groups',
        'list the connected groups instead, with the columns group, size, edges, posts, first, last, accounts and topObjects',
      ).conflicts(['nodes', 'evidence', 'group']),
      new Option(
        '--evidence',
        'list the posts behind the edges instead, with the columns group, object, date, author, id and text',
      ).conflicts('nodes'),
      new Option('--group <number>', 'list only the evidence of this group').argParser(wholeNumber).conflicts('nodes'),
      ...graphOptions({
        topNodes: "keep only the n accounts whose edges' weights have the highest sums",
        minWeight: 'keep only the edges with at least this weight (default: 2)',
      }),
    ],
    tableFlags: ['nodes', 'groups', 'evidence', 'group'],
    network,
    query(posts, flags) {
      const query = network(posts, flags);
      if (flags.groups) return query.groups();
      if (flags.evidence || flags.group !== undefined) return query.evidence({ group: flags.group });
      return flags.nodes ? query.nodes({ seed: flags.seed }) : query;
    },
  });
