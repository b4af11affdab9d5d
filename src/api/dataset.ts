import { count } from '../analyses/count.ts';
import { type DateBound, dateRange } from '../analyses/date-range.ts';
import { type HistogramOptions, histogram, type TokenCount } from '../analyses/histogram.ts';
import { cooccurrenceEdges, type Edge, type Network, type NetworkOptions, networkOf } from '../analyses/network.ts';
import { type NgramOptions, ngrams } from '../analyses/ngrams.ts';
import { type PageOptions, page, withIndex } from '../analyses/paging.ts';
import { persist } from '../analyses/persist.ts';
import { postsTable } from '../analyses/posts.ts';
import { type DateCount, type TimelineOptions, timeline } from '../analyses/timeline.ts';
import type { Post } from '../batch/post.ts';
import { checkInteger } from '../common/options.ts';
import { type DatasetPlan, mapComputation } from '../engine/plan.ts';
import type { RunOptions } from '../engine/run-context.ts';
import { MAX_PARTITIONS } from '../sources/open-files.ts';
import { PersistedSource } from '../sources/stored/persisted-source.ts';
import { Query, TableQuery } from './query.ts';
import type { RowRun, Session } from './session.ts';

/** Posts, in the order of their files. A dataset is lazy and immutable: nothing is read until a query is awaited. */
export class TweetDataset {
  /** @internal */
  readonly session: Session;
  /** @internal */
  readonly plan: DatasetPlan;

  /** @internal */
  constructor(session: Session, plan: DatasetPlan) {
    this.session = session;
    this.plan = plan;
  }

  get numPartitions(): number {
    return this.plan.partitions;
  }

  /** The same posts in this many partitions. No result depends on it. */
  repartition(partitions: number): TweetDataset {
    return this.#with({ ...this.plan, partitions: checkInteger('partitions', partitions, 1, MAX_PARTITIONS) });
  }

  /** The posts from `start` to `end`, both included. A bare end date includes that whole day. */
  rangeByDates(start: DateBound, end?: DateBound): TweetDataset {
    return this.#with(dateRange(this.plan, start, end));
  }

  /** Numbers the posts, as `index`, and lets `page` go straight to any of them. The first use counts them. */
  createIndex(): TweetDataset {
    return this.#with(withIndex(this.plan));
  }

  /** Reads the posts and keeps them, so that queries on the resulting dataset read no file. */
  persist(): Query<TweetDataset> {
    return new Query(
      this.session,
      mapComputation(persist(this.plan), (plan) => this.#with(plan)),
    );
  }

  /** Frees what `persist` kept, which ends this dataset and all that were made from it. */
  unpersist(): void {
    const { source } = this.plan;
    if (source instanceof PersistedSource) for (const held of source.detach()) this.session.executor.release(held);
  }

  page(options: PageOptions = {}): Query<Post[]> {
    return new Query(this.session, page(this.plan, options));
  }

  /** Every post, in order, without holding them all. */
  rows(options: RunOptions = {}): RowRun<Post> {
    return new TableQuery(this.session, postsTable(this.plan)).rows(options);
  }

  tweetCount(): Query<number> {
    return new Query(this.session, count(this.plan));
  }

  /** Posts per period, from the first post to the last, empty periods included. */
  groupByDate(options: TimelineOptions = {}): TableQuery<DateCount> {
    return new TableQuery(this.session, timeline(this.plan, options));
  }

  hashtagHistogram(options: HistogramOptions = {}): TableQuery<TokenCount> {
    return new TableQuery(
      this.session,
      histogram(this.plan, { name: 'hashtags', extractor: { kind: 'hashtags' } }, options),
    );
  }

  mentionHistogram(options: HistogramOptions = {}): TableQuery<TokenCount> {
    return new TableQuery(
      this.session,
      histogram(this.plan, { name: 'mentions', extractor: { kind: 'mentions' } }, options),
    );
  }

  ngramHistogram(options: NgramOptions = {}): TableQuery<TokenCount> {
    return new TableQuery(this.session, ngrams(this.plan, options));
  }

  /** Pairs of hashtags, each weighted by the number of posts that hold both. */
  hashtagCoonet(options: NetworkOptions = {}): TableQuery<Edge, Network> {
    return new TableQuery(
      this.session,
      cooccurrenceEdges(this.plan, 'hashtag-network', { kind: 'hashtags' }, options),
      networkOf,
    );
  }

  /** Pairs of mentions, each weighted by the number of posts that hold both. */
  mentionCoonet(options: NetworkOptions = {}): TableQuery<Edge, Network> {
    return new TableQuery(
      this.session,
      cooccurrenceEdges(this.plan, 'mention-network', { kind: 'mentions' }, options),
      networkOf,
    );
  }

  #with(plan: DatasetPlan): TweetDataset {
    return new TweetDataset(this.session, plan);
  }
}
