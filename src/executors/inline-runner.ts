import { setImmediate } from 'node:timers/promises';
import type { Runner } from './local-executor.ts';
import { runLocalTask } from './local-task.ts';

/** Runs tasks on the caller's own thread. */
export const inlineRunner: Runner = {
  async run(request, { signal, onNotice }) {
    // Many short tasks in a row would otherwise never let a timer or a signal through.
    await setImmediate();
    return runLocalTask(request, 'main', signal, onNotice);
  },
  async close() {},
};
