// What the server tells the page.
import type { Question } from './requests.ts';

export type Row = Readonly<Record<string, unknown>>;
export type Mark = readonly [start: number, end: number];

export interface Table {
  readonly columns: readonly string[];
  /** The rows that the panel shows. A date is ISO text. */
  readonly rows: readonly Row[];
  /** How many rows the command gives. */
  readonly total: number;
  /** For each post, where the selection's searches match in its text. */
  readonly marks?: readonly (readonly Mark[])[];
  readonly warnings: readonly string[];
}

export interface Failure {
  readonly error: string;
}

export interface Recipe {
  readonly command: string;
  readonly code: string;
}

export interface CorpusFacts {
  readonly posts: number;
  readonly columns: readonly string[];
  readonly languageColumn: string;
  readonly timeZone: string;
  /** The first and last day. Undefined if no post has a date. */
  readonly days?: readonly [first: string, last: string];
  readonly isPseudonymised: boolean;
}

/** The page names the start of the server that it knows in this header, because a later one may have other posts. */
export const START_HEADER = 'Explorer-Start';

export type Status = { readonly title: string; readonly warnings: readonly string[] } & (
  | { readonly state: 'reading'; readonly bytes: number; readonly totalBytes: number; readonly posts: number }
  | { readonly state: 'ready'; readonly start: string; readonly corpus: CorpusFacts }
  | ({ readonly state: 'failed' } & Failure)
);

/** The page asks for these tables together, and the server computes them in one pass. */
export function isQuick({ panel }: Question): boolean {
  if (panel.kind === 'volume') return panel.split === undefined;
  if (panel.kind === 'ranking') return ['hashtags', 'mentions', 'authors'].includes(panel.of);
  return panel.kind === 'count' || panel.kind === 'posts';
}
