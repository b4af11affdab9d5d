/** What one request may hold, and how many may run. docs/explorer.md states them. */
export const LIMITS = {
  bodyBytes: 256_000,
  runningRequests: 8,
  connections: 64,
  tables: 40,
  conditions: 24,
  values: 200,
  characters: 2000,
  ranked: 100,
  pages: 500,
  rows: 500_000,
} as const;

export const PAGE_ROWS = 20;
export const SAMPLE_POSTS = 30;
/** A chart that is split by a column has a line for this many of its values. */
export const SPLIT_LINES = 6;
