import type { DateSpan } from '../../sources/partitions/part.ts';
import type { PlannedStep } from './stages.ts';

/** Only the first steps count, up to one that may number the posts, change them, or report on all that it saw. */
function spanOf(steps: readonly PlannedStep[]): DateSpan {
  let [from, to] = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
  for (const { step, checkMatches } of steps) {
    if (typeof step === 'function' || checkMatches) break;
    if (step.kind === 'dates') [from, to] = [Math.max(from, step.from ?? from), Math.min(to, step.to ?? to)];
    else if (step.kind !== 'where') break;
  }
  return { from, to };
}

/** The span of dates outside which a post affects none of a pass's scans, if there is one. */
export function wantedDates(scans: readonly { readonly steps: readonly PlannedStep[] }[]): DateSpan | undefined {
  const spans = scans.map(({ steps }) => spanOf(steps));
  const from = Math.min(...spans.map((span) => span.from));
  const to = Math.max(...spans.map((span) => span.to));
  return Number.isFinite(from) || Number.isFinite(to) ? { from, to } : undefined;
}
