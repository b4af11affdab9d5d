import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onExit } from 'signal-exit';
import { PYTHON } from '../../scripts/python-environment.ts';

const LOOPBACK = '127.0.0.1';
/** By default Dask tries a killed worker for 30 s before it looks elsewhere for the data. */
const IMPATIENT = { DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT: '4s' };

/** Real `dask scheduler` and `dask worker` processes. Every listener gets its address, so that Dask looks for none. */
export class DaskCluster {
  readonly folder = mkdtempSync(join(tmpdir(), 'whistler-dask-'));
  readonly schedulerFile = join(this.folder, 'scheduler.json');
  address = '';
  scheduler;
  #processes = [];
  #forget = onExit(() => {
    for (const { child } of this.#processes) child.kill('SIGKILL');
  });

  /** `launcher` is a command that runs the rest of the line, such as `ip netns exec a`. */
  async start({ host = LOOPBACK, port = 0, args = [], ...rest } = {}) {
    const listeners = ['--host', host, '--port', `${port}`, '--dashboard-address', `${host}:0`];
    const all = ['scheduler', ...listeners, '--scheduler-file', this.schedulerFile, ...args];
    this.scheduler = await this.#launch(all, /dashboard at/, rest);
    this.address = /Scheduler at:\s+(\S+)/.exec(this.scheduler.log)[1];
    return this;
  }

  addWorker({ host = LOOPBACK, threads = 1, memory = '4GB', args = [], ...rest } = {}) {
    const listeners = ['--host', host, '--dashboard-address', `${host}:0`, '--no-dashboard'];
    const size = ['--no-nanny', '--nthreads', `${threads}`, '--memory-limit', memory];
    const all = ['worker', this.address, ...listeners, ...size, '--local-directory', this.folder, ...args];
    return this.#launch(all, /Registered to/, rest);
  }

  addWorkers(count, options) {
    return Promise.all(Array.from({ length: count }, () => this.addWorker(options)));
  }

  async stop() {
    await Promise.all(this.#processes.map((each) => each.kill()));
    this.#forget();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  #launch(args, readyText, { env = {}, launcher = [] }) {
    const [command, ...rest] = [...launcher, PYTHON, '-m', 'dask', ...args];
    const child = spawn(command, rest, {
      env: { ...process.env, ...IMPATIENT, ...env },
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    const exited = once(child, 'exit');
    const launched = {
      child,
      log: '',
      kill(signal = 'SIGKILL') {
        child.kill(signal);
        return exited;
      },
    };
    this.#processes.push(launched);
    return new Promise((resolve, reject) => {
      child.stderr.on('data', (text) => {
        launched.log = (launched.log + text).slice(-100_000);
        if (readyText.test(launched.log)) resolve(launched);
      });
      exited.then(() => reject(new Error(`dask ${args[0]} ended:\n${launched.log}`)), reject);
    });
  }
}
