import { expect, test } from 'vitest';
import { evaluateDetection, evaluateEmotions, evaluatePolarity } from '../../training/evaluation.ts';
import { inlineContext } from '../support/executors.ts';

const ctx = inlineContext();

test.each([
  ['umsab/es.eval', 0.845, 0.92],
  ['tweeteval/en.test', 0.885, 0.94],
  ['umsab/pt.eval', 0.75, 0.84],
  // German's AUC is under the .87 of the other languages. The model card says why.
  ['both/de.held-out', 0.79, 0.855],
  ['both/ar.held-out', 0.79, 0.87],
])('polarity on %s', async (set, accuracy, auc) => {
  const figures = await evaluatePolarity(ctx, set);
  expect(figures.accuracy).toBeGreaterThanOrEqual(accuracy);
  expect(figures.auc).toBeGreaterThanOrEqual(auc);
  expect(Math.abs(figures.neutralMean - 0.5)).toBeLessThan(0.1);
  expect(figures.detected).toBeGreaterThan(set.startsWith('both/de') ? 0.95 : 0.97);
});

test('detection on TweetLID', async () => {
  const { es, pt, ca } = await evaluateDetection(ctx);
  expect(es.recall).toBeGreaterThanOrEqual(0.95);
  expect(pt.recall).toBeGreaterThanOrEqual(0.95);
  expect(ca.recall).toBeGreaterThanOrEqual(0.9);
});

test.each([
  ['emoevent/es.test', 0.82],
  ['emoevent/en.test', 0.82],
  ['xed/es.test', 0.67],
  ['xed/en.test', 0.72],
])('emotions on %s', async (set, macroAuc) => {
  expect((await evaluateEmotions(ctx, set)).macroAuc).toBeGreaterThanOrEqual(macroAuc);
});
