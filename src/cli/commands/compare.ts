import { type Command, Option } from 'commander';
import type { ComparisonOptions } from '../../analyses/compare.ts';
import { chosenComparison, splitAtDate } from '../../analyses/comparison-sides.ts';
import { count } from '../../analyses/count.ts';
import { TOKEN_KIND_NAMES } from '../../analyses/parts/token-kinds.ts';
import { TableQuery } from '../../api/query.ts';
import { WhistlerError } from '../../common/errors.ts';
import { counted } from '../../common/wording.ts';
import { combine, mapStage } from '../../engine/build/compose.ts';
import { streamedTable, type TableStage } from '../../engine/build/tables.ts';
import type { DatasetPlan } from '../../engine/plan/stages.ts';
import { harmlessLines } from '../../writers/harmless.ts';
import { describeNarrowedSides, describeSides } from '../compared-sides.ts';
import { byOption, type GroupFlags } from '../group-option.ts';
import {
  mergingOptionsOf,
  rowsOption,
  type StopWordFlags,
  stopWordOptions,
  stopWordOptionsOf,
  trackingOption,
} from '../histogram-options.ts';
import { inGroup, wholeNumber } from '../options.ts';
import {
  beforeNarrowing,
  type Choice,
  choiceOptions,
  choose,
  collectFurther,
  narrow,
  poolOf,
  type SelectionFlags,
} from '../selection-options.ts';
import { fileCommand, printTable, type TableCommand, tableOptions } from '../table-command.ts';

interface CompareFlags extends Omit<ComparisonOptions, keyof StopWordFlags>, StopWordFlags, SelectionFlags, GroupFlags {
  readonly splitAt?: string;
  readonly againstAnd?: string[];
}

/** `--with-word` becomes `--against-word`, and `--from` becomes `--against-from`. */
function against(option: Option): Option {
  const twin = new Option(option.flags.replace(/^--(with-)?/, '--against-'), option.description);
  return option.parseArg ? twin.argParser(option.parseArg) : twin;
}

function otherChoice(flags: object): Choice | undefined {
  const values = new Map(Object.entries(flags));
  const given = choiceOptions()
    .map((option) => [option.attributeName(), values.get(against(option).attributeName())])
    .filter(([, value]) => value !== undefined);
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}

const definition = (onSides: (description: string) => void): TableCommand<CompareFlags> => ({
  name: 'compare',
  summary: 'rank the tokens that set the selected posts, or each period or group, apart',
  details:
    'The other side is the rest of the posts, unless an --against option chooses it. It inherits no condition from the first side, so repeat those that it should share. What each side holds is printed to standard error. The --without options, --not-matching, and the options for retweets, duplicates and sampling apply first, to both sides. With --and or --against-and, both sides are taken from the posts that all other options select. Columns: token, count, otherCount, logLikelihood, logRatio; with --by, date or group or both come first. With a period and a column, a group is set against the other groups of its period. With --split-at or an --against option, --by takes a column, and the two sides are compared within each of its values.',
  examples: [
    'posts.csv --with-hashtag agua --language es',
    'posts.csv --with-author ana --against-author bo --of hashtags',
    'posts.csv --by week --of hashtags',
    'posts.csv --split-at 2019-10-27 --by author',
  ],
  options: [
    new Option('--of <tokens>', 'the kind of token to rank').choices(TOKEN_KIND_NAMES).default('words'),
    new Option('-n <length>', 'the number of words in each n-gram (default: 1)').argParser(wholeNumber),
    rowsOption(),
    new Option('--min-count <n>', 'leave out tokens that occur fewer times than this (default: 2)').argParser(
      wholeNumber,
    ),
    byOption('rank what sets a group apart from the others, 5 rows by default, for'),
    new Option('--split-at <date>', 'set the selected posts from this date or time on against those before it'),
    ...stopWordOptions(),
    trackingOption(),
    ...inGroup('The other side:', [
      ...choiceOptions().map(against),
      new Option('--against-and <condition>', 'narrow the other side, as --and does the first').argParser(
        collectFurther,
      ),
    ]),
  ],
  query(posts, flags, loaded) {
    const { of = 'words', n, k, minCount, by, splitAt, stripTracking } = flags;
    const options = {
      of,
      n,
      k,
      minCount,
      by,
      splitAt,
      stripTracking,
      ...stopWordOptionsOf(flags),
      ...mergingOptionsOf(of, flags),
    };
    const { and, againstAnd } = flags;
    const other = otherChoice(flags);
    if (other && (and ?? againstAnd)) {
      const message = 'With --and, only --against-and can choose the other side, as in --against-and with-author=bo.';
      throw new WhistlerError('INVALID_OPTION', message);
    }
    const announced = (
      table: TableStage<object>,
      sides: DatasetPlan[],
      describe: (counts: number[]) => string,
    ): TableQuery<object> => {
      const rows = mapStage(combine({ table, counts: combine(sides.map(count)) }), (result) => {
        onSides(describe(result.counts));
        return result.table;
      });
      return new TableQuery(posts.session, { ...streamedTable(table.columns, rows), splitAt: table.splitAt });
    };
    if (againstAnd || (and && (splitAt ?? by) === undefined)) {
      const whole = beforeNarrowing(loaded);
      const chosen = narrow(whole, and, flags).plan;
      const against = againstAnd && narrow(whole, againstAnd, flags).plan;
      return announced(
        chosenComparison(chosen, { against, whole: whole.plan }, options),
        [chosen, against ?? whole.plan],
        ([first, second]) => describeNarrowedSides(first!, against ? second! : second! - first!, !against),
      );
    }
    if (!other && splitAt !== undefined) {
      return announced(
        posts.compare(options).tableStage,
        splitAtDate(posts.plan, splitAt),
        ([after, before]) =>
          `Selected: ${counted(after!, 'post')} from ${splitAt} on.\nAgainst: ${counted(before!, 'post')} before that.\n`,
      );
    }
    if (!other && by !== undefined) return posts.compare(options);
    const pool = poolOf(loaded, flags);
    const chosen = choose(pool, flags).plan;
    const against = other && choose(pool, other).plan;
    return announced(
      chosenComparison(chosen, { against, whole: pool.plan }, options),
      [chosen, against ?? pool.plan],
      ([first, second]) =>
        describeSides({ choice: flags, posts: first! }, { choice: other, posts: other ? second! : second! - first! }),
    );
  },
});

export function compare(): Command {
  let sides = '';
  const command = definition((description) => {
    sides = description;
  });
  return fileCommand(command, [...command.options!, ...tableOptions()]).action(async (files, flags) => {
    await printTable(command, files, flags);
    process.stderr.write(harmlessLines(sides));
  });
}
