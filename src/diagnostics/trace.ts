// Chrome's Trace Event Format: `X` is an interval, `C` a counter and `M` a name. Times are microseconds.
import type { Profile } from './profile.ts';

const CLIENT = 1;
const WORKERS = 2;

const microseconds = (seconds: number): number => Math.round(seconds * 1e6);

function interval(name: string, { start, end }: { start: number; end: number }): object {
  return { ph: 'X', name, ts: microseconds(start), dur: microseconds(end) - microseconds(start) };
}

export function traceOf({ stages, tasks, workers, samples }: Profile): { traceEvents: object[] } {
  const threads = new Map(workers.map(({ worker }, index) => [worker, index + 1]));
  // Intervals on one track must not overlap, and the stages of concurrent runs do.
  const trackEnds: number[] = [];
  const trackFor = ({ start, end }: Profile['stages'][number]): number => {
    const free = trackEnds.findIndex((last) => last <= start);
    const track = free < 0 ? trackEnds.length : free;
    trackEnds[track] = end;
    return threads.size + track + 1;
  };
  return {
    traceEvents: [
      { ph: 'M', name: 'process_name', pid: CLIENT, args: { name: 'client' } },
      { ph: 'M', name: 'process_name', pid: WORKERS, args: { name: 'workers' } },
      ...[...threads].map(([name, tid]) => ({ ph: 'M', name: 'thread_name', pid: WORKERS, tid, args: { name } })),
      ...stages.map((record) => ({
        ...interval(record.stage, record),
        cat: record.where,
        pid: CLIENT,
        tid: trackFor(record),
        args: { span: record.span },
      })),
      ...tasks.map(({ name, worker, start, end, ...args }) => ({
        ...interval(name, { start, end }),
        cat: 'task',
        pid: WORKERS,
        tid: threads.get(worker),
        args,
      })),
      ...samples.flatMap(({ time, cpu, memory }) => [
        { ph: 'C', name: 'CPU', pid: CLIENT, ts: microseconds(time), args: { cores: cpu } },
        { ph: 'C', name: 'memory', pid: CLIENT, ts: microseconds(time), args: { bytes: memory } },
      ]),
    ],
  };
}
