import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fromErrorData, throwIfAborted } from '../../../common/errors.ts';
import { removeAtExit, temporaryPath } from '../../../common/temporary.ts';
import type { Capacity, Completion, Executor, Submission } from '../../../engine/client/executor.ts';
import type { Held } from '../../../sources/partitions/source.ts';
import { collectBuffers } from '../../collect-buffers.ts';
import { type MemoryShares, shareMemory } from '../../memory-limit.ts';
import { readSegments, type Segment } from '../segments.ts';
import type { LocalReply, LocalRequest, Notice } from '../worker/local-task.ts';
import { Semaphore } from './semaphore.ts';

/** A cancelled task gets this long to stop by itself, which keeps its worker warm. Then the worker is killed. */
export const CANCEL_MILLISECONDS = 400;

export interface Dispatch {
  readonly signal: AbortSignal;
  readonly onNotice: (notice: Notice) => void;
  /** Buffers of the request that nobody needs afterwards. */
  readonly spent: readonly ArrayBuffer[];
}

/** The place where a local executor's tasks run. It is never given more at once than it has workers. */
export interface Runner {
  /** Starts workers ahead of the first task. */
  warmUp(): void;
  run(request: LocalRequest, dispatch: Dispatch): Promise<LocalReply>;
  close(): Promise<void>;
}

/** One task's spill file. It is deleted when the last of its outputs is released. */
interface SpillFile {
  readonly path: string;
  users: number;
}

interface LocalHeld extends Held {
  segments: readonly Segment[];
  readonly bytesInMemory: number;
  readonly spillFile: SpillFile | undefined;
  /** A side input is read by many tasks, so its buffers are never moved to one of them. */
  isSideInput?: boolean;
}

const totalLength = (segments: readonly Segment[]): number => segments.reduce((sum, { length }) => sum + length, 0);
const isInMemory = (segment: Segment): segment is Uint8Array => segment instanceof Uint8Array;

/** Runs tasks on this machine, and keeps their outputs in memory or, past the limit, on disk. */
export class LocalExecutor implements Executor {
  readonly isLocal = true;
  readonly #workers: number;
  readonly #shares: MemoryShares;
  readonly #semaphore: Semaphore;
  readonly #runner: Runner;
  readonly #spillFolder = temporaryPath('spill');
  #removeSpillFolder: (() => void) | undefined;
  #bytesInMemory = 0;
  #tasks = 0;

  constructor(workers: number, memoryLimit: number, runner: Runner) {
    this.#workers = workers;
    this.#shares = shareMemory(memoryLimit, workers);
    this.#semaphore = new Semaphore(workers);
    this.#runner = runner;
  }

  async capacity(): Promise<Capacity> {
    this.#runner.warmUp();
    return { workers: this.#workers, memoryBudget: this.#shares.memoryBudget };
  }

  async canRead(): Promise<boolean> {
    return true;
  }

  run(submission: Submission): Promise<Completion> {
    return this.#semaphore.pass(submission.signal, () =>
      submission.task.kind === 'store' ? this.#store(submission) : this.#dispatch(submission),
    );
  }

  async *fetch(held: Held): AsyncGenerator<Uint8Array> {
    yield* readSegments((held as LocalHeld).segments);
  }

  release(held: Held): void {
    const local = held as LocalHeld;
    this.#bytesInMemory -= local.bytesInMemory;
    local.segments = [];
    if (local.spillFile && --local.spillFile.users === 0) rmSync(local.spillFile.path, { force: true });
  }

  async close(): Promise<void> {
    await this.#runner.close();
    try {
      this.#removeSpillFolder?.();
    } catch (error) {
      // Removing also fails where the folder could never be made.
      if (existsSync(this.#spillFolder)) throw error;
    }
  }

  /**
   * Bytes in memory would be copied to a worker with every task, but a file is read only by a worker that does not
   * have the value yet. Where no file can be written, memory is slower but still right.
   */
  async #store(submission: Submission): Promise<Completion> {
    const copies = submission.inputs.map((input) => new Uint8Array(input as Uint8Array));
    const completion = await this.#dispatch({ ...submission, inputs: copies }, 0).catch((error) => {
      if (error.code !== 'WRITE_FAILED') throw error;
      return this.#dispatch(submission, Number.POSITIVE_INFINITY);
    });
    for (const held of completion.outputs) (held as LocalHeld).isSideInput = true;
    return completion;
  }

  /** `room` is how many bytes of output may stay in memory. By default it is the worker's share of what is free. */
  async #dispatch(
    { task, inputs, consumesInputs, signal, onProgress }: Submission,
    room = Math.max(this.#shares.heldBytes - this.#bytesInMemory, 0) / this.#workers,
  ): Promise<Completion> {
    const { memoryBudget } = this.#shares;
    const spillFile: SpillFile = { path: join(this.#spillFolder, String(++this.#tasks)), users: 0 };
    const segments = inputs.map((input) => (input instanceof Uint8Array ? [input] : (input as LocalHeld).segments));
    const spent = segments
      .filter(
        (_, index) =>
          inputs[index] instanceof Uint8Array || (consumesInputs && !(inputs[index] as LocalHeld).isSideInput),
      )
      .flat()
      .filter(isInMemory)
      .filter((bytes) => bytes.byteOffset === 0 && bytes.length > Buffer.poolSize)
      .map((bytes) => bytes.buffer)
      .filter((buffer) => buffer instanceof ArrayBuffer);
    const onNotice = (notice: Notice): void =>
      'progress' in notice ? onProgress?.(notice.progress) : this.#guardSpills();

    try {
      const request = { task, inputs: segments, memoryBudget, room, spillFile: spillFile.path };
      const reply = await this.#runner.run(request, { signal, onNotice, spent });
      collectBuffers(memoryBudget);
      throwIfAborted(signal);
      if ('error' in reply) throw fromErrorData(reply.error);
      return { ...reply, outputs: reply.outputs.map((output) => this.#hold(output, spillFile)) };
    } finally {
      if (spillFile.users === 0 && this.#removeSpillFolder && existsSync(spillFile.path)) rmSync(spillFile.path);
    }
  }

  #hold(segments: readonly Segment[], spillFile: SpillFile): LocalHeld {
    const bytesInMemory = totalLength(segments.filter(isInMemory));
    const isSpilled = !segments.every(isInMemory);
    this.#bytesInMemory += bytesInMemory;
    if (isSpilled) {
      spillFile.users++;
      this.#guardSpills();
    }
    return { size: totalLength(segments), segments, bytesInMemory, spillFile: isSpilled ? spillFile : undefined };
  }

  #guardSpills(): void {
    this.#removeSpillFolder ??= removeAtExit(this.#spillFolder);
  }
}
