import { MessageChannel } from 'node:worker_threads';
import { Tinypool } from 'tinypool';
import { workerAsset } from '../common/assets.ts';
import { messageOf, throwIfAborted, WhistlerError } from '../common/errors.ts';
import type { Dispatch, Runner } from './local-executor.ts';
import type { LocalReply, LocalRequest, Notice } from './local-task.ts';
import type { CANCEL } from './pool-worker.ts';

/** A cancelled task gets this long to stop by itself, which keeps its worker warm. Then the worker is ended. */
const GRACE_MILLISECONDS = 400;

type RunOptions = NonNullable<Parameters<Tinypool['run']>[1]>;

/** A two-way line to one task. */
interface Line {
  readonly request: object;
  readonly options: RunOptions;
  send(message: typeof CANCEL): void;
  close(): void;
}

/** Tinypool does not notice a thread that exits without an error, but the port's closing shows it. */
function threadLine(request: LocalRequest, { onNotice, spent }: Dispatch, onLost: () => void): Line {
  const { port1, port2 } = new MessageChannel();
  port1.on('message', onNotice).on('close', onLost);
  return {
    request: { ...request, port: port2 },
    options: { transferList: [port2, ...spent] as RunOptions['transferList'] },
    send: (message) => port1.postMessage(message),
    close: () => port1.off('close', onLost).close(),
  };
}

function processLine(request: LocalRequest, { onNotice }: Dispatch): Line {
  let send: Line['send'] | undefined;
  const onMessage = (sendToProcess: Line['send']): void => {
    send = sendToProcess;
  };
  return {
    request,
    options: { channel: { onMessage, postMessage: (notice: Notice) => onNotice(notice) } },
    send: (message) => send?.(message),
    close() {},
  };
}

function crashError(cause: unknown): WhistlerError {
  const remedy = 'If it ran out of memory, lower the memory limit or the number of workers.';
  return new WhistlerError(
    'WORKER_CRASHED',
    `A worker stopped in the middle of a task: ${messageOf(cause)}. ${remedy}`,
    { cause },
  );
}

export function poolRunner(runtime: 'worker_threads' | 'child_process', workers: number): Runner {
  const pool = new Tinypool({
    filename: workerAsset('pool.mjs'),
    runtime,
    minThreads: workers,
    maxThreads: workers,
    serialization: 'advanced',
    // A blocked event loop would not hear a cancellation.
    useAtomics: false,
    // The caller's flags, such as `--eval` or `--inspect`, are not meant for workers.
    execArgv: [],
    env: process.env as Record<string, string>,
  });
  // An idle worker that dies is replaced, and no task is lost.
  pool.on('error', () => {});

  return {
    async run(request, dispatch): Promise<LocalReply> {
      throwIfAborted(dispatch.signal);
      const ender = new AbortController();
      const endWorker = (): void => ender.abort(new Error('it exited'));
      const line =
        runtime === 'worker_threads' ? threadLine(request, dispatch, endWorker) : processLine(request, dispatch);
      let timer: NodeJS.Timeout | undefined;
      const cancel = (): void => {
        line.send('cancel');
        timer = setTimeout(endWorker, GRACE_MILLISECONDS);
      };
      dispatch.signal.addEventListener('abort', cancel);
      try {
        return await pool.run(line.request, { ...line.options, signal: ender.signal });
      } catch (error) {
        throwIfAborted(dispatch.signal);
        throw crashError(ender.signal.reason ?? error);
      } finally {
        dispatch.signal.removeEventListener('abort', cancel);
        clearTimeout(timer);
        line.close();
      }
    },
    close: () => pool.destroy(),
  };
}
