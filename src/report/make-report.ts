// Gathers the report's data in three queries. What the second and third count depends on the results before them, and
// the second reads the files twice, first to learn the topics. The searches for coordination and copies come last.

import { countedWords } from '../analyses/parts/token-kinds.ts';
import { combine } from '../engine/build/compose.ts';
import { compute } from '../engine/client/compute.ts';
import type { RunContext } from '../engine/client/run-context.ts';
import type { DatasetPlan } from '../engine/plan/stages.ts';
import { stopWordLanguages } from '../text/found-languages.ts';
import { sample } from '../transforms/sample.ts';
import { pageHtml } from '../writers/page.ts';
import type { Missing, ReportData } from './data.ts';
import { coordinationOf } from './gather/coordination.ts';
import { copiesOf } from './gather/copies.ts';
import { hashtagDetails } from './gather/hashtags.ts';
import { moodOf } from './gather/mood.ts';
import { labelledPeaks } from './gather/peaks.ts';
import { hasTimesOfDay, periodsOf } from './gather/periods.ts';
import { provenanceOf, titleOf } from './gather/provenance.ts';
import { accountNetwork, ranking, type Survey, survey } from './gather/survey.ts';
import { topicsOf } from './gather/topics.ts';
import type { ReportOptions, ReportSummary } from './options.ts';
import { shortened } from './shorten.ts';

export interface ReportRequest extends ReportOptions {
  readonly command?: string;
  readonly inputArguments?: string;
  /** Whether retweets can be copies, as they can for `whistler copies --only-retweets`. */
  readonly includeRetweets?: boolean;
  /** If the posts were persisted, the dataset that they came from, whose files the report names. */
  readonly persistedFrom?: DatasetPlan;
}

/** Scoring takes longer than all the counting, and shares of this many posts are close to those of all. */
const MOOD_SAMPLE = 250_000;
/** The searches take longer than the rest of the report, and a sample would miss most of what they look for. */
const SEARCH_LIMIT = 500_000;
const SUMMARY_HASHTAGS = 5;

/** Says why the posts cannot show who acts at the same time, if they cannot. */
function withoutTiming(
  dataset: DatasetPlan,
  { hours, authors }: Pick<Survey, 'hours' | 'authors'>,
): Missing | undefined {
  if ('missing' in authors) return authors;
  if ('missing' in hours) return hours;
  if (authors.length === 0) return { missing: 'No post has an author.' };
  if (hours.length === 0) return { missing: 'No post has a date.' };
  if (hasTimesOfDay(hours, dataset.timeZone)) return undefined;
  return { missing: 'The dates seem to have no time of day, so they cannot show who posted within the same minute.' };
}

async function gather(run: RunContext, dataset: DatasetPlan, request: ReportRequest): Promise<ReportData> {
  const { examples = true, moodSample = MOOD_SAMPLE, searchLimit = SEARCH_LIMIT, stopwords } = request;
  const { command, inputArguments, includeRetweets, persistedFrom } = request;
  const described = persistedFrom ? { ...persistedFrom, steps: [...persistedFrom.steps, ...dataset.steps] } : dataset;
  // A wrong language should fail before the files are read.
  countedWords(request);
  const { sizes, hours, networks, retweets, ...rankings } = await compute(run, survey(dataset));
  const posts = sizes.reduce((sum, size) => sum + size.posts, 0);
  const moodPosts = Math.min(moodSample || posts, posts);

  const periods = 'missing' in hours ? hours : periodsOf(run, hours, dataset.timeZone, request.by);
  const known = 'missing' in periods ? undefined : periods;
  const languages = [request.language ?? stopWordLanguages(rankings.languages)].flat();
  const wordsOf = (n: number): ReturnType<typeof countedWords> => countedWords({ n, language: languages, stopwords });
  const { words, bigrams, topics, mood, peaks, accounts } = await compute(
    run,
    combine({
      words: ranking(dataset, wordsOf(1)),
      bigrams: ranking(dataset, wordsOf(2)),
      topics: topicsOf(dataset, sizes, known, { language: languages, stopwords, examples }),
      mood: moodOf(moodPosts < posts ? sample(dataset, { size: moodPosts }, sizes) : dataset, known),
      peaks: labelledPeaks(dataset, known, wordsOf(1)),
      accounts: accountNetwork(dataset, retweets),
    }),
  );

  const shown = new Set([
    ...rankings.hashtags.map(({ token }) => token),
    ...networks.hashtags.nodes.map(({ node }) => node),
    ...peaks.flatMap((peak) => peak.hashtags),
  ]);
  const hashtags = shown.size === 0 ? [] : await compute(run, hashtagDetails(dataset, [...shown], known, examples));

  const overLimit = searchLimit > 0 && posts > searchLimit ? { searchLimit } : undefined;
  const coordination =
    withoutTiming(dataset, { hours, authors: rankings.authors }) ??
    overLimit ??
    (await coordinationOf(run, dataset, examples));
  const copies = overLimit ?? (await compute(run, copiesOf(dataset, known, { examples, includeRetweets })));

  return {
    ...shortened({
      posts,
      timeline: 'missing' in periods ? periods : { ...periods.timeline, peaks },
      rankings: { ...rankings, words, bigrams },
      stopWords: { languages, own: new Set(stopwords).size },
      topics,
      mood,
      moodPosts,
      networks,
      accounts,
      coordination,
      copies,
      hashtags,
    }),
    title: request.title ?? titleOf(described),
    hasExamples: examples,
    provenance: provenanceOf(described, run.warnings, { command, inputArguments, examples }),
  };
}

function summaryOf({ posts, timeline, rankings }: ReportData): ReportSummary {
  const dated = 'missing' in timeline ? undefined : timeline;
  const hashtags = 'missing' in rankings.hashtags ? [] : rankings.hashtags;
  return {
    posts,
    from: dated?.from,
    to: dated?.to,
    hashtags: hashtags.slice(0, SUMMARY_HASHTAGS).map(({ token }) => token),
    peaks:
      dated?.peaks.map(({ period, label }) => ({ date: dated.dates[period]!, count: dated.counts[period]!, label })) ??
      [],
  };
}

export async function makeReport(
  run: RunContext,
  dataset: DatasetPlan,
  request: ReportRequest,
): Promise<{ html: string; summary: ReportSummary }> {
  const data = await gather(run, dataset, request);
  return { html: pageHtml({ name: 'report', title: data.title, data }), summary: summaryOf(data) };
}
