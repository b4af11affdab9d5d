// npm run bench:dask -- [FILE] [--rounds N] [--only queries,commands,memory,costs]
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { parseArgs, promisify } from 'node:util';
import { PYTHON, preparePython } from '../scripts/python-environment.ts';
import { formatBytes } from '../src/common/wording.ts';
import { Context } from '../src/index.ts';
import { measureCosts } from './dask-costs.ts';
import { generatedPosts } from './generate.ts';
import { describeMachine, median, printTable, race, whistler } from './measure.ts';

const WORKERS = 2;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '5' }, only: { type: 'string' } },
});
const file = positionals[0] ?? generatedPosts(2_000_000);
const rounds = Number(values.rounds);

function comparison(what: string, threads: number, dask: number): Record<string, string> {
  const seconds = (value: number): string => `${value.toFixed(2)} s`;
  return { Bigrams: what, Threads: seconds(threads), Dask: seconds(dask), Ratio: `${(dask / threads).toFixed(2)}×` };
}

async function raceQueries(scheduler: string): Promise<Record<string, string>> {
  const contexts = [new Context({ workers: WORKERS }), new Context({ scheduler })];
  const times: number[][] = [[], []];
  const results = new Set<string>();
  for (let round = 0; round <= rounds; round++) {
    for (const [index, context] of contexts.entries()) {
      const start = performance.now();
      results.add(JSON.stringify(await (await context.load(file)).ngramHistogram({ n: 2 })));
      // The first round warms both up.
      if (round > 0) times[index]!.push((performance.now() - start) / 1000);
    }
  }
  await Promise.all(contexts.map((context) => context.close()));
  if (results.size > 1) throw new Error('The results differ.');
  return comparison('A query in an open context', median(times[0]!), median(times[1]!));
}

function raceCommands(scheduler: string): Record<string, string> {
  const bigrams = ['ngrams', '-n', '2', file];
  const { threads, dask } = race(
    { threads: whistler(...bigrams, '--workers', `${WORKERS}`), dask: whistler(...bigrams, '--scheduler', scheduler) },
    rounds,
  );
  if (threads.output !== dask.output) throw new Error('The results differ.');
  return comparison('The whole command, connecting included', threads.seconds, dask.seconds);
}

/** The resident size of a client and its bridge together. Sampling takes time, so this run is not timed. */
async function peakOfClient(scheduler: string, sendsFile: boolean): Promise<string> {
  const source = `
    import { Context } from './dist/index.js';
    const posts = await new Context({ scheduler: '${scheduler}' }).load(process.argv[1]);
    if (${sendsFile}) posts.session.executor.canRead = async () => false;
    await posts.ngramHistogram({ n: 2 });`;
  const client = spawn(process.execPath, ['--input-type=module', '-e', source, file], { stdio: 'inherit' });
  let peak = 0;
  while (client.exitCode === null && client.signalCode === null) {
    const { stdout } = await promisify(execFile)('ps', ['-A', '-o', 'pid=,ppid=,rss=']);
    const rows = stdout.split('\n').map((line) => line.trim().split(/\s+/).map(Number));
    const ours = rows.filter(([pid, parent]) => pid === client.pid || parent === client.pid);
    const kilobytes = ours.reduce((sum, row) => sum + row[2]!, 0);
    peak = Math.max(peak, kilobytes * 1024);
    await setTimeout(20);
  }
  if (client.exitCode !== 0) throw new Error('The client failed.');
  return formatBytes(peak);
}

const PARTS: Record<string, (scheduler: string) => Promise<void>> = {
  queries: async (scheduler) => printTable(`Median of ${rounds}`, [await raceQueries(scheduler)]),
  commands: async (scheduler) => printTable(`Median of ${rounds}`, [raceCommands(scheduler)]),
  async memory(scheduler) {
    const [reading, sending] = [await peakOfClient(scheduler, false), await peakOfClient(scheduler, true)];
    const row = { 'Workers read the file': reading, 'The client sends it': sending };
    printTable('Peak memory of the client, Node and Python together', [row]);
  },
  costs: async (scheduler) => printTable('Costs', await measureCosts(scheduler, file)),
};

preparePython();
process.env.WHISTLER_PYTHON = PYTHON;
const cluster = spawn(process.execPath, ['dist/cli.js', 'cluster', '--workers', `${WORKERS}`, '--port', '0'], {
  stdio: ['ignore', 'pipe', 'inherit'],
});
try {
  const scheduler = String(await once(cluster.stdout, 'data')).trim();
  console.log(`${describeMachine()}\n${formatBytes(statSync(file).size)}, ${WORKERS} workers`);
  for (const part of values.only?.split(',') ?? Object.keys(PARTS)) await PARTS[part]!(scheduler);
} finally {
  cluster.kill();
}
