// Runs small counts, so that the code caches also hold the functions that V8 compiles only when they are called.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { cacheFile, compileScript, runScript } from '../src/common/compiled.ts';
import type { ToWorker } from '../src/executors/local/messages.ts';

const folder = mkdtempSync(join(tmpdir(), 'whistler-build-'));
const posts = join(folder, 'posts.csv');
writeFileSync(posts, 'id,date,author,text\n1,2025-03-01T10:00:00Z,ana,"Hello, #world"\n');
process.argv = [process.execPath, 'whistler', 'hashtags', posts];

// What the command sends to its threads is run again in this one, whose script can be saved.
const sent: ToWorker[] = [];
const { postMessage } = Worker.prototype;
Worker.prototype.postMessage = function (message, movable) {
  sent.push(structuredClone(message));
  postMessage.call(this, message, movable);
};

try {
  const command = compileScript('command');
  await runScript<typeof import('../src/cli/start.ts')>('command', command).start([]);
  writeFileSync(cacheFile('command'), command.createCachedData());

  const worker = compileScript('worker');
  const { runLocalTask } = runScript<typeof import('../src/executors/local/worker/serve.ts')>('worker', worker);
  for (const message of sent) {
    if (typeof message === 'object') await runLocalTask(message.request, '', new AbortController().signal, () => {});
  }
  writeFileSync(cacheFile('worker'), worker.createCachedData());
} finally {
  rmSync(folder, { recursive: true });
}
