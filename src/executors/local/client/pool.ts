import { fromErrorData, throwIfAborted, WhistlerError } from '../../../common/errors.ts';
import { stopBeforeRemoval } from '../../../common/temporary.ts';
import { returnChunkBuffer } from '../../../sources/partitions/chunk-buffers.ts';
import type { FromWorker, ToWorker } from '../messages.ts';
import type { LocalReply, LocalRequest } from '../worker/local-task.ts';
import { CANCEL_MILLISECONDS, type Dispatch, type Runner } from './local-executor.ts';
import { countWarmWorkers } from './threads.ts';
import type { WorkerLink, WorkerStarter } from './worker-links.ts';

/** The time that a worker gets to run users' `teardown` before it is killed. */
const SHUTDOWN_MILLISECONDS = 10_000;

type Answer = Exclude<FromWorker, { notice: unknown }> | { readonly ended: string };

class PoolWorker {
  readonly link: WorkerLink;
  isAlive = true;
  #listener: ((message: FromWorker | Answer) => void) | undefined;

  constructor(start: WorkerStarter) {
    this.link = start((message) => this.#listener?.(message));
    this.link.setBusy(false);
    const forget = stopBeforeRemoval(this.link.kill);
    this.link.ended.then((ended) => {
      forget();
      this.isAlive = false;
      this.#listener?.({ ended });
    });
  }

  get isIdle(): boolean {
    return this.isAlive && !this.#listener;
  }

  ask(message: ToWorker, dispatch?: Dispatch): Promise<Answer> {
    return new Promise((resolve) => {
      this.link.send(message, dispatch?.spent);
      this.link.setBusy(true);
      this.#listener = (answer) => {
        if ('notice' in answer) return dispatch?.onNotice(answer.notice);
        this.#listener = undefined;
        this.link.setBusy(false);
        resolve(answer);
      };
    });
  }

  /** Kills the worker. If it is running a task, that task's promise resolves once the worker has ended. */
  kill(): void {
    const listener = this.#listener;
    this.isAlive = false;
    this.#listener = (answer) => 'ended' in answer && listener?.(answer);
    this.link.setBusy(true);
    this.link.kill();
  }
}

/** Threads or processes that each run one task at a time. One that dies is replaced when the next task comes. */
export class Pool implements Runner {
  readonly #start: WorkerStarter;
  readonly #size: number;
  readonly #warmWorkers = countWarmWorkers();
  #workers: PoolWorker[] = [];
  #isClosed = false;

  constructor(start: WorkerStarter, size: number) {
    this.#start = start;
    this.#size = size;
  }

  warmUp(): void {
    while (!this.#isClosed && this.#workers.length < Math.min(this.#size, this.#warmWorkers)) this.#add();
  }

  async run(request: LocalRequest, dispatch: Dispatch): Promise<LocalReply> {
    const { signal } = dispatch;
    this.#workers = this.#workers.filter(({ isAlive }) => isAlive);
    const worker = this.#workers.find(({ isIdle }) => isIdle) ?? this.#add();
    let timer: NodeJS.Timeout | undefined;
    const cancel = (): void => {
      worker.link.send('cancel');
      timer = setTimeout(() => worker.kill(), CANCEL_MILLISECONDS);
    };
    signal.addEventListener('abort', cancel);
    const answer = await worker.ask({ request }, dispatch).finally(() => {
      signal.removeEventListener('abort', cancel);
      clearTimeout(timer);
    });
    if ('reply' in answer) {
      if (answer.chunkBuffer) returnChunkBuffer(answer.chunkBuffer);
      return answer.reply;
    }
    throwIfAborted(signal);
    const cause = 'ended' in answer ? answer.ended : 'it was shut down';
    const remedy = 'If it ran out of memory, lower the memory limit or the number of workers.';
    throw new WhistlerError('WORKER_CRASHED', `A worker stopped in the middle of a task (${cause}). ${remedy}`);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    const answers = await Promise.all(this.#workers.splice(0).map((worker) => this.#shutDown(worker)));
    for (const answer of answers)
      if (answer && 'shutDown' in answer && answer.shutDown) throw fromErrorData(answer.shutDown);
  }

  async #shutDown(worker: PoolWorker): Promise<Answer | undefined> {
    const timer = setTimeout(() => worker.kill(), SHUTDOWN_MILLISECONDS);
    const answer = worker.isIdle ? await worker.ask('shut down') : undefined;
    clearTimeout(timer);
    worker.kill();
    await worker.link.ended;
    return answer;
  }

  #add(): PoolWorker {
    const worker = new PoolWorker(this.#start);
    this.#workers.push(worker);
    return worker;
  }
}
