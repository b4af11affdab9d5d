// What the commands that give a network share: pruning, the table of nodes, and graph files.
import { type Command, Option } from 'commander';
import type { PruningOptions } from '../analyses/networks/network.ts';
import type { TweetDataset } from '../api/dataset.ts';
import type { NetworkQuery } from '../api/network-query.ts';
import { WhistlerError } from '../common/errors.ts';
import { GRAPH_FORMATS, graphFormatOf } from '../writers/graphs/formats.ts';
import { invoke } from './invocation.ts';
import { wholeNumber } from './options.ts';
import { writeContent } from './output.ts';
import { printTable, type TableCommand, type TableFlags, tableCommand } from './table-command.ts';

export interface GraphFlags extends PruningOptions {
  readonly nodes?: boolean;
  readonly seed?: number;
}

interface NetworkCommand<Flags> extends TableCommand<Flags> {
  /** The flags that choose a table other than the edges, and so cannot go with a graph file. */
  readonly tableFlags: readonly (keyof Flags & string)[];
  network(posts: TweetDataset, flags: Flags): NetworkQuery;
}

export const graphOptions = (help: { topNodes: string; minWeight: string }): Option[] => [
  new Option('--top-nodes <n>', help.topNodes).argParser(wholeNumber),
  new Option('--min-weight <n>', help.minWeight).argParser(wholeNumber),
  new Option('--largest-component', 'keep only the largest connected component'),
  new Option(
    '--nodes',
    'list the nodes instead of the edges, with the columns node, frequency, degree, pagerank and community; --seed seeds the community detection',
  ),
];

export function networkCommand<Flags extends GraphFlags>(definition: NetworkCommand<Flags>): Command {
  function write(files: string[], flags: Flags & TableFlags): Promise<void> {
    const format = graphFormatOf(flags.format, flags.output);
    if (!format) return printTable(definition, files, flags);
    const tableFlag = definition.tableFlags.find((name) => flags[name] !== undefined);
    if (tableFlag && !flags.explain) {
      const message = `--${tableFlag} gives a table. Leave it out to write a ${format} file, which has the nodes and the edges.`;
      throw new WhistlerError('INVALID_OPTION', message);
    }
    if (flags.explain) return printTable(definition, files, { ...flags, nodes: true, format: 'csv' });
    return invoke(files, flags, ({ posts, runOptions, hideProgress }) => {
      const query = definition.network(posts, flags);
      const parts = query.session.stream(runOptions, (run) => query.encode(run, format, { seed: flags.seed }));
      return writeContent(parts, flags.output, hideProgress);
    });
  }

  const command = tableCommand(definition).action(write);
  const format = command.options.find((option) => option.long === '--format')!;
  format.choices([...format.argChoices!, ...Object.keys(GRAPH_FORMATS)]);
  return command;
}
