// Measures the models on the test sets, as a user would get their scores: from a file, through the library.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Context, Post, TweetDataset } from '../src/index.ts';
import { EMOTIONS, polarityOf } from '../src/text/scoring/model-scorer.ts';
import { type Labelled, readSet } from './data.ts';
import { accuracy, auc, calibrationError, macroF1, mean } from './metrics.ts';

export const POLARITY_SETS = ['umsab/es.eval', 'tweeteval/en.test'];
export const EMOTION_SETS = ['emoevent/es.test', 'emoevent/en.test', 'xed/es.test', 'xed/en.test'];

/** The score that a post of each class should have. */
const IDEAL_SCORES: Record<string, number> = { negative: 0, neutral: 0.5, positive: 1 };

const languageOf = (set: string): string => /\/(\w+)\./.exec(set)![1]!;

async function postsOf(
  ctx: Context,
  rows: readonly Labelled[],
  derive: (posts: TweetDataset) => TweetDataset,
): Promise<Post[]> {
  const folder = mkdtempSync(join(tmpdir(), 'whistler-evaluation-'));
  try {
    const file = join(folder, 'posts.csv');
    writeFileSync(file, `id,text\n${rows.map(({ text }, id) => `${id},"${text.replaceAll('"', '""')}"\n`).join('')}`);
    return await derive(await ctx.load(file, { strict: true })).page({ limit: rows.length });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export type PolarityFigures = Record<'accuracy' | 'auc' | 'macroF1' | 'calibrationError' | 'neutralMean', number>;

export function polarityFigures(rows: readonly Labelled[], scores: readonly number[]): PolarityFigures {
  if (scores.length !== rows.length) throw new Error(`There are ${scores.length} scores for ${rows.length} texts.`);
  const labels = rows.map(({ label }) => label!);
  const polar = scores.flatMap((score, row) =>
    labels[row] === 'neutral' ? [] : { score, isTrue: labels[row] === 'positive' },
  );
  return {
    accuracy: accuracy(polar),
    auc: auc(polar),
    macroF1: macroF1(labels, scores.map(polarityOf)),
    calibrationError: calibrationError(
      scores,
      labels.map((label) => IDEAL_SCORES[label]!),
    ),
    neutralMean: mean(scores.filter((_, row) => labels[row] === 'neutral')),
  };
}

/** `detected` is the share of the posts that get the same score when the language is not given. */
export async function evaluatePolarity(ctx: Context, set: string): Promise<PolarityFigures & { detected: number }> {
  const rows = readSet(set);
  const given = await postsOf(ctx, rows, (posts) => posts.sentimentRange({ language: languageOf(set) }));
  const scores = given.map(({ score }) => score as number);
  const unaided = await postsOf(ctx, rows, (posts) => posts.sentimentRange());
  const detected = unaided.filter(({ id, score }) => score === scores[Number(id)]).length / rows.length;
  return { ...polarityFigures(rows, scores), detected };
}

/** The AUC of each emotion that the set labels, their mean, and the mean calibration error. */
export async function evaluateEmotions(ctx: Context, set: string): Promise<Record<string, number>> {
  const rows = readSet(set);
  const posts = await postsOf(ctx, rows, (all) => all.withEmotions({ language: languageOf(set) }));
  const labelled = EMOTIONS.filter((emotion) => rows.some(({ emotions }) => emotions!.includes(emotion)));
  const cases = labelled.map((emotion) =>
    rows.map(({ emotions }, row) => ({ score: posts[row]![emotion] as number, isTrue: emotions!.includes(emotion) })),
  );
  const errors = cases.map((own) =>
    calibrationError(
      own.map(({ score }) => score),
      own.map(({ isTrue }) => Number(isTrue)),
    ),
  );
  return {
    macroAuc: mean(cases.map(auc)),
    calibrationError: mean(errors),
    ...Object.fromEntries(labelled.map((emotion, index) => [emotion, auc(cases[index]!)])),
  };
}
