import { addressSpaceFlags } from '../common/address-space.ts';
import { offerThreads, type Thread } from '../executors/local/client/threads.ts';
import { hasArgument, SYNC_SCHEDULER } from './arguments.ts';

export async function start(threads: readonly Thread[]): Promise<void> {
  const isSupervised = process.env.WHISTLER_SUPERVISED !== undefined;
  delete process.env.WHISTLER_SUPERVISED;
  // Node takes these flags only when it starts.
  const nodeFlags = addressSpaceFlags();
  // A regular expression can run for hours, and on the main thread it keeps this process from handling Ctrl-C.
  const mayBlockSignals = hasArgument(SYNC_SCHEDULER) && hasArgument(/^--[\w-]*matching/);

  if (!isSupervised && (nodeFlags.length > 0 || mayBlockSignals)) {
    (await import('./supervisor.ts')).supervise(nodeFlags);
  } else {
    offerThreads(threads);
    if (isSupervised) (await import('./supervisor.ts')).reportToSupervisor();
    await (await import('./run.ts')).run();
  }
}
