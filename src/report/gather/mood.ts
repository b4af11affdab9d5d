import { emotionHistogram } from '../../analyses/emotions.ts';
import { matrixSumJob } from '../../analyses/scoring.ts';
import { type DateSentiment, modelScoring, sentimentByDate } from '../../analyses/sentiment.ts';
import {
  type Computation,
  collectRows,
  combine,
  computationOf,
  type DatasetPlan,
  mapComputation,
} from '../../engine/plan.ts';
import { ALL_POSTS } from '../../primitives/matrix-sum.ts';
import { EMOTIONS } from '../../text/scoring/model-scorer.ts';
import type { Mood } from '../data.ts';
import type { Periods } from './periods.ts';
import { constant } from './survey.ts';

const UNSCORED = { mean: null, negative: 0, neutral: 0, positive: 0 };

function byPeriod(dataset: DatasetPlan, { timeline: { by, dates } }: Periods): Computation<DateSentiment[]> {
  return mapComputation(sentimentByDate(dataset, { by }), async (stream) => {
    const rows = new Map((await collectRows(stream)).map((row) => [row.date, row]));
    return dates.map((date) => rows.get(date) ?? { date, ...UNSCORED });
  });
}

export function moodOf(dataset: DatasetPlan, periods: Periods | undefined): Computation<Mood> {
  return combine<Mood>({
    totals: computationOf(matrixSumJob(dataset, modelScoring('sentiment', 'classes', undefined)), (matrix) => {
      const postsOf = (polarity: string): number => matrix.total(polarity, ALL_POSTS).above;
      return { negative: postsOf('negative'), neutral: postsOf('neutral'), positive: postsOf('positive') };
    }),
    periods: periods ? byPeriod(dataset, periods) : constant([]),
    emotions: mapComputation(emotionHistogram(dataset, {}), async (stream) =>
      (await collectRows(stream)).filter(({ emotion }) => EMOTIONS.some((name) => name === emotion)),
    ),
  });
}
