// The peers come from PyPI, whose DuckDB is newer than the Node package. Each is installed at its newest version, once.
import { execFileSync } from 'node:child_process';
import { pythonWith } from '../scripts/python-environment.ts';
import type { Contender } from './measure.ts';

export const duckdb = (files: string, sql: string): Contender => [
  pythonWith('duckdb'),
  'bench/duckdb_peer.py',
  files,
  sql,
];

export const polars = (files: string, task: string, ...rest: string[]): Contender => [
  pythonWith('polars'),
  'bench/polars_peer.py',
  files,
  task,
  ...rest,
];

export function versionOf(peer: 'duckdb' | 'polars'): string {
  const script = `import ${peer}; print(${peer}.__version__)`;
  return execFileSync(pythonWith(peer), ['-c', script], { encoding: 'utf8' }).trim();
}

export const sqlText = (text: string): string => `'${text.replaceAll("'", "''")}'`;
