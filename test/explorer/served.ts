import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { CLI, whistler } from '../support/cli.ts';

/** Starts `whistler explore`, and returns as soon as it has printed its address. It opens no real browser. */
export async function serve(args, { env, opens = false, port = '0' } = {}) {
  const ended = whistler(['explore', ...args, '--port', port, ...(opens ? [] : ['--no-open'])], {
    env: { BROWSER: 'true', ...env },
  });
  const failed = ended.then(({ stderr }) => Promise.reject(new Error(stderr)));
  const url = new URL(String(await Promise.race([once(ended.child.stdout, 'data'), failed])));
  const send = (path, body, options = {}) =>
    fetch(`${url.origin}/api/${path}${url.search}`, {
      ...(body && { method: 'POST', body: JSON.stringify(body) }),
      headers: { 'Content-Type': 'application/json', Connection: 'close' },
      ...options,
    });
  const ask = async (path, body) => (await send(path, body)).json();
  return {
    url,
    ended,
    send,
    ask,
    table: async (selection, panel, more) => (await ask('tables', [{ selection, panel, ...more }]))[0],
    async ready() {
      while ((await ask('status')).state === 'reading') await setTimeout(30);
      return this;
    },
    stop() {
      ended.child.kill('SIGINT');
      return ended;
    },
  };
}

/** Runs a line in a real shell, and gives what it prints. */
export async function inShell(line, whistlerDoes = `"${process.execPath}" "${CLI}" "$@"`) {
  return (await promisify(execFile)('bash', ['-c', `whistler() { ${whistlerDoes}; }; ${line}`])).stdout;
}

/** Text that would act in a page, a shell, a spreadsheet, a program or a flag's list, if it were not kept as text. */
export const HOSTILE = [
  '<img src=x onerror="document.title=`broken`"></script>',
  'it\'s $(echo x) `echo y` \\ "z"',
  '=1+1, file:none.txt',
  'file:none.txt',
  '--help',
  'a\u001b[31m\u202eb\nc',
  '__proto__',
  '[1,2]',
];
