// What makes a search for coordination misleading, as the counters of `listNeighbours` show it.
import type { Warning } from '../../common/warnings.ts';
import { counted, formatCount } from '../../common/wording.ts';
import type { MatchOptions } from '../../operators/keyed/matches.ts';
import { DAY } from '../../time/zone.ts';

/** With fewer shares, round times may be chance. */
const MIN_ROUND_TIMES = 4;
/** In a longer window, the missing seconds matter little. */
const SHORT_WINDOW = 300_000;

const REPEATED_IDS: Warning = {
  code: 'REPEATED_POSTS',
  message: 'Some posts are in the files more than once, and count each time. To count them once, add --distinct id.',
};
const REPEATS_WITHOUT_ID: Warning = {
  code: REPEATED_IDS.code,
  message:
    'Some posts without an id have the same author, time and content, and count each time. If they are one post that is in the files more than once, remove the repeats.',
};

/** How many posts have the author, the time and the content of an earlier one, and either its id or none. */
export interface Repeats {
  readonly repeatedIds: number;
  readonly repeatsWithoutId: number;
}

export function repeatWarnings({ repeatedIds, repeatsWithoutId }: Repeats): Warning[] {
  if (repeatedIds > 0) return [REPEATED_IDS];
  return repeatsWithoutId > 0 ? [REPEATS_WITHOUT_ID] : [];
}

export function* matchWarnings(
  counters: Partial<Record<string, number>>,
  { maxShares, milliseconds }: MatchOptions,
  same: string,
): Generator<Warning> {
  const { viralObjects = 0, allShares = 0, onMinutes = 0, onQuarterHours = 0 } = counters;
  if (allShares + viralObjects === 0)
    yield { code: 'NOTHING_SHARED', message: `None of the posts has anything to match under --same ${same}.` };
  if (viralObjects > 0) {
    const message = `Left out ${counted(viralObjects, 'object')} that more than ${formatCount(maxShares)} posts share.`;
    yield { code: 'VIRAL_OBJECTS', message, count: viralObjects };
  }
  const areMost = (count: number): boolean => count >= MIN_ROUND_TIMES && count > allShares / 2;
  if (areMost(onQuarterHours) && milliseconds < DAY) {
    const message =
      'Most dates seem to have no time of day, or only an hour. Posts that were hours apart then look simultaneous, so these matches are no sign of coordination.';
    yield { code: 'COARSE_DATES', message };
  } else if (areMost(onMinutes) && milliseconds < SHORT_WINDOW) {
    const message =
      'Most dates have no seconds, so two posts that match may be up to a minute further apart than --within.';
    yield { code: 'COARSE_DATES', message };
  }
  const { repeatedIds = 0, repeatsWithoutId = 0 } = counters;
  // Where dates are coarse, different posts often have the same one.
  yield* repeatWarnings({ repeatedIds, repeatsWithoutId: areMost(onMinutes) ? 0 : repeatsWithoutId });
}
