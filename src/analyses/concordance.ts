import { WhistlerError } from '../common/errors.ts';
import { checkChoice, checkInteger, checkKeys } from '../common/options.ts';
import type { Warning } from '../common/warnings.ts';
import { rowsOfScan, sortedRows } from '../engine/build/exchanges.ts';
import { mappedTable, type TableStage } from '../engine/build/tables.ts';
import type { DatasetPlan, PlannedStep } from '../engine/plan/stages.ts';
import { CONCORDANCE_COLUMNS, CONCORDANCE_LINES } from '../operators/sinks/concordance.ts';
import type { Sought } from '../text/match-places.ts';
import { POSITION, withPositions } from '../transforms/positions.ts';
import { isMentionPrefix, isPseudonymising } from '../transforms/sharing/renamings.ts';
import { type Conditions, where } from '../transforms/where.ts';
import { checkK } from './histogram.ts';
import { checkReverse } from './list-posts.ts';

const SEARCH_OPTIONS = ['word', 'hashtag', 'mention', 'pattern', 'foldAccents', 'stem'] as const;

/** What to look for is given as to `where`. If nothing is given, it is what earlier calls of `where` looked for. */
export interface ConcordanceOptions
  extends Pick<Conditions, 'word' | 'hashtag' | 'mention' | 'pattern' | 'foldAccents' | 'stem'> {
  /** How many words to give on each side: 10 by default. Here, a word is whatever stands between spaces. */
  readonly context?: number;
  /**
   * By default, the order of the files. `left` and `right` sort alphabetically, from the word nearest to the match
   * outwards. `date` puts the latest first.
   */
  readonly sort?: keyof ConcordanceLine;
  readonly reverse?: boolean;
  /** How many lines to keep. All are kept by default, and for 0. */
  readonly k?: number;
}

export interface ConcordanceLine {
  date: Date | null;
  author: string | null;
  /** The text before the match, with single spaces between its words. */
  left: string;
  /** As the post spells it. */
  match: string;
  right: string;
}

const DEFAULT_CONTEXT = 10;

/** What these steps look for in the text. */
export function soughtBy(steps: readonly PlannedStep[]): Sought[] {
  return steps.flatMap(({ step }) => {
    const condition = typeof step !== 'function' && step.kind === 'where' ? step.condition : undefined;
    return (condition?.kind === 'terms' || condition?.kind === 'pattern') && !condition.isNegated ? [condition] : [];
  });
}

/** Posts were selected by their real texts, but matches are placed in the rewritten ones. */
function hiddenMatchWarnings(steps: readonly PlannedStep[]): Warning[] {
  const earlier = soughtBy(steps.slice(0, steps.findLastIndex(isPseudonymising) + 1));
  if (!earlier.some((one) => one.kind === 'pattern' || one.terms.some(isMentionPrefix))) return [];
  const message =
    'A pattern, or a mention that ends in *, gives no row where it matched a name, link or number that pseudonymising replaced. To see the mentions of accounts, give their whole names to --with-mention (mention in the library).';
  return [{ code: 'HIDDEN_MATCHES', message }];
}

export function concordance(posts: DatasetPlan, options: ConcordanceOptions): TableStage<ConcordanceLine> {
  checkKeys('concordance', options, [...SEARCH_OPTIONS, 'context', 'sort', 'reverse', 'k']);
  const { context = DEFAULT_CONTEXT, sort, reverse, k = 0, ...conditions } = options;
  const dataset = where(posts, conditions);
  const hasOwnSearch = Object.values(conditions).some((value) => value !== undefined);
  const searching = dataset.steps.slice(hasOwnSearch ? posts.steps.length : 0);
  const sought = soughtBy(searching);
  if (sought.length === 0) {
    throw new WhistlerError(
      'INVALID_OPTION',
      'A concordance needs something to look for. Give --with-word, --with-hashtag, --with-mention or --matching (word, hashtag, mention or pattern in the library).',
    );
  }
  const sink = {
    kind: 'concordance',
    sought,
    context: checkInteger('context', context, 1),
    sort: sort === undefined ? undefined : checkChoice('sort', sort, CONCORDANCE_COLUMNS),
    reverse: checkReverse(options),
    position: POSITION,
    output: { layout: CONCORDANCE_LINES, limit: checkK(k) },
  } as const;
  const reads = ['text', POSITION, ...(sort === 'date' || sort === 'author' ? [sort] : [])];
  const scan = {
    name: 'concordance',
    dataset: withPositions(dataset),
    sink,
    reads,
    readsIfPresent: ['date', 'author'],
    warnings: hiddenMatchWarnings(searching),
  };
  return mappedTable(
    CONCORDANCE_COLUMNS,
    sortedRows(rowsOfScan(scan, CONCORDANCE_LINES), k),
    ({ date, author, left, match, right }) => ({
      date: Number.isNaN(date) ? null : new Date(date),
      author: author || null,
      left,
      match,
      right,
    }),
  );
}
