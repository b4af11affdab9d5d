import { expect, test } from 'vitest';
import { evaluateTopics } from '../../training/evaluate-topics.ts';
import { inlineContext } from '../support/executors.ts';

const ctx = inlineContext();

test.each([
  ['emoevent.es', 0.55],
  ['emoevent.en', 0.55],
  ['crisislex26.multi', 0.6],
])('topics recover the events of %s', async (set, nmi) => {
  const figures = await evaluateTopics(ctx, set);
  expect(figures.nmi).toBeGreaterThanOrEqual(nmi);
  // Leaving hard posts without a topic would raise the NMI of the others.
  expect(figures.withTopic).toBeGreaterThan(0.97);
});
