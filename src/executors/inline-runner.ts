import { setImmediate } from 'node:timers/promises';
import { shutDownWorker } from '../engine/worker-lifetime.ts';
import type { Runner } from './local-executor.ts';

/** Runs tasks on the caller's own thread. */
export const inlineRunner: Runner = {
  warmUp() {},
  async run(request, { signal, onNotice }) {
    const { runLocalTask } = await import('./local-task.ts');
    // Many short tasks in a row would otherwise never let a timer or a signal through.
    await setImmediate();
    return runLocalTask(request, 'main', signal, onNotice);
  },
  close: shutDownWorker,
};
