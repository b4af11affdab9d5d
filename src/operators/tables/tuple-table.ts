import type { Dictionary } from '../../text/tokens.ts';
import type { Accumulator, AccumulatorContext } from '../sinks/accumulator.ts';
import { emitPartials, waitingBytes } from './partials.ts';

/** What a table keeps for a tuple, in the order of `kernels/tables/tuple-table.ts`. Only `count` takes no weights. */
const TALLIES = ['count', 'sum', 'least'] as const;
type Tally = (typeof TALLIES)[number];

/** A table of this many tuples is judged by the share of its additions that made a new one. */
const TRIAL_TUPLES = 2 ** 18;
const MAX_NEW_SHARE = 0.95;
/** After a table has failed, this many additions are only listed. Then another is tried, in case the posts have changed. */
const LISTED_ADDITIONS = 32 * TRIAL_TUPLES;
/** Even one shard of a larger table would miss the cache. */
const MAX_TUPLES = 5e6;
const MAX_CACHED_TOKENS = 2 ** 14;

/** How many more additions a sink only lists. The number outlasts the sink's accumulators. */
const leftToList = new WeakMap<AccumulatorContext, number>();

/**
 * Sums per tuple of tokens, in the kernel. Histograms and networks are both tables of this kind. A table only saves work
 * for the merge, which adds up whatever it gets. So while tuples hardly repeat, each batch's are emitted as they come.
 */
export class TupleTable {
  #pointer: number;
  readonly #dictionary: Dictionary;
  readonly #context: AccumulatorContext;
  readonly #create: () => number;
  #emittedAdditions = 0;

  constructor(context: AccumulatorContext, dictionary: Dictionary, arity: number, tally: Tally) {
    this.#context = context;
    this.#dictionary = dictionary;
    this.#create = () => context.kernel.exports.createTupleTable(arity, TALLIES.indexOf(tally), this.#leftToList > 0);
    this.#pointer = this.#create();
  }

  /** It may change between batches. */
  get pointer(): number {
    return this.#pointer;
  }

  /** The accumulator of a sink that adds each batch to this table. */
  filledBy(add: Accumulator['add']): Accumulator {
    // Each new dictionary starts with the same tokens, such as the stop words.
    const isCheapToRenew = this.#dictionary.size < MAX_CACHED_TOKENS / 4;
    return {
      holdsTokens: true,
      add: async (batch) => {
        await add(batch);
        this.#endBatch();
      },
      wantsNewDictionary: () =>
        isCheapToRenew &&
        this.#leftToList > 0 &&
        this.#dictionary.size > Math.max(MAX_CACHED_TOKENS, this.#emittedAdditions / 2),
      finish: () => void this.#drain(),
    };
  }

  get #leftToList(): number {
    return leftToList.get(this.#context) ?? 0;
  }

  #endBatch(): void {
    const { kernel, meter } = this.#context;
    const tuples = kernel.exports.tupleCount(this.#pointer);
    const hasFailed = tuples > Math.max(kernel.exports.additionCount(this.#pointer) * MAX_NEW_SHARE, TRIAL_TUPLES);
    if (this.#leftToList <= 0 && !hasFailed && tuples <= MAX_TUPLES) return;
    const additions = meter.during('serialise', () => this.#drain());
    this.#emittedAdditions += additions;
    leftToList.set(this.#context, hasFailed ? LISTED_ADDITIONS : this.#leftToList - additions);
    this.#pointer = this.#create();
  }

  /** Emits the table as partials, split by a hash of the tokens, frees it, and returns how many additions it had. */
  #drain(): number {
    const { kernel, buckets, emit } = this.#context;
    const { exports } = kernel;
    const entries = exports.createEntryList();
    for (let hasMore = true; hasMore; ) {
      hasMore = exports.takeTuples(this.#pointer, this.#dictionary.pointer, entries, waitingBytes(buckets));
      emitPartials(kernel, entries, buckets, 0, emit);
    }
    const additions = exports.additionCount(this.#pointer);
    exports.destroyEntryList(entries);
    exports.destroyTupleTable(this.#pointer);
    return additions;
  }
}
