import { expect, test } from 'vitest';
import { accuracy, auc, calibrationError, macroF1 } from '../../training/metrics.ts';

test("the model card's measures agree with worked examples", () => {
  const cases = [
    [0.9, true],
    [0.5, true],
    [0.5, false],
    [0.6, false],
    [0.1, false],
  ].map(([score, isTrue]) => ({ score, isTrue }));
  expect(auc(cases)).toBe(4.5 / 6);
  expect(accuracy(cases)).toBe(3 / 5);
  expect(macroF1([...'aabc'], [...'abbb'])).toBeCloseTo((2 / 3 + 1 / 2 + 0) / 3);
  expect(calibrationError([0.25, 0.25, 1, 0.9], [0, 1, 1, 1])).toBeCloseTo((0.5 + 0.1) / 4);
});
