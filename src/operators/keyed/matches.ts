// A match is two posts by different accounts that share the same object within the window.
import { WhistlerError } from '../../common/errors.ts';
import type { SideInput } from '../../common/side-input.ts';
import { formatCount, quoted } from '../../common/wording.ts';
import { rowLayout, type TextCell } from '../rows/layout.ts';
import { kernelOperator, refusalOf } from './kernel-operator.ts';
import { keyOperator } from './key-operator.ts';
import { TimeWindow } from './time-window.ts';

/** `post` is the post's position. `text` is empty unless the evidence is wanted. Repeated records sort together. */
export const SHARES = rowLayout(
  { object: 'text', time: 'number', account: 'text', id: 'text', post: 'number', text: 'text' },
  ['object'],
);
/** A row goes on after these columns, with the account and the post of each other share of the object within the window. */
export const SHARES_WITH_NEIGHBOURS = rowLayout({ account: 'text', time: 'number', post: 'number', object: 'text' }, [
  'account',
]);
const EVIDENCE = rowLayout(
  { group: 'number', object: 'text', time: 'number', post: 'number', account: 'text', id: 'text', text: 'text' },
  [],
);

const MAX_PAIRS_OF_OBJECT = 50_000_000;
/** No object with this many shares can pass that limit. */
const SAFE_SHARES = 10_000;

export interface MatchOptions {
  readonly milliseconds: number;
  /** Objects that more posts than this share are left out. */
  readonly maxShares: number;
}

const tooManyPairs = refusalOf({ object: 'text', shares: 'number', pairs: 'number' }, ({ object, shares, pairs }) => {
  const message = `${quoted(object)} is shared by ${formatCount(shares)} posts, which make ${formatCount(pairs)} pairs within the window. The limit is ${formatCount(MAX_PAIRS_OF_OBJECT)}. Leave out such viral objects with --max-shares ${SAFE_SHARES} or less (maxShares in the library), or shorten the window.`;
  return new WhistlerError('LIMIT_EXCEEDED', message);
});

/** Counting an object's pairs takes linear time, so a burst is refused before any of its pairs is written. */
export const listNeighbours = kernelOperator({
  input: SHARES,
  output: SHARES_WITH_NEIGHBOURS,
  counters: ['viralObjects', 'allShares', 'onMinutes', 'onQuarterHours', 'repeatedIds', 'repeatsWithoutId'],
  refusal: tooManyPairs,
  tooLarge: (object) =>
    `${quoted(object)} is shared by more posts than fit in memory. Leave out such objects with --max-shares (maxShares in the library).`,
  startKernel: (exports, { milliseconds, maxShares }: MatchOptions) =>
    exports.startListingNeighbours(milliseconds, maxShares, MAX_PAIRS_OF_OBJECT),
});

/** For each account that has a kept edge: its group, and the accounts at the other ends. */
export type Memberships = ReadonlyMap<string, { readonly group: number; readonly partners: ReadonlySet<string> }>;

interface Candidate {
  readonly group: number;
  readonly object: TextCell;
  readonly time: number;
  readonly post: number;
  readonly account: string;
  readonly id: TextCell;
  readonly text: TextCell;
  hasMatch: boolean;
}

/** Keeps the shares that have a match along one of the kept edges. */
export const findEvidence = keyOperator({
  input: SHARES,
  output: EVIDENCE,
  start(write, options: MatchOptions & { readonly memberships: SideInput<Memberships> }, scope) {
    const memberships = scope.readSideInput(options.memberships);
    const recent = new TimeWindow<Candidate>(options.milliseconds, (share) => share.hasMatch && write(share));
    let shares = 0;
    return {
      preview() {
        shares++;
      },
      add({ object, time, post, account: cell, id, text }) {
        const account = String(cell);
        const membership = memberships.get(account);
        if (!membership || shares > options.maxShares) return;
        recent.moveTo(time);
        let hasMatch = false;
        for (let at = recent.first; at < recent.items.length; at++) {
          const other = recent.items[at]!;
          if (membership.partners.has(other.account)) hasMatch = other.hasMatch = true;
        }
        const { group } = membership;
        recent.items.push({
          group,
          object: object.keep(),
          time,
          post,
          account,
          id: id.keep(),
          text: text.keep(),
          hasMatch,
        });
      },
      endKey() {
        recent.clear();
        shares = 0;
      },
    };
  },
});
