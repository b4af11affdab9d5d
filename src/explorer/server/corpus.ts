// The posts that are explored, read once and kept.
import type { Context } from '../../api/context.ts';
import type { TweetDataset } from '../../api/dataset.ts';
import type { RunOptions } from '../../engine/client/run-context.ts';
import { fieldsOf } from '../../engine/plan/dataset-plan.ts';
import { stopWordLanguages } from '../../text/found-languages.ts';
import { languageCode } from '../../text/scoring/language-codes.ts';
import type { CorpusFacts } from '../answers.ts';
import { type Call, callsCode, makeCalls } from '../recipes/calls.ts';
import type { Origin, Setting } from '../recipes/origin.ts';

/** A dataset remembers the topics that it has learnt, so the latest ones are kept. They hold no posts. */
const REMEMBERED_DATASETS = 64;

export interface Input {
  readonly context: Context;
  /** They need the column `lang` or `detectedLang`. */
  readonly posts: TweetDataset;
  readonly origin: Origin;
}

export class Corpus {
  readonly context: Context;
  /** The posts as they are in their files. */
  readonly unread: TweetDataset;
  readonly setting: Setting;
  readonly facts: CorpusFacts;
  readonly #kept: TweetDataset;
  /** By the code that makes them. The one that was used last comes last. */
  readonly #datasets = new Map<string, TweetDataset>();

  static async read(input: Input, options: RunOptions): Promise<Corpus> {
    const { context, origin } = input;
    const kept = await input.posts.persist().run(options);
    const columns = fieldsOf(kept.plan);
    const languageColumn = columns.includes('lang') ? 'lang' : 'detectedLang';
    const queries = [
      kept.groupByDate({ by: languageColumn }),
      ...(columns.includes('date') ? [kept.groupByDate()] : []),
    ];
    const [byLanguage = [], byDay = []] = await context.compute(queries).run({ ...options, onProgress: undefined });
    const found = byLanguage.map(({ group, count }) => ({ token: languageCode(group!) ?? '', count }));
    const facts: CorpusFacts = {
      posts: found.reduce((sum, { count }) => sum + count, 0),
      columns,
      languageColumn,
      timeZone: kept.plan.timeZone,
      days: byDay[0] && [byDay[0].date!, byDay.at(-1)!.date!],
      isPseudonymised: origin.flags.includes('--pseudonymise'),
    };
    return new Corpus(input, kept, { ...origin, columns, languages: [...new Set(stopWordLanguages(found))] }, facts);
  }

  private constructor({ context, posts }: Input, kept: TweetDataset, setting: Setting, facts: CorpusFacts) {
    this.context = context;
    this.unread = posts;
    this.#kept = kept;
    this.setting = setting;
    this.facts = facts;
  }

  /** What these calls make of the posts. Selections that begin alike share those steps, and so share their work in a pass. */
  readonly select = (calls: readonly Call[]): TweetDataset => {
    if (calls.length === 0) return this.#kept;
    const earlier = this.select(calls.slice(0, -1));
    const key = callsCode(calls);
    const dataset = this.#datasets.get(key) ?? makeCalls<TweetDataset>(earlier, calls.slice(-1), this.select);
    this.#datasets.delete(key);
    this.#datasets.set(key, dataset);
    if (this.#datasets.size > REMEMBERED_DATASETS) this.#datasets.delete(this.#datasets.keys().next().value!);
    return dataset;
  };
}
