import { spawnSync } from 'node:child_process';
import { cpus, totalmem } from 'node:os';
import { formatBytes } from '../src/common/wording.ts';

/** A whole process to time. It prints `peak-kb N` to standard error as it ends. */
export type Contender = readonly [program: string, ...args: string[]];

export interface Measurement {
  /** The median. */
  readonly seconds: number;
  /** The highest resident size of any run. */
  readonly peakMegabytes: number;
  readonly output: string;
}

export const node = (...args: string[]): Contender => [
  process.execPath,
  '--require',
  './bench/peak-memory.cjs',
  ...args,
];

export const whistler = (...args: string[]): Contender => node('dist/cli.js', ...args);

// With this set, Node reads a file of certificates at every start, which is no part of any job.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

function runOnce([program, ...args]: Contender): Measurement {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(program, args, { env, encoding: 'utf8', maxBuffer: 2 ** 29 });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${args.join(' ')} failed: ${error?.message ?? stderr}`);
  return { seconds, peakMegabytes: (Number(/peak-kb (\d+)/.exec(stderr)?.[1]) * 1024) / 1e6, output: stdout };
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[sorted.length >> 1]! + sorted[(sorted.length - 1) >> 1]!) / 2;
}

/** Runs the contenders in turns, so that a slow spell of the machine falls on all of them. */
export function race<Name extends string>(
  contenders: Record<Name, Contender>,
  rounds: number,
): Record<Name, Measurement> {
  const names = Object.keys(contenders) as Name[];
  const results = Array.from({ length: rounds }, () => names.map((name) => runOnce(contenders[name])));
  const summaries = names.map((name, index) => {
    const runs = results.map((round) => round[index]!);
    const peakMegabytes = Math.max(...runs.map((run) => run.peakMegabytes));
    return [name, { seconds: median(runs.map((run) => run.seconds)), peakMegabytes, output: runs[0]!.output }];
  });
  return Object.fromEntries(summaries);
}

export const secondsOf = ({ seconds }: Measurement): string => `${seconds.toFixed(2)} s`;
export const memoryOf = ({ peakMegabytes }: Measurement): string => `${Math.round(peakMegabytes)} MB`;
export const ratioOf = (slower: Measurement, faster: Measurement): string =>
  `${(slower.seconds / faster.seconds).toFixed(2)}×`;

/** Each contender's time and memory, and for a peer how many times as fast we are. */
export function cellsBeside(ours: Measurement, results: Record<string, Measurement>): Record<string, string> {
  const cell = (result: Measurement): string =>
    `${secondsOf(result)}${result === ours ? '' : ` (**${ratioOf(result, ours)}**)`}, ${memoryOf(result)}`;
  return Object.fromEntries(Object.entries(results).map(([name, result]) => [name, cell(result)]));
}

export type Pair = readonly [name: string, contender: Contender, otherName: string, other: Contender];

export function racePair([name, contender, otherName, other]: Pair, rounds: number): Record<string, string> {
  const { first, second } = race({ first: contender, second: other }, rounds);
  return {
    This: name,
    Takes: secondsOf(first),
    Beside: otherName,
    'Which takes': secondsOf(second),
    Ratio: ratioOf(first, second),
  };
}

/** Prints Markdown, ready for the docs. */
export function printTable(title: string, rows: readonly Record<string, string>[]): void {
  if (rows.length === 0) return;
  const columns = Object.keys(rows[0]!);
  const lines = [columns, columns.map(() => '---'), ...rows.map((row) => Object.values(row))];
  console.log(`\n${title}\n\n${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`);
}

export function describeMachine(): string {
  return `${cpus().length} cores (${cpus()[0]?.model.trim()}), ${formatBytes(totalmem())}, Node ${process.versions.node}`;
}
