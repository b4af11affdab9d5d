import { expect, test } from 'vitest';
import { evaluateEmotions, evaluatePolarity } from '../../training/evaluation.ts';
import { inlineContext } from '../support/executors.ts';

const ctx = inlineContext();

test.each([
  ['umsab/es.eval', 0.76, 0.83],
  ['tweeteval/en.test', 0.85, 0.92],
])('polarity on %s', async (set, accuracy, auc) => {
  const figures = await evaluatePolarity(ctx, set);
  expect(figures.accuracy).toBeGreaterThanOrEqual(accuracy);
  expect(figures.auc).toBeGreaterThanOrEqual(auc);
  expect(Math.abs(figures.neutralMean - 0.5)).toBeLessThan(0.1);
  expect(figures.detected).toBeGreaterThan(0.97);
});

test.each([
  ['emoevent/es.test', 0.82],
  ['emoevent/en.test', 0.82],
  ['xed/es.test', 0.67],
  ['xed/en.test', 0.72],
])('emotions on %s', async (set, macroAuc) => {
  expect((await evaluateEmotions(ctx, set)).macroAuc).toBeGreaterThanOrEqual(macroAuc);
});
