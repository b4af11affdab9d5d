import { Command, type Option } from 'commander';
import type { TweetDataset } from '../api/dataset.ts';
import { figureFile } from '../api/figures.ts';
import type { TableQuery } from '../api/query.ts';
import { WhistlerError } from '../common/errors.ts';
import { Explanation } from '../diagnostics/explanation.ts';
import { compute } from '../engine/client/compute.ts';
import { figureFormatOf } from '../writers/figure-formats.ts';
import { clusterOptions } from './cluster-options.ts';
import { explainOption, printExplanation, profileOptions } from './diagnostic-options.ts';
import { inputOptions } from './input-options.ts';
import { type CommonFlags, invoke } from './invocation.ts';
import { downloadLists } from './list-files.ts';
import { executionOptions, type OutputFlags, outputOptions } from './options.ts';
import { formatOf, writeContent, writeOutput } from './output.ts';
import { selectionOptions } from './selection-options.ts';

export interface CommandText {
  readonly name: string;
  /** The line that describes the command in the list of commands. */
  readonly summary: string;
  /** Describes the output columns, and how much memory the command needs. */
  readonly details: string;
  /** Each example is the text that follows `whistler <name>`. */
  readonly examples: readonly string[];
}

/** Defines a command that reads files, and its help. */
export function fileCommand({ name, summary, details, examples }: CommandText, options: readonly Option[]): Command {
  const command = new Command(name)
    .summary(summary)
    .description(`${summary[0]!.toUpperCase()}${summary.slice(1)}. ${details}`)
    .argument('<files...>', "the files to read, glob patterns such as 'data/*.csv', or https:// and s3:// addresses")
    .usage('<files...> [options]')
    .hook('preAction', (called) => downloadLists(called.opts()))
    .addHelpText('after', `\nExamples:\n${examples.map((example) => `  whistler ${name} ${example}`).join('\n')}`);
  for (const option of [...options, ...clusterOptions()]) command.addOption(option);
  return command;
}

export interface TableCommand<Flags> extends CommandText {
  readonly options?: readonly Option[];
  query(posts: TweetDataset, flags: Flags, loaded: TweetDataset): TableQuery<object, unknown>;
}

export type TableFlags = CommonFlags & OutputFlags & { readonly explain?: boolean };

export const tableOptions = ({ hasFigures = true } = {}): Option[] => [
  ...selectionOptions(),
  ...inputOptions(),
  ...outputOptions(hasFigures),
  ...executionOptions(),
  explainOption(),
  ...profileOptions(),
];

/** Draws the table's figure in a file, or else in the terminal. */
function printFigure<Flags>(
  definition: TableCommand<Flags>,
  files: string[],
  flags: Flags & TableFlags,
): Promise<void> {
  const format = figureFormatOf(flags.format, flags.output);
  if (format === 'png' && (flags.output ?? '-') === '-' && process.stdout.isTTY)
    throw new WhistlerError('INVALID_OPTION', 'A terminal cannot show png. Write it to a file with -o, or use --plot.');
  return invoke(files, flags, async ({ posts, loaded, runOptions, hideProgress }) => {
    const query = definition.query(posts, flags, loaded);
    const figure = query.figure({ seed: flags.seed });
    if (flags.explain) return printExplanation(new Explanation(figure, query.session.workers));
    const parts = query.session.stream(runOptions, async function* (run) {
      if (format) return yield* figureFile(run, figure, format);
      const { terminalPlot } = await import('../charts/figures/terminal.ts');
      yield terminalPlot(await compute(run, figure), process.stdout.columns);
    });
    await writeContent(parts, flags.output, hideProgress);
  });
}

export function printTable<Flags>(
  definition: TableCommand<Flags>,
  files: string[],
  flags: Flags & TableFlags,
): Promise<void> {
  if (flags.plot || figureFormatOf(flags.format, flags.output)) return printFigure(definition, files, flags);
  const format = formatOf(flags);
  return invoke(files, flags, async ({ posts, loaded, runOptions, hideProgress }) => {
    const query = definition.query(posts, flags, loaded);
    if (flags.explain) return printExplanation(query.explain());
    await writeOutput(query.writable(runOptions), { ...flags, format }, hideProgress);
  });
}

/** Defines a command that prints one table. */
export function tableCommand<Flags>(definition: TableCommand<Flags>): Command {
  const { options = [] } = definition;
  return fileCommand(definition, [...options, ...tableOptions()]).action((files, flags) =>
    printTable(definition, files, flags),
  );
}
