import { parse } from 'devalue';
import { throwIfAborted, WhistlerError } from '../../../common/errors.ts';
import type { Capacity, Completion, Executor, Submission } from '../../../engine/client/executor.ts';
import type { TaskResult } from '../../../engine/plan/task.ts';
import type { FileIdentity } from '../../../sources/io/file-identity.ts';
import type { Held } from '../../../sources/partitions/source.ts';
import { taskBudget } from '../../memory-limit.ts';
import { Bridge } from './bridge.ts';
import type { ClusterSettings } from './cluster-options.ts';
import { FileAccess } from './file-access.ts';
import { segmentsOf } from './frames.ts';

/** Stands for a future that the bridge holds. */
interface DaskHeld extends Held {
  readonly bridge: Bridge;
  readonly name: string;
}

interface Outcome {
  readonly result: string;
  readonly sizes: readonly number[];
  readonly worker: string;
}

/** Frees a chunk's memory now, although its reader still refers to it, by transferring it to a closed port. */
function takeOver({ buffer, byteOffset, length }: Uint8Array): void {
  if (byteOffset !== 0 || length <= Buffer.poolSize) return;
  const { port1, port2 } = new MessageChannel();
  port2.close();
  port1.postMessage(null, [buffer as ArrayBuffer]);
  port1.close();
}

/** Runs tasks on a Dask cluster, where their outputs stay. */
export class DaskExecutor implements Executor {
  dashboardUrl: string | undefined;
  readonly #settings: ClusterSettings;
  readonly #access = new FileAccess(() => this.#connection());
  #bridge: Bridge | undefined;

  constructor(settings: ClusterSettings) {
    this.#settings = settings;
  }

  async capacity(): Promise<Capacity> {
    const { value } = await this.#connection().ask<{ threads: number; memory: number; dashboardUrl: string | null }>({
      op: 'capacity',
    });
    this.dashboardUrl = value.dashboardUrl ?? undefined;
    return { workers: value.threads, memoryBudget: taskBudget(value.memory) };
  }

  canRead(file: FileIdentity, signal: AbortSignal): Promise<boolean> {
    return this.#access.canRead(file, signal);
  }

  async run({ task, inputs, span, signal, onProgress }: Submission): Promise<Completion> {
    throwIfAborted(signal);
    const bridge = this.#connection();
    const request = {
      op: 'run',
      name: task.name,
      outputs: task.outputs,
      span,
      task: JSON.stringify(task),
      inputs: inputs.map((input) =>
        input instanceof Uint8Array ? bridge.stage(input) : { held: this.#nameOf(input) },
      ),
    };
    for (const input of inputs) if (input instanceof Uint8Array) takeOver(input);
    const { id, value } = await bridge.ask<Outcome>(request, { signal, onProgress });
    const outputs = value.sizes.map((size, index): DaskHeld => ({ size, bridge, name: `${id}.${index}` }));
    if (signal.aborted) for (const held of outputs) this.release(held);
    throwIfAborted(signal);
    return { ...(parse(value.result) as TaskResult), outputs, worker: value.worker };
  }

  async *fetch(held: Held, signal: AbortSignal): AsyncGenerator<Uint8Array> {
    let layout: number | undefined;
    for (let first = 0, isLast = false; !isLast; ) {
      const request = { op: 'fetch', held: this.#nameOf(held), first };
      const { value, payload } = await this.#connection().ask<{ isLast: boolean; layout: number }>(request, { signal });
      if ((layout ?? value.layout) !== value.layout) {
        throw new WhistlerError('WORKER_CRASHED', 'A worker was lost while its result was being read. Run again.');
      }
      ({ layout, isLast } = value);
      for (const segment of segmentsOf(payload)) {
        first++;
        yield segment;
      }
    }
  }

  release(held: Held): void {
    const { bridge, name } = held as DaskHeld;
    bridge.tell({ op: 'release', held: name });
  }

  async close(): Promise<void> {
    await this.#bridge?.close();
  }

  /** If the connection was lost, the next run connects again. */
  #connection(): Bridge {
    if (!this.#bridge || this.#bridge.hasEnded) this.#bridge = new Bridge(this.#settings);
    return this.#bridge;
  }

  #nameOf(held: Held): string {
    const { bridge, name } = held as DaskHeld;
    if (!bridge.hasEnded) return name;
    const message =
      'The data on the cluster was lost when the connection to its scheduler ended. Run or persist again.';
    throw new WhistlerError('CLUSTER_UNAVAILABLE', message);
  }
}
