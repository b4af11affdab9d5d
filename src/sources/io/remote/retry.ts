import { setMaxListeners } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { throwIfAborted } from '../../../common/errors.ts';
import { counted } from '../../../common/wording.ts';
import { Setback, unreadable } from './failures.ts';
import type { Call } from './request.ts';

const FIRST_PAUSE_SECONDS = 0.25;
const MAX_PAUSE_SECONDS = 60;
const PARALLEL_REQUESTS = 8;

/** Counts the failures in a row, and waits about twice as long after each. */
export class Retries {
  readonly #call: Call;
  #failures = 0;

  constructor(call: Call) {
    this.#call = call;
  }

  /** Call it when new bytes arrive. A long download may be cut any number of times. */
  reset(): void {
    this.#failures = 0;
  }

  /** Returns when it is time for the next attempt, and throws if there should be none. */
  async after(error: unknown): Promise<void> {
    const { name, request, signal } = this.#call;
    throwIfAborted(signal);
    if (!(error instanceof Setback)) throw error;
    if (++this.#failures > request.patience.retries) {
      const remedy = 'Check the server and the network, or raise WHISTLER_REMOTE_RETRIES.';
      throw unreadable(name, `${error.message}, after ${counted(this.#failures, 'attempt')}. ${remedy}`);
    }
    // The random part keeps workers from all coming back at the same moment.
    const pause = FIRST_PAUSE_SECONDS * 2 ** (this.#failures - 1) * (0.5 + Math.random() / 2);
    const seconds = Math.min(Math.max(pause, error.seconds), MAX_PAUSE_SECONDS);
    await setTimeout(seconds * 1000, undefined, { signal }).catch(() => throwIfAborted(signal));
  }
}

export async function withRetries<Value>(call: Call, attempt: () => Promise<Value>): Promise<Value> {
  const retries = new Retries(call);
  while (true) {
    try {
      return await attempt();
    } catch (error) {
      await retries.after(error);
    }
  }
}

/** A signal for a group of requests. It fires with its parent, or once `stop` says that they are no longer needed. */
export function stoppable(parent: AbortSignal | undefined): { signal: AbortSignal; stop(): void } {
  const own = new AbortController();
  const signal = parent ? AbortSignal.any([parent, own.signal]) : own.signal;
  // Every request listens, and Node would print a warning from the eleventh on.
  setMaxListeners(0, signal);
  return { signal, stop: () => own.abort() };
}

/** Works on a few items at a time, and stops the others when one fails. The results are in the items' order. */
export async function inParallel<Item, Result>(
  items: readonly Item[],
  parent: AbortSignal | undefined,
  work: (item: Item, signal: AbortSignal) => Promise<Result>,
): Promise<Result[]> {
  const { signal, stop } = stoppable(parent);
  const results: Result[] = [];
  const waiting = items.entries();
  const lane = async (): Promise<void> => {
    for (const [index, item] of waiting) results[index] = await work(item, signal);
  };
  await Promise.all(Array.from({ length: PARALLEL_REQUESTS }, lane)).finally(stop);
  return results;
}
