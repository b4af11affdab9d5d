// What a pool's thread or process does.
import { parentPort, threadId } from 'node:worker_threads';
import { toErrorData } from '../../../common/errors.ts';
import { killWhenOrphaned } from '../../../common/orphan-watch.ts';
import { shutDownWorker } from '../../../common/worker-lifetime.ts';
import { CHUNK_BYTES } from '../../../sources/partitions/chunk-buffers.ts';
import { Kernel } from '../../../wasm/kernel.ts';
import { collectBuffers } from '../../collect-buffers.ts';
import type { FromWorker, ToWorker } from '../messages.ts';
import { type LocalRequest, runLocalTask } from './local-task.ts';

/** The build runs some tasks with it, to fill the code cache. */
export { runLocalTask };

const name = parentPort ? `thread ${threadId}` : `process ${process.pid}`;
let controller = new AbortController();

function send(message: FromWorker, movable: ArrayBuffer[] = []): void {
  if (parentPort) parentPort.postMessage(message, movable);
  else if (process.connected) process.send?.(message, undefined, {}, () => {});
}

/** The buffer of the chunk that a task scans, if it has one. Only a thread can give it back without a copy. */
function chunkBufferOf({ task, inputs }: LocalRequest): ArrayBuffer | undefined {
  const piece = parentPort && task.kind === 'scan' ? task.pieces[0] : undefined;
  const bytes = piece && !piece.range && !piece.stored ? inputs[0]?.[0] : undefined;
  const buffer = bytes instanceof Uint8Array ? bytes.buffer : undefined;
  return buffer instanceof ArrayBuffer && buffer.byteLength === CHUNK_BYTES ? buffer : undefined;
}

async function run(request: LocalRequest): Promise<void> {
  controller = new AbortController();
  const reply = await runLocalTask(request, name, controller.signal, (notice) => {
    send({ notice });
    collectBuffers(request.memoryBudget);
  });
  const segments = 'outputs' in reply ? reply.outputs.flat() : [];
  const movable = segments.flatMap((segment) =>
    segment instanceof Uint8Array && segment.buffer instanceof ArrayBuffer ? segment.buffer : [],
  );
  const chunkBuffer = chunkBufferOf(request);
  if (chunkBuffer && !movable.includes(chunkBuffer)) send({ reply, chunkBuffer }, [...movable, chunkBuffer]);
  else send({ reply }, movable);
}

async function onMessage(message: ToWorker): Promise<void> {
  if (message === 'cancel') controller.abort();
  else if (message === 'shut down') send({ shutDown: await shutDownWorker().then(() => null, toErrorData) });
  else await run(message.request);
}

export function serve(): void {
  try {
    // Compiles the kernels while the client is still opening its files.
    new Kernel().close();
  } catch {
    // The first task meets the same error, and reports it to the client.
  }

  if (parentPort) parentPort.on('message', onMessage);
  else {
    killWhenOrphaned({ parent: Number(process.argv[2]), target: process.pid, graceMilliseconds: 500 });
    process.on('message', onMessage);
    // Ctrl-C reaches the whole process group. Only the client handles it, and this process ends when the client does.
    process.on('SIGINT', () => {});
    process.on('disconnect', () => {
      controller.abort();
      process.exit();
    });
  }
}
