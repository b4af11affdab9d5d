// The entry point of a pool's thread or process.
import { isMainThread, type MessagePort, threadId } from 'node:worker_threads';
import { Tinypool } from 'tinypool';
import { type LocalReply, type LocalRequest, type Notice, runLocalTask } from './local-task.ts';

export const CANCEL = 'cancel';

/** A thread talks to the client through a port; a process has its own channel. */
export type PoolRequest = LocalRequest & { readonly port?: MessagePort };

if (isMainThread) {
  // Ctrl-C reaches the whole process group. The client decides what it means, and its end is this process's end.
  process.on('SIGINT', () => {});
  process.on('disconnect', () => process.exit());
}

/** Marks the reply's buffers to be moved, not copied. */
function movable(reply: LocalReply): unknown {
  if (isMainThread || 'error' in reply) return reply;
  const buffers = reply.outputs.flat().flatMap((segment) => (segment instanceof Uint8Array ? [segment.buffer] : []));
  return Tinypool.move({ [Tinypool.transferableSymbol]: buffers, [Tinypool.valueSymbol]: reply } as never);
}

export default async function handle({ port, ...request }: PoolRequest): Promise<unknown> {
  const controller = new AbortController();
  const onMessage = (message: unknown): void => {
    if (message === CANCEL) controller.abort();
  };
  const notify = (notice: Notice): unknown => (port ? port.postMessage(notice) : process.send?.(notice));
  const channel: Pick<NodeJS.Process, 'off' | 'on'> = (port as never) ?? process;
  channel.on('message', onMessage);
  try {
    const worker = isMainThread ? `process ${process.pid}` : `thread ${threadId}`;
    return movable(await runLocalTask(request, worker, controller.signal, notify));
  } finally {
    channel.off('message', onMessage);
  }
}
