// Runs one pass: a task for each partition, whose results are checked and passed on in order.
import type { Sink, Summary } from '../../operators/sinks/sinks.ts';
import type { FileIdentity } from '../../sources/io/file-identity.ts';
import type { Partition } from '../../sources/partitions/source.ts';
import type { Bookmark, Cursor, PartitionResult } from '../plan/partition-result.ts';
import type { Pass } from '../plan/schedule.ts';
import type { PlannedStep, StepMaker } from '../plan/stages.ts';
import type { Branch, ScanReport, TaskProgress } from '../plan/task.ts';
import { wantedDates } from '../plan/wanted-dates.ts';
import type { Completion } from './executor.ts';
import { Ledger } from './record-ledger.ts';
import { inBackground, type RunContext } from './run-context.ts';

/** A pass whose earlier stages have run. `sinks` and `outputs` have an entry for each scan. */
export interface PreparedPass extends Pick<Pass, 'scans' | 'partitions'> {
  readonly stepMakers: ReadonlyMap<PlannedStep, StepMaker>;
  readonly sinks: readonly Sink[];
  readonly outputs: readonly number[];
  readonly workers: number;
  readonly layer: number;
  readonly pass: number;
  readonly passes: number;
}

interface Pending {
  readonly ordinal: number;
  readonly partition: Partition;
  readonly completion: Promise<Completion>;
}

/** How many tasks are in flight for each worker. This limits the chunks and outputs that wait in memory. */
const TASKS_PER_WORKER = 2;

function branchesOf({ scans, stepMakers, sinks, outputs }: PreparedPass, partition: number): Branch[] {
  return scans.map(({ node, steps }, index) => ({
    names: [...steps.map(({ name }) => name), node.scan.name],
    steps: steps.map((planned) =>
      typeof planned.step === 'function' ? stepMakers.get(planned)!(partition) : planned.step,
    ),
    sink: sinks[index]!,
    outputs: outputs[index]!,
  }));
}

/** Returns a function that takes one partition's progress and reports the pass's. */
function trackProgress(
  run: RunContext,
  { pass, passes }: PreparedPass,
  totalBytes: number,
): (partition: number, progress: TaskProgress) => void {
  const latest = new Map<number, TaskProgress>();
  let bytes = 0;
  let posts = 0;
  return (partition, progress) => {
    bytes += progress.bytes - (latest.get(partition)?.bytes ?? 0);
    posts += progress.posts - (latest.get(partition)?.posts ?? 0);
    latest.set(partition, progress);
    run.progress({ stage: 'reading', bytes: Math.min(Math.round(bytes), totalBytes), totalBytes, posts, pass, passes });
  };
}

function startingAt({ pieces: [first, ...rest], inputs }: Partition, start: number): Partition {
  return { pieces: [{ ...first!, range: { ...first!.range!, start, isExact: true } }, ...rest], inputs };
}

/** A task's guess of its start is right if the previous partition ended there. A task that failed sooner made none. */
function guessedRight({ pieces }: Partition, report: ScanReport, { position }: Cursor): boolean {
  const guess = report.pieces[0]?.first;
  return pieces[0]?.range?.isExact !== false || guess === undefined || guess === position;
}

/** Reads the source that the scans share, once. For each partition in order, it yields every scan's result. */
export async function* scan(
  run: RunContext,
  pass: PreparedPass,
  from?: Bookmark,
): AsyncGenerator<PartitionResult<Summary>[]> {
  const { scans, partitions: count, workers, layer } = pass;
  const { source, strict } = scans[0]!.node.scan.dataset;
  const steps = [...new Set(scans.flatMap((scheduled) => scheduled.steps))];
  const fields = [...new Set(scans.flatMap((scheduled) => scheduled.fields))];
  const name = `scan-${[...new Set(scans.map(({ node }) => node.scan.name))].join('+')}`;
  const outputs = pass.outputs.reduce((sum, ofScan) => sum + ofScan, 0);
  const noteProgress = trackProgress(run, pass, source.bytes);
  const ledger = new Ledger(from?.cursor);
  const matches = new Map(steps.map((step) => [step.name, new Set<string>()]));

  const submit = async (ordinal: number, { pieces, inputs }: Partition): Promise<Completion> => {
    const task = { kind: 'scan', name, outputs, pieces, fields, strict, branches: branchesOf(pass, ordinal) } as const;
    const completion = await run.submit({
      task,
      inputs,
      layer,
      onProgress: (progress) => noteProgress(ordinal, progress),
    });
    noteProgress(ordinal, completion.metrics);
    return completion;
  };

  const settle = async ({ ordinal, partition, completion }: Pending): Promise<PartitionResult<Summary>[]> => {
    const start = { partition: ordinal, cursor: ledger.cursor };
    run.enterPhase('execution');
    let outcome = await completion;
    if (!guessedRight(partition, outcome.report!, ledger.cursor)) {
      run.release(outcome.outputs);
      outcome = await submit(ordinal, startingAt(partition, ledger.cursor.position!));
    }
    const report = outcome.report!;
    ledger.enter(partition.pieces, report);
    for (const [step, values] of report.matches) for (const value of values) matches.get(step)!.add(value);
    const unclaimed = [...outcome.outputs];
    return pass.outputs.map((own, index) => ({
      summary: report.summaries[index],
      outputs: unclaimed.splice(0, own),
      start,
    }));
  };

  run.enterPhase('submission');
  for (const { warnings = [] } of [...scans.map(({ node }) => node.scan), ...steps, source]) {
    for (const warning of warnings) run.warn(warning);
  }
  const pending: Pending[] = [];
  let ordinal = -1;
  try {
    const workersCanRead = (file: FileIdentity): Promise<boolean> => run.executor.canRead(file, run.signal);
    // A strict run checks every record, so it skips none.
    const dates = strict ? undefined : wantedDates(scans);
    for await (const partition of source.partitions({ count, fields, dates, signal: run.signal, workersCanRead })) {
      if (++ordinal < (from?.partition ?? 0)) continue;
      pending.push({ ordinal, partition, completion: inBackground(submit(ordinal, partition)) });
      if (pending.length >= workers * TASKS_PER_WORKER) yield await settle(pending.shift()!);
    }
    while (pending.length > 0) yield await settle(pending.shift()!);
    if (from) return;
    ledger.judge();
    for (const step of steps)
      for (const warning of step.checkMatches?.(matches.get(step.name)!) ?? []) run.warn(warning);
  } finally {
    // A caller that stops early also needs to know if records were skipped in what it has read.
    for (const warning of ledger.warnings()) run.warn(warning);
  }
}
