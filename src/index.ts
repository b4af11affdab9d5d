export type { Account, AccountOptions } from './analyses/accounts.ts';
export type { ClassShare, ClassShareOptions } from './analyses/classifier/class-shares.ts';
export type { TrainingOptions } from './analyses/classifier/training.ts';
export type { UncertainOptions } from './analyses/classifier/uncertain-posts.ts';
export type { Collocation, CollocationOptions } from './analyses/collocations.ts';
export type { ComparisonOptions, Distinction } from './analyses/compare.ts';
export type { ConcordanceLine, ConcordanceOptions } from './analyses/concordance.ts';
export type { CoordinationEdge, CoordinationOptions } from './analyses/coordination/coordination.ts';
export type { CoordinationEvidence } from './analyses/coordination/evidence.ts';
export type { CoordinationGroup } from './analyses/coordination/groups.ts';
export type { CopiesOptions, CopyEvidence, CopyGroup, CopyPair } from './analyses/copies.ts';
export type { EmotionCount } from './analyses/emotions.ts';
export type { HistogramOptions, TokenCount } from './analyses/histogram.ts';
export type { ListOptions } from './analyses/list-posts.ts';
export type { Edge } from './analyses/networks/edge.ts';
export type { Network } from './analyses/networks/graph.ts';
export type { NetworkOptions, PruningOptions } from './analyses/networks/network.ts';
export type { NetworkNode, NodeOptions } from './analyses/networks/nodes.ts';
export type { NgramOptions } from './analyses/ngrams.ts';
export type { PageOptions } from './analyses/paging.ts';
export type { GroupBy } from './analyses/parts/grouping.ts';
export type { DateSentiment, GroupSentiment, SentimentByDateOptions } from './analyses/sentiment.ts';
export type { DateCount, GroupCount, TimelineOptions } from './analyses/timeline.ts';
export type { HashtagOptions, UrlOptions } from './analyses/token-histograms.ts';
export type { GroupTopic, Topic, TopicOptions } from './analyses/topics.ts';
export type { Trend, TrendingOptions } from './analyses/trending.ts';
export type { ColumnTotal } from './analyses/user-analyses.ts';
export { Classifier } from './api/classifier.ts';
export { Context, type ContextOptions } from './api/context.ts';
export type { CoordinationQuery } from './api/coordination-query.ts';
export type { CopiesQuery } from './api/copies-query.ts';
export type { TweetDataset } from './api/dataset.ts';
export type { Future } from './api/future.ts';
export type { NetworkQuery } from './api/network-query.ts';
export type { Query, TableQuery } from './api/query.ts';
export type { RowRun, Run } from './api/session.ts';
export type { Post } from './batch/post.ts';
export { type ErrorCode, WhistlerError } from './common/errors.ts';
export type { Warning } from './common/warnings.ts';
export type { Explanation } from './diagnostics/explanation.ts';
export type { Profile } from './diagnostics/profile.ts';
export type { Progress, RunEvent } from './engine/client/events.ts';
export type { RunOptions } from './engine/client/run-context.ts';
export type { TlsOptions } from './executors/dask/client/cluster-options.ts';
export {
  type Code,
  fromModule,
  type ModuleExport,
  type ModuleOptions,
  type PostFunction,
  type Tools,
} from './functions/code.ts';
export { type RScript, type RScriptOptions, rScript } from './functions/r-script.ts';
export type { ClassifierEvaluation } from './learning/evaluation.ts';
export type { ReportOptions, ReportSummary } from './report/options.ts';
export { report } from './report/report.ts';
export type { Columns, LoadOptions, RowsOptions } from './sources/opening/input-types.ts';
export type { DateBound } from './transforms/date-range.ts';
export type { DistinctOptions } from './transforms/distinct.ts';
export type { EmotionOptions } from './transforms/emotion-scores.ts';
export type { JoinOptions } from './transforms/join.ts';
export type { SampleOptions } from './transforms/sample.ts';
export type { SentimentRangeOptions } from './transforms/sentiment-range.ts';
export type { PseudonymiseOptions } from './transforms/sharing/pseudonymise.ts';
export type { TopicModelOptions } from './transforms/topics/with-topics.ts';
export type { CodeOptions } from './transforms/user-calls.ts';
export type { MapOptions } from './transforms/user-transforms.ts';
export type { Conditions } from './transforms/where.ts';
export type { WriteOptions } from './writers/write-table.ts';
