export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
export const mean = (values: readonly number[]): number => sum(values) / values.length;

export function softmax(logits: readonly number[]): number[] {
  const highest = Math.max(...logits);
  const powers = logits.map((logit) => Math.exp(logit - highest));
  const total = sum(powers);
  return powers.map((power) => power / total);
}

export interface Judged {
  readonly score: number;
  readonly isTrue: boolean;
}

/** The chance that a true case scores above a false one, with ties as half. */
export function auc(cases: readonly Judged[]): number {
  const sorted = cases.toSorted((left, right) => left.score - right.score);
  let falseBelow = 0;
  let wins = 0;
  for (let start = 0, end = 0; start < sorted.length; start = end) {
    while (sorted[end]?.score === sorted[start]!.score) end++;
    const trueHere = sorted.slice(start, end).filter(({ isTrue }) => isTrue).length;
    const falseHere = end - start - trueHere;
    wins += trueHere * (falseBelow + falseHere / 2);
    falseBelow += falseHere;
  }
  return wins / (falseBelow * (sorted.length - falseBelow));
}

/** A score of exactly 0.5 is a guess, and gets half. */
export function accuracy(cases: readonly Judged[]): number {
  return mean(cases.map(({ score, isTrue }) => (score === 0.5 ? 0.5 : Number(score > 0.5 === isTrue))));
}

export function macroF1(truths: readonly string[], guesses: readonly string[]): number {
  const f1 = (label: string): number => {
    const hits = truths.filter((truth, index) => truth === label && guesses[index] === label).length;
    return (2 * hits) / [...truths, ...guesses].filter((one) => one === label).length;
  };
  return mean([...new Set(truths)].map(f1));
}

const BINS = 10;

/** How far the mean outcome lies from the mean score, averaged over ten bins of scores by their sizes. */
export function calibrationError(scores: readonly number[], outcomes: readonly number[]): number {
  const gaps = new Array<number>(BINS).fill(0);
  scores.forEach((score, index) => {
    gaps[Math.min(Math.floor(score * BINS), BINS - 1)]! += score - outcomes[index]!;
  });
  return sum(gaps.map(Math.abs)) / scores.length;
}
