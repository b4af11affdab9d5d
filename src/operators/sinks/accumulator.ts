import type { Batch } from '../../batch/batch.ts';
import type { Meter } from '../../common/meter.ts';
import type { ExtractorSpec } from '../../text/extractors.ts';
import type { Dictionary, Extractor } from '../../text/tokens.ts';
import type { Kernel } from '../../wasm/kernel.ts';

/** A sink's code on a worker. It sees a partition batch by batch. */
export interface Accumulator<Summary = void> {
  /** An accumulator that holds tokens has no summary. It is finished and replaced when the task runs out of budget. */
  readonly holdsTokens?: boolean;
  /** Whether it holds no tokens just now, and they repeat so seldom that a new, small dictionary would be faster. */
  wantsNewDictionary?(): boolean;
  add(batch: Batch): void | Promise<void>;
  /** Emits what it holds and frees it. Returns a small summary, as JSON, for the task's report. */
  finish(): Summary;
}

export interface TokenSource {
  readonly dictionary: Dictionary;
  readonly extract: Extractor;
}

/** An accumulator that replaces another gets the same context. */
export interface AccumulatorContext {
  readonly kernel: Kernel;
  readonly meter: Meter;
  /** How many outputs the accumulator has. */
  readonly buckets: number;
  /** Adds a segment to an output. The bytes are copied, so they may be a view of the kernel's memory. */
  emit(bucket: number, segment: Uint8Array): void;
  /** Queries of one pass that ask for the same tokens of the same posts share the work. */
  tokenSource(spec: ExtractorSpec): TokenSource;
}
