import { type Account, type AccountOptions, accounts } from '../analyses/accounts.ts';
import { type ClassShare, type ClassShareOptions, classShares } from '../analyses/classifier/class-shares.ts';
import { type TrainingOptions, training } from '../analyses/classifier/training.ts';
import { type UncertainOptions, uncertainPosts } from '../analyses/classifier/uncertain-posts.ts';
import { type Collocation, type CollocationOptions, collocations } from '../analyses/collocations.ts';
import type { ComparisonOptions, Distinction } from '../analyses/compare.ts';
import { chosenComparison, isSelectionOf, type SideOptions } from '../analyses/comparison-sides.ts';
import { type ConcordanceLine, type ConcordanceOptions, concordance } from '../analyses/concordance.ts';
import type { CoordinationOptions } from '../analyses/coordination/coordination.ts';
import type { CopiesOptions } from '../analyses/copies.ts';
import { count } from '../analyses/count.ts';
import { type EmotionCount, type EmotionHistogramOptions, emotionHistogram } from '../analyses/emotions.ts';
import { type HistogramOptions, histogram, type TokenCount } from '../analyses/histogram.ts';
import { type Listed, type ListOptions, listPosts } from '../analyses/list-posts.ts';
import { type CoonetOptions, type NetworkOptions, network, networkOfShape } from '../analyses/networks/network.ts';
import { type NgramOptions, ngrams } from '../analyses/ngrams.ts';
import { type PageOptions, page } from '../analyses/paging.ts';
import type { GroupBy } from '../analyses/parts/grouping.ts';
import { TOKEN_KINDS } from '../analyses/parts/token-kinds.ts';
import { postsTable } from '../analyses/posts.ts';
import {
  type DateSentiment,
  type GroupSentiment,
  type SentimentByDateOptions,
  sentimentByDate,
} from '../analyses/sentiment.ts';
import { type DateCount, type GroupCount, type TimelineOptions, timeline } from '../analyses/timeline.ts';
import { domains, type HashtagOptions, hashtags, type UrlOptions, urls } from '../analyses/token-histograms.ts';
import { type GroupTopic, type Topic, type TopicOptions, topics } from '../analyses/topics.ts';
import { type Trend, type TrendingOptions, trending } from '../analyses/trending.ts';
import {
  type ColumnTotal,
  type TokenList,
  userHistogram,
  userMatrixSum,
  userNetwork,
} from '../analyses/user-analyses.ts';
import { writePosts } from '../analyses/write-posts.ts';
import type { Post } from '../batch/post.ts';
import { invalidOption } from '../common/options.ts';
import { mapStage } from '../engine/build/compose.ts';
import type { TableStage } from '../engine/build/tables.ts';
import type { RunOptions } from '../engine/client/run-context.ts';
import type { Code, PostFunction } from '../functions/code.ts';
import type { RScript } from '../functions/r-script.ts';
import { PersistedSource } from '../sources/partitions/persisted-source.ts';
import { persist } from '../transforms/persist.ts';
import type { CodeOptions } from '../transforms/user-calls.ts';
import { type MapOptions, map, mapPartitions, type PartitionFunction } from '../transforms/user-transforms.ts';
import { checkDestination, type WriteOptions } from '../writers/write-table.ts';
import type { PostOf, WithPrediction } from './added-columns.ts';
import { Classifier, modelOf } from './classifier.ts';
import { CoordinationQuery } from './coordination-query.ts';
import { CopiesQuery } from './copies-query.ts';
import { DatasetTransforms } from './dataset-transforms.ts';
import { NetworkQuery } from './network-query.ts';
import { Query, TableQuery } from './query.ts';
import type { RowRun, Run } from './session.ts';

/** Posts, in the order of their files. A dataset is lazy and immutable: nothing is read until a query is awaited. */
export class TweetDataset extends DatasetTransforms {
  /**
   * Changes each post. Your function returns only the properties that change; list any new ones in `adds`.
   * @example
   * const measured = posts.map((post) => ({ length: post.text.length }), { adds: ['length'] });
   */
  map<Arg = undefined>(
    code: Code<PostFunction<Partial<Post>, Arg, PostOf<this>>>,
    options: MapOptions<Arg> = {},
  ): TweetDataset {
    return new TweetDataset(this.session, map(this.plan, code, options));
  }

  /**
   * Your function takes a partition's posts, and returns the posts that replace them.
   * @example
   * const firstTen = posts.mapPartitions((partition) => partition.slice(0, 10));
   */
  mapPartitions<Arg = undefined>(code: Code<PartitionFunction<Arg>>, options: MapOptions<Arg> = {}): TweetDataset {
    return new TweetDataset(this.session, mapPartitions(this.plan, code, options));
  }

  /**
   * Counts the tokens that your function finds in each post.
   * @example
   * const cashtags = await posts.histogram((post) => post.text.match(/\$[A-Z]+/g), { k: 10 });
   */
  histogram<Arg = undefined>(
    code: Code<PostFunction<TokenList, Arg, PostOf<this>>> | RScript,
    options: HistogramOptions & CodeOptions<Arg> = {},
  ): TableQuery<TokenCount> {
    return this.#table(userHistogram(this.plan, code, options));
  }

  /**
   * The co-occurrence network of the tokens that your function finds in each post.
   * @example
   * const { edges } = await posts.coonet((post) => post.text.match(/\$[A-Z]+/g), { minWeight: 2 });
   */
  coonet<Arg = undefined>(
    code: Code<PostFunction<TokenList, Arg, PostOf<this>>> | RScript,
    options: CoonetOptions & CodeOptions<Arg> = {},
  ): NetworkQuery {
    return new NetworkQuery(this.session, userNetwork(this.plan, code, options));
  }

  /**
   * Your function gives each post scores by name. For each name, the table has how many scores are not zero, and their
   * sum.
   * @example
   * const totals = await posts.matrixSum((post) => ({ questions: post.text.split('?').length - 1 }));
   */
  matrixSum<Column extends string, Arg = undefined>(
    code:
      | Code<PostFunction<{ readonly [Name in Column]?: number | null } | null | undefined, Arg, PostOf<this>>>
      | RScript,
    options: CodeOptions<Arg> = {},
  ): TableQuery<ColumnTotal<Column>> {
    return this.#table(userMatrixSum<Column>(this.plan, code, options));
  }

  /**
   * Reads the posts and keeps them, so that queries on the resulting dataset read no file.
   * @example
   * const kept = await posts.where({ language: 'es' }).persist();
   */
  persist(): Query<this> {
    return new Query(
      this.session,
      mapStage(persist(this.plan), (plan) => new TweetDataset(this.session, plan) as this),
    );
  }

  /**
   * Frees what `persist` kept. Neither this dataset nor any that was made from it can be used afterwards.
   * @example
   * const kept = await posts.persist();
   * kept.unpersist();
   */
  unpersist(): void {
    const { source } = this.plan;
    if (source instanceof PersistedSource) for (const held of source.detach()) this.session.executor.release(held);
  }

  /**
   * Some consecutive posts: the first 20 by default.
   * @example
   * const second = await posts.page({ offset: 20, limit: 20 });
   */
  page<Self>(this: Self, options?: PageOptions): Query<PostOf<Self>[]>;
  page(options: PageOptions = {}): Query<Post[]> {
    return new Query(this.session, page(this.plan, options));
  }

  /**
   * The posts as a table, which can be sorted, cut short and narrowed to some columns.
   * @example
   * const liked = await posts.list({ sort: 'likes', k: 10, columns: ['author', 'likes', 'text'] });
   */
  list<Column extends string = never, Self = unknown>(
    this: Self,
    options?: ListOptions<Column>,
  ): TableQuery<Listed<PostOf<Self>, Column>>;
  list(options: ListOptions<string> = {}): TableQuery<object> {
    return this.#table(listPosts(this.plan, options));
  }

  /**
   * Each use of a word, hashtag, mention or pattern, with the words before and after it.
   * @example
   * for (const { left, match, right } of await posts.concordance({ word: 'agua', sort: 'right' })) console.log(left, match, right);
   */
  concordance(options: ConcordanceOptions = {}): TableQuery<ConcordanceLine> {
    return this.#table(concordance(this.plan, options));
  }

  /**
   * Streams every post in order, without holding them all in memory.
   * @example
   * for await (const post of posts.rows()) console.log(post.text);
   */
  rows<Self>(this: Self, options?: RunOptions): RowRun<PostOf<Self>>;
  rows(options: RunOptions = {}): RowRun<Post> {
    return this.#table(postsTable(this.plan)).rows(options);
  }

  /**
   * Writes the posts as Parquet, JSON Lines or CSV. A failed run leaves no partial file. A `*` in the name makes one
   * file for each partition.
   * @example
   * await posts.distinct().write('clean.parquet');
   */
  write(path: string, options: WriteOptions & RunOptions = {}): Run<void> {
    const { format, raw, ...runOptions } = options;
    const destination = checkDestination(path, { format, raw }, this.plan.source.paths);
    return this.session.run(runOptions, (run) => writePosts(run, this.plan, destination));
  }

  /**
   * The number of posts.
   * @example
   * const total = await posts.tweetCount();
   */
  tweetCount(): Query<number> {
    return new Query(this.session, count(this.plan));
  }

  /**
   * Counts the posts of each period, from the first post to the last, including empty periods.
   * @example
   * const weeks = await posts.groupByDate({ by: 'week', timeZone: 'America/Mexico_City' });
   */
  groupByDate(options?: TimelineOptions): TableQuery<DateCount>;
  /**
   * Counts the posts of each value of a column, overall or in each period.
   * @example
   * const months = await posts.groupByDate({ by: ['month', 'party'], tokens: '#agua', shares: true });
   */
  groupByDate(options?: TimelineOptions<GroupBy>): TableQuery<GroupCount>;
  groupByDate(options: TimelineOptions<GroupBy> = {}): TableQuery<GroupCount> {
    return this.#table(timeline(this.plan, options));
  }

  /**
   * The mean sentiment of each period with its confidence interval, and how many of its posts are negative, neutral and positive.
   * @example
   * const months = await posts.sentimentByDate({ by: 'month' });
   */
  sentimentByDate(options?: SentimentByDateOptions): TableQuery<DateSentiment & GroupSentiment>;
  /**
   * The mean sentiment of each value of a column, overall or in each period.
   * @example
   * const parties = await posts.sentimentByDate({ by: 'party' });
   */
  sentimentByDate(options?: SentimentByDateOptions<GroupBy>): TableQuery<GroupSentiment>;
  sentimentByDate(options: SentimentByDateOptions<GroupBy> = {}): TableQuery<GroupSentiment> {
    return new TableQuery(this.session, sentimentByDate(this.plan, options));
  }

  /**
   * For each emotion, how many posts show it and their total score.
   * @example
   * const emotions = await posts.emotionHistogram({ language: 'es' });
   */
  emotionHistogram(options: EmotionHistogramOptions = {}): TableQuery<EmotionCount> {
    return new TableQuery(this.session, emotionHistogram(this.plan, options));
  }

  /**
   * Learns the classes in the column `label` from the posts' texts, and cross-validates the result.
   * @example
   * const stance = await posts.trainClassifier({ label: 'stance' });
   * console.log(stance.evaluation.macroF1);
   */
  trainClassifier(options: TrainingOptions): Query<Classifier> {
    const { paths } = this.plan.source;
    return new Query(
      this.session,
      mapStage(training(this.plan, options), (model) => Classifier.of(model, paths)),
    );
  }

  /**
   * The share of each of a classifier's classes, as predicted and corrected for the classifier's measured errors.
   * @example
   * import { Classifier } from 'whistler-ts';
   * const months = await posts.classShares(await Classifier.load('stance.model'), { by: 'month' });
   */
  classShares(classifier: Classifier, options: ClassShareOptions = {}): TableQuery<ClassShare> {
    return this.#table(classShares(this.plan, modelOf(classifier), options));
  }

  /**
   * The posts that a classifier is least sure of, and so those most worth labelling next. A text is listed once.
   * @example
   * import { Classifier } from 'whistler-ts';
   * await posts.uncertainPosts(await Classifier.load('stance.model'), { k: 200 }).write('to-label.xlsx');
   */
  uncertainPosts<Self>(
    this: Self,
    classifier: Classifier,
    options?: UncertainOptions,
  ): TableQuery<PostOf<Self & WithPrediction>>;
  uncertainPosts(classifier: Classifier, options: UncertainOptions = {}): TableQuery<object> {
    return this.#table(uncertainPosts(this.plan, modelOf(classifier), options));
  }

  /**
   * The most frequent hashtags, in lower case.
   * @example
   * const top = await posts.hashtagHistogram({ k: 10, by: 'month' });
   */
  hashtagHistogram(options: HashtagOptions = {}): TableQuery<TokenCount> {
    return this.#table(hashtags(this.plan, options));
  }

  /**
   * The most mentioned accounts, in lower case.
   * @example
   * const top = await posts.mentionHistogram({ k: 10, countPosts: true });
   */
  mentionHistogram(options: HistogramOptions = {}): TableQuery<TokenCount> {
    return this.#table(histogram(this.plan, TOKEN_KINDS.mentions, options));
  }

  /**
   * The most shared links.
   * @example
   * const top = await posts.urlHistogram({ k: 10 });
   */
  urlHistogram(options: UrlOptions = {}): TableQuery<TokenCount> {
    return this.#table(urls(this.plan, options));
  }

  /**
   * The domains that are linked to most often.
   * @example
   * const top = await posts.domainHistogram({ k: 10 });
   */
  domainHistogram(options: HistogramOptions = {}): TableQuery<TokenCount> {
    return this.#table(domains(this.plan, options));
  }

  /**
   * The most frequent emoji.
   * @example
   * const top = await posts.emojiHistogram({ k: 10 });
   */
  emojiHistogram(options: HistogramOptions = {}): TableQuery<TokenCount> {
    return this.#table(histogram(this.plan, TOKEN_KINDS.emoji, options));
  }

  /**
   * The accounts that wrote the most posts.
   * @example
   * const top = await posts.authorHistogram({ k: 10, weight: 'likes' });
   */
  authorHistogram(options: HistogramOptions = {}): TableQuery<TokenCount> {
    return this.#table(histogram(this.plan, TOKEN_KINDS.authors, options));
  }

  /**
   * A row for each author, with its activity and how often it is mentioned and retweeted.
   * @example
   * const amplified = await posts.accounts({ sort: 'timesRetweeted', k: 10 });
   */
  accounts(options: AccountOptions = {}): TableQuery<Account> {
    return this.#table(accounts(this.plan, options));
  }

  /**
   * The most frequent words, or sequences of `n` words or characters.
   * @example
   * const top = await posts.ngramHistogram({ n: 2, k: 10, language: 'es' });
   */
  ngramHistogram(options: NgramOptions = {}): TableQuery<TokenCount> {
    return this.#table(ngrams(this.plan, options));
  }

  /**
   * The pairs of words that follow each other more often than chance would explain, by log-likelihood.
   * @example
   * const pairs = await posts.collocations({ k: 10, minCount: 5, language: 'es' });
   */
  collocations(options: CollocationOptions = {}): TableQuery<Collocation> {
    return this.#table(collocations(this.plan, options));
  }

  /**
   * The tokens that set these posts apart from those of `against`. With `splitAt`, the later posts are set against the
   * earlier ones, and with `by` alone, each group against the others. Otherwise the posts are compared with those that
   * the last `where`, `rangeByDates` or other selection dropped, or with the rest of `among`, a dataset that they were
   * selected from.
   * @example
   * const typical = await posts.where({ author: 'ana' }).compare({ against: posts.where({ author: 'bo' }) });
   * const changes = await posts.compare({ splitAt: '2019-10-27', by: 'party' });
   */
  compare(
    options: ComparisonOptions & SideOptions & { readonly against?: TweetDataset; readonly among?: TweetDataset } = {},
  ): TableQuery<Distinction> {
    const { against, among, ...rest } = options;
    if (against !== undefined && !(against instanceof TweetDataset && against.session === this.session)) {
      throw invalidOption('against', 'a dataset of the same context', against);
    }
    if (among !== undefined && !(among instanceof TweetDataset && isSelectionOf(among.plan, this.plan))) {
      throw invalidOption('among', 'a dataset that these posts were selected from', among);
    }
    const sides = { against: against?.plan, among: among?.plan, whole: this.selectedFrom };
    return this.#table(chosenComparison(this.plan, sides, rest));
  }

  /**
   * The tokens that set each period apart from all the others.
   * @example
   * const trends = await posts.trending({ by: 'week', of: 'hashtags', k: 3 });
   */
  trending(options: TrendingOptions = {}): TableQuery<Trend> {
    return this.#table(trending(this.plan, options));
  }

  /**
   * A network of the tokens that occur in the same posts, or of authors and what their posts name. An edge's weight is
   * its number of posts.
   * @example
   * await posts.network({ of: 'author-retweet', minWeight: 2 }).write('retweets.gexf');
   */
  network(options: NetworkOptions = {}): NetworkQuery {
    return new NetworkQuery(this.session, network(this.plan, options));
  }

  /**
   * Pairs of hashtags, each weighted by the number of posts that hold both.
   * @example
   * const { edges, graph } = await posts.hashtagCoonet({ topNodes: 100 });
   */
  hashtagCoonet(options: CoonetOptions = {}): NetworkQuery {
    return new NetworkQuery(this.session, networkOfShape(this.plan, { tokens: TOKEN_KINDS.hashtags }, options));
  }

  /**
   * Pairs of mentions, each weighted by the number of posts that hold both.
   * @example
   * const { edges } = await posts.mentionCoonet({ minWeight: 5 });
   */
  mentionCoonet(options: CoonetOptions = {}): NetworkQuery {
    return new NetworkQuery(this.session, networkOfShape(this.plan, { tokens: TOKEN_KINDS.mentions }, options));
  }

  /**
   * The network of accounts that share the same thing within some seconds of each other. An edge is a lead, not proof.
   * @example
   * const { edges } = await posts.coordination({ same: 'retweet', within: 60, significant: true });
   */
  coordination(options: CoordinationOptions): CoordinationQuery {
    return new CoordinationQuery(this.session, this.plan, options);
  }

  /**
   * Groups the posts that have nearly the same words, the largest group first.
   * @example
   * for (const { posts: count, accounts, text } of await posts.copies({ k: 10 })) console.log(count, accounts, text);
   */
  copies(options: CopiesOptions = {}): CopiesQuery {
    return new CopiesQuery(this.session, this.plan, options);
  }

  /**
   * Counts the posts of each topic in each period, each value of a column, or both.
   * @example
   * const months = await posts.topics({ topics: 10, by: 'month' });
   */
  topics(options: TopicOptions & { readonly by: GroupBy }): TableQuery<GroupTopic>;
  /**
   * Finds the stories that the posts are about. The same posts, options and seed give the same topics.
   * @example
   * for (const { topic, share, words } of await posts.topics({ topics: 10 })) console.log(topic, share, words);
   */
  topics(options?: TopicOptions & { readonly by?: undefined }): TableQuery<Topic>;
  topics(options?: TopicOptions): TableQuery<Topic | GroupTopic>;
  topics(options: TopicOptions = {}): TableQuery<Topic | GroupTopic> {
    return this.#table(topics(this.plan, options));
  }

  #table<Row extends object>(table: TableStage<Row>): TableQuery<Row> {
    return new TableQuery(this.session, table);
  }
}
