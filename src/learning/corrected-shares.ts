/*
 * Estimates the true shares of the classes from the predicted ones, by "adjusted classify and count" (Forman, 2008).
 * The predicted shares are the true shares times the rates at which each class is taken for each other, so those
 * equations are solved for the true shares.
 */
import { sum } from './evaluation.ts';
import type { Validation } from './model.ts';

export interface CorrectedShare {
  readonly corrected: number;
  readonly low: number;
  readonly high: number;
  /** By how many standard errors the equations put the share below 0. It is negative for a share above 0. */
  readonly shortfall: number;
}

type Matrix = readonly (readonly number[])[];

/** The normal distribution's quantile at 0.975. */
const Z = 1.959963984540054;
const SINGULAR = 1e-9;
/** For the intervals, each class gets this many more examples, spread over all predictions. No rate is then certain. */
const ADDED_EXAMPLES = 2;
const MAX_ROUNDS = 1000;
const SETTLED = 1e-7;

const dot = (left: readonly number[], right: readonly number[]): number =>
  left.reduce((total, value, at) => total + value * right[at]!, 0);

/** Gauss-Jordan elimination with partial pivoting. */
function inverseOf(matrix: Matrix): Matrix | undefined {
  const size = matrix.length;
  const rows = matrix.map((row, own) => [...row, ...row.map((_, column) => Number(column === own))]);
  for (let column = 0; column < size; column++) {
    for (let row = column + 1; row < size; row++) {
      if (Math.abs(rows[row]![column]!) > Math.abs(rows[column]![column]!)) {
        [rows[row], rows[column]] = [rows[column]!, rows[row]!];
      }
    }
    const divisor = rows[column]![column]!;
    if (Math.abs(divisor) < SINGULAR) return undefined;
    const pivot = rows[column]!.map((value) => value / divisor);
    for (const row of rows) {
      const factor = row[column]!;
      if (factor !== 0) for (let at = column; at < size * 2; at++) row[at]! -= factor * pivot[at]!;
    }
    rows[column] = pivot;
  }
  return rows.map((row) => row.slice(size));
}

/** The most likely shares among those that are not negative, by expectation-maximisation. */
function likeliestShares(predicted: readonly number[], rates: Matrix, transposed: Matrix): number[] {
  let shares = predicted.map(() => 1 / predicted.length);
  for (let round = 0, moved = 1; round < MAX_ROUNDS && moved > SETTLED; round++) {
    const ratios = predicted.map((share, column) => (share === 0 ? 0 : share / dot(transposed[column]!, shares)));
    const next = shares.map((share, own) => share * dot(rates[own]!, ratios));
    moved = sum(next.map((share, own) => Math.abs(share - shares[own]!)));
    shares = next;
  }
  return shares;
}

/** More decimals would be noise. */
const rounded = (share: number): number => Math.round(Math.min(Math.max(share, 0), 1) * 1e4) / 1e4;

/**
 * Returns a function from the counts of the predicted classes, which must not all be 0, to the corrected shares. Returns
 * undefined if the predictions did not tell the classes apart, as when one was never predicted.
 */
export function shareCorrector({
  confusion,
  effectiveSizes,
}: Validation): ((counts: readonly number[]) => CorrectedShare[]) | undefined {
  const totals = confusion.map(sum);
  const rates = confusion.map((row, own) => row.map((count) => count / totals[own]!));
  const transposed = rates.map((_, column) => rates.map((row) => row[column]!));
  const inverse = inverseOf(transposed);
  if (!inverse) return undefined;

  const doubted = rates.map((row, own) => {
    const size = effectiveSizes[own]!;
    return row.map((rate) => (rate * size + ADDED_EXAMPLES / row.length) / (size + ADDED_EXAMPLES));
  });
  // For each estimated class, the variance that one post of each true class adds to it.
  const variances = inverse.map((row) => {
    const squares = row.map((value) => value ** 2);
    return doubted.map((own) => Math.max(dot(squares, own) - dot(row, own) ** 2, 0));
  });

  return (counts) => {
    const posts = sum(counts);
    const predicted = counts.map((count) => count / posts);
    const solved = inverse.map((row) => dot(row, predicted));
    const shares = solved.every((share) => share > -SINGULAR) ? solved : likeliestShares(predicted, rates, transposed);
    // The delta method. The first term is the error of the measured rates, and the second that of the posts' own luck.
    const exposures = shares.map((share, own) => share ** 2 / effectiveSizes[own]! + Math.abs(share) / posts);
    return shares.map((share, own) => {
      const margin = Z * Math.sqrt(dot(variances[own]!, exposures));
      return {
        corrected: rounded(share),
        low: rounded(share - margin),
        high: rounded(share + margin),
        shortfall: (-Z * solved[own]!) / margin,
      };
    });
  };
}

/**
 * Whether the largest shortfall among some groups shows that the measured error rates do not hold. The limit grows with
 * the number of groups, so that chance passes it no more often in all of them than it passes `Z` in one.
 */
export const isBeyondChance = (shortfall: number, groups: number): boolean =>
  shortfall > Math.sqrt(Z ** 2 + 2 * Math.log(groups));
