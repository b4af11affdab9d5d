import type { Batch } from '../../batch/batch.ts';
import type { Accumulator, AccumulatorContext, TokenSource } from '../../operators/sinks/accumulator.ts';
import { createAccumulator, type Summary } from '../../operators/sinks/sinks.ts';
import type { Operator } from '../../operators/steps/operator.ts';
import { createOperator } from '../../operators/steps/steps.ts';
import { createExtractor, type ExtractorSpec } from '../../text/extractors.ts';
import { Dictionary, type Extractor } from '../../text/tokens.ts';
import type { Branch, ScanReport, TaskContext } from '../plan/task.ts';

/**
 * A step, and where its posts go next. Branches that begin with the same steps share them, so the forks form a tree.
 */
interface Fork {
  readonly name: string | undefined;
  readonly operator: Operator;
  readonly next: Map<string, Fork>;
  readonly tokenSources: Map<string, TokenSource>;
  readonly outlets: Outlet[];
}

/** The sink at the end of a branch. */
interface Outlet {
  readonly name: string;
  readonly open: () => Accumulator<Summary>;
  accumulator: Accumulator<Summary>;
}

/** A dictionary of this many tokens stays in the cache. */
const SLICE_TOKENS = 24_000;
const MIN_SLICE_ROWS = 256;

const holdsTokens = ({ accumulator }: Outlet): boolean => accumulator.holdsTokens === true;

const isUsers = (spec: ExtractorSpec): boolean =>
  'extractor' in spec ? isUsers(spec.extractor) : spec.kind === 'user';

function newFork(operator: Operator, name?: string): Fork {
  return { name, operator, next: new Map(), tokenSources: new Map(), outlets: [] };
}

function entryFor<Spec, Value>(map: Map<string, Value>, spec: Spec, create: (spec: Spec) => Value): Value {
  const key = JSON.stringify(spec);
  if (!map.has(key)) map.set(key, create(spec));
  return map.get(key)!;
}

function oncePerBatch(extract: Extractor): Extractor {
  let last: { batch: Batch; tokens: ReturnType<Extractor> } | undefined;
  return (batch) => {
    if (last?.batch !== batch) last = { batch, tokens: extract(batch) };
    return last.tokens;
  };
}

/** Takes each batch of a partition through the steps and into the sinks of all branches. */
export class Pipeline {
  readonly #context: TaskContext;
  readonly #root = newFork((batch) => batch);
  readonly #forks = new Set<Fork>();
  readonly #outlets: Outlet[];
  /** Where tokens hardly repeat, the sinks get slices of this many posts, each with a new dictionary. */
  #sliceRows = Number.POSITIVE_INFINITY;
  #rowsSinceFlush = 0;
  /** A user's extractor gets whole batches, because each call may start a program. */
  #hasUserExtractor = false;

  constructor(branches: readonly Branch[], context: TaskContext) {
    this.#context = context;
    let outputs = 0;
    this.#outlets = branches.map((branch) => {
      outputs += branch.outputs;
      return this.#connect(branch, outputs - branch.outputs);
    });
  }

  async push(batch: Batch, fork = this.#root): Promise<void> {
    const start = performance.now();
    const passed = await fork.operator(batch);
    if (fork.name) this.#context.meter.charge(fork.name, start);
    await this.#passOn(passed, fork);
  }

  /** At the end of the partition, passes on the posts that steps have held back. */
  async release(fork = this.#root): Promise<void> {
    for (const batch of fork.operator.release?.() ?? []) await this.#passOn(batch, fork);
    for (const next of fork.next.values()) await this.release(next);
  }

  async #passOn(batch: Batch, fork: Fork): Promise<void> {
    if (batch.size === 0) return;
    const sliced = batch.size > this.#sliceRows ? fork.outlets.filter(holdsTokens) : [];
    await this.#addTo(
      fork.outlets.filter((outlet) => !sliced.includes(outlet)),
      batch,
    );
    for (let first = 0; sliced.length > 0 && first < batch.size; ) {
      const slice = batch.slice(first, first + this.#sliceRows);
      await this.#addTo(sliced, slice);
      first += slice.size;
    }
    for (const next of fork.next.values()) await this.push(batch, next);
  }

  async #addTo(outlets: readonly Outlet[], batch: Batch): Promise<void> {
    for (const { name, accumulator } of outlets) {
      const start = performance.now();
      await accumulator.add(batch);
      this.#context.meter.charge(name, start);
    }
    if (this.#hasUserExtractor || !outlets.some(holdsTokens)) return;
    this.#rowsSinceFlush += batch.size;
    if (!this.#outlets.filter(holdsTokens).every(({ accumulator }) => accumulator.wantsNewDictionary?.())) return;
    const sizes = this.#dictionaries().map(({ size }) => size);
    this.#sliceRows = Math.max(Math.ceil((this.#rowsSinceFlush * SLICE_TOKENS) / Math.max(...sizes)), MIN_SLICE_ROWS);
    this.flush();
  }

  /** Emits the tables and starts again with empty ones and empty dictionaries. */
  flush(): void {
    const holding = this.#outlets.filter(holdsTokens);
    for (const { accumulator } of holding) accumulator.finish();
    for (const dictionary of this.#dictionaries()) dictionary.destroy();
    for (const { tokenSources } of this.#forks) tokenSources.clear();
    for (const outlet of holding) outlet.accumulator = outlet.open();
    this.#rowsSinceFlush = 0;
  }

  /** Returns each branch's summary. */
  finish(): Summary[] {
    return this.#outlets.map(({ accumulator }) => accumulator.finish());
  }

  matches({ name, operator, next } = this.#root): ScanReport['matches'] {
    const later = [...next.values()].flatMap((fork) => this.matches(fork));
    return operator.matches ? [[name!, [...operator.matches]], ...later] : later;
  }

  #dictionaries(): Dictionary[] {
    return [...this.#forks].flatMap(({ tokenSources }) =>
      [...tokenSources.values()].map(({ dictionary }) => dictionary),
    );
  }

  #connect({ names, steps, sink, outputs }: Branch, firstOutput: number): Outlet {
    const { kernel, meter, emit } = this.#context;
    let fork = this.#root;
    for (const [index, step] of steps.entries()) {
      fork = entryFor(fork.next, step, () => newFork(createOperator(step), names[index]));
    }
    const newTokenSource = (spec: ExtractorSpec): TokenSource => {
      this.#hasUserExtractor ||= isUsers(spec);
      const dictionary = new Dictionary(kernel, Number.isFinite(this.#sliceRows) ? SLICE_TOKENS : 0);
      return { dictionary, extract: oncePerBatch(createExtractor(dictionary, spec)) };
    };
    const context: AccumulatorContext = {
      kernel,
      meter,
      buckets: outputs,
      emit: (bucket, segment) => emit(firstOutput + bucket, segment),
      tokenSource: (spec) => entryFor(fork.tokenSources, spec, newTokenSource),
    };
    const open = (): Accumulator<Summary> => createAccumulator(sink, context);
    const outlet = { name: names.at(-1)!, open, accumulator: open() };
    fork.outlets.push(outlet);
    this.#forks.add(fork);
    return outlet;
  }
}
