import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
/** The built library, for programs that a test writes. */
export const LIBRARY = new URL('../../dist/index.js', import.meta.url).href;

/** Starts Node. The promise has the process as `child`. */
export function node(args, { input, env, cwd } = {}) {
  const child = spawn(process.execPath, args, { cwd, env: { ...process.env, ...env } });
  const parts = { stdout: [], stderr: [] };
  for (const stream of ['stdout', 'stderr']) child[stream].on('data', (part) => parts[stream].push(part));
  child.stdin.on('error', () => {}).end(input);
  const text = (stream) => Buffer.concat(parts[stream]).toString();
  const ended = new Promise((resolve) => {
    child.on('close', (code, signal) => resolve({ code, signal, stdout: text('stdout'), stderr: text('stderr') }));
  });
  return Object.assign(ended, { child });
}

export const whistler = (args, options) => node([CLI, ...args], options);

/** Runs a module's source with `Context` in scope. */
export function program(source, options) {
  return node(['--input-type=module', '-e', `import { Context } from '${LIBRARY}';\n${source}`], options);
}
