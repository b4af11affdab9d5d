import { checkInteger, checkKeys } from '../common/options.ts';
import { computationOf, type DatasetPlan, mapRows, type TableComputation } from '../engine/plan.ts';
import type { Tuple } from '../primitives/tuples.ts';
import type { ExtractorSpec } from '../text/extractors.ts';
import { tupleJob } from './tuple-job.ts';

export interface HistogramOptions {
  /** How many rows to keep: 20 by default, and 0 keeps all. */
  readonly k?: number;
}

export interface TokenCount {
  token: string;
  count: number;
}

/** What a histogram counts. */
export interface Counted {
  readonly name: string;
  readonly extractor: ExtractorSpec;
  /** How many tokens in a row make one entry, and what stands between them. */
  readonly width?: number;
  readonly separator?: string;
}

export const HISTOGRAM_OPTIONS = ['k'] as const;
const DEFAULT_K = 20;

export function histogram(
  dataset: DatasetPlan,
  { name, extractor, width = 1, separator = ' ' }: Counted,
  options: HistogramOptions,
): TableComputation<TokenCount> {
  checkKeys('A histogram', options, HISTOGRAM_OPTIONS);
  const limit = checkInteger('k', options.k ?? DEFAULT_K, 0);
  const job = tupleJob(
    { name, dataset, sink: { kind: 'histogram', extractor, width }, reads: ['text'] },
    { leading: 0, limit },
  );
  const toRow = ({ tokens, sum }: Tuple): TokenCount => ({ token: tokens.join(separator), count: sum });
  return { ...computationOf(job, (tuples) => mapRows(tuples, toRow)), columns: ['token', 'count'] };
}
