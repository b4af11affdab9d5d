// Turns matches into edges. Each account's task counts its own half of an edge, and a second exchange joins the halves.

import { quoted } from '../../common/wording.ts';
import { rowLayout } from '../rows/layout.ts';
import {
  type ChanceTotals,
  expectedOccasions,
  isSignificant,
  poissonTail,
  SITTING_MILLISECONDS,
} from './chance-model.ts';
import { kernelOperator } from './kernel-operator.ts';
import { keyOperator } from './key-operator.ts';
import { SHARES_WITH_NEIGHBOURS } from './matches.ts';

/** `side` is 0 for the source's half and 1 for the target's. `strength` and `shares` are those of that account. */
const HALF_EDGES = rowLayout(
  {
    source: 'text',
    target: 'text',
    side: 'number',
    weight: 'number',
    posts: 'number',
    objects: 'number',
    occasions: 'number',
    strength: 'number',
    shares: 'number',
  },
  ['source', 'target'],
);
const EDGES = rowLayout(
  {
    source: 'text',
    target: 'text',
    weight: 'number',
    sourcePosts: 'number',
    targetPosts: 'number',
    objects: 'number',
    expected: 'number',
    pValue: 'number',
    occasions: 'number',
  },
  [],
);

/** Further digits could differ between machines. */
const DIGITS = 6;

export const countHalfEdges = kernelOperator({
  input: SHARES_WITH_NEIGHBOURS,
  output: HALF_EDGES,
  counters: ['accounts', 'strength', 'shares'] satisfies (keyof ChanceTotals)[],
  tooLarge: (account) =>
    `The account ${quoted(account)} has more matches than fit in memory. Leave it out with --without-author, leave out viral objects with --max-shares, or shorten the window.`,
  startKernel: (exports, { minWeight, milliseconds }: { readonly minWeight: number; readonly milliseconds: number }) =>
    exports.startCountingHalfEdges(minWeight, milliseconds + SITTING_MILLISECONDS),
});

export const scoreEdges = keyOperator({
  input: HALF_EDGES,
  output: EDGES,
  start(write, { totals, significant }: { readonly totals: ChanceTotals; readonly significant: boolean }) {
    let first = { posts: 0, occasions: 0, strength: 0, shares: 0 };
    return {
      add({ source, target, side, weight, posts, objects, occasions: own, strength, shares }) {
        if (side === 0) {
          first = { posts, occasions: own, strength, shares };
          return;
        }
        const occasions = Math.min(first.occasions, own);
        const mean = expectedOccasions(first, { strength, shares }, totals);
        const [expected, pValue] = [mean, poissonTail(occasions, mean)].map((value) =>
          Number(value.toPrecision(DIGITS)),
        ) as [number, number];
        if (!significant || isSignificant(occasions, expected, pValue, totals))
          write({
            source,
            target,
            weight,
            sourcePosts: first.posts,
            targetPosts: posts,
            objects,
            expected,
            pValue,
            occasions,
          });
      },
    };
  },
});
