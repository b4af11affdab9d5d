// Chooses what `compare` sets against what.

import { WhistlerError } from '../common/errors.ts';
import { checkKeys } from '../common/options.ts';
import type { TableStage } from '../engine/build/tables.ts';
import type { DatasetPlan } from '../engine/plan/stages.ts';
import { type DateBound, dateRange, firstInstantOf } from '../transforms/date-range.ts';
import { requireSameRenamings } from '../transforms/sharing/renamings.ts';
import { COMPARISON_OPTIONS, type ComparisonOptions, compare, compareWithRest, type Distinction } from './compare.ts';
import { type GroupBy, optionalGrouping } from './parts/grouping.ts';
import { compareGroups } from './trending.ts';

export interface SideOptions {
  /**
   * Sets each period, or each value of a column, against the others. With one of each, as in `'month,party'`, a group is
   * set against the other groups of its period. With `against` or `splitAt`, it must be a column, and the two sides are
   * compared within each of its values. `k` then applies to each group, and is 5 by default.
   */
  readonly by?: GroupBy;
  /** Sets the posts from this date or time on against those before it. */
  readonly splitAt?: string | Date;
}

/** The posts from a moment on, and those before it. Posts without a date are in neither. */
export function splitAtDate(
  dataset: DatasetPlan,
  moment: NonNullable<DateBound>,
): [after: DatasetPlan, before: DatasetPlan] {
  const instant = firstInstantOf('The date to split at', moment, dataset.timeZone);
  return [dateRange(dataset, new Date(instant), undefined), dateRange(dataset, undefined, new Date(instant - 1))];
}

/** These steps can change a post, whose tokens could then not be subtracted from those of the whole. */
const CHANGING_STEPS = ['map', 'map-partition', 'pseudonymise'];

export function isSelectionOf(whole: DatasetPlan, { source, steps }: DatasetPlan): boolean {
  const later = steps.slice(whole.steps.length);
  return (
    source === whole.source &&
    whole.steps.every((step, index) => step === steps[index]) &&
    later.every(({ step }) => typeof step === 'function' || !CHANGING_STEPS.includes(step.kind))
  );
}

/** `whole` is what the dataset was selected from, unless the user names that as `among`. */
export function chosenComparison(
  dataset: DatasetPlan,
  {
    against,
    among,
    whole,
  }: { readonly against?: DatasetPlan; readonly among?: DatasetPlan; readonly whole?: DatasetPlan },
  options: ComparisonOptions & SideOptions,
): TableStage<Distinction> {
  checkKeys('compare', options, [...COMPARISON_OPTIONS, 'by', 'splitAt']);
  const { by, splitAt, ...rest } = options;
  if (among && (against ?? by ?? splitAt) != null) {
    throw new WhistlerError('INVALID_OPTION', 'among chooses the other side, so it takes no against, by or splitAt.');
  }
  const grouping = optionalGrouping(by, dataset);
  if (splitAt != null && against) {
    const message =
      '--split-at (splitAt) sets the later posts against the earlier ones, so it takes no --against option.';
    throw new WhistlerError('INVALID_OPTION', message);
  }
  if (against) requireSameRenamings(dataset, against);
  const [first, other] = splitAt == null ? [dataset, against] : splitAtDate(dataset, splitAt);
  if (!other) return grouping ? compareGroups(dataset, grouping, rest) : compareWithRest(dataset, among ?? whole, rest);
  const moment = splitAt instanceof Date ? splitAt.toISOString() : splitAt;
  if (!grouping?.calendar) return { ...compare(first, other, rest, grouping), splitAt: moment ?? undefined };
  throw new WhistlerError(
    'INVALID_OPTION',
    '--by sets each period against the others, so it takes no --against option and no --split-at. With those, group by a column alone.',
  );
}
