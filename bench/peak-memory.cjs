// Preloaded into a measured process. Threads are part of it, so one figure covers them.
if (require('node:worker_threads').isMainThread)
  process.on('exit', () => require('node:fs').writeSync(2, `\npeak-kb ${process.resourceUsage().maxRSS}\n`));
