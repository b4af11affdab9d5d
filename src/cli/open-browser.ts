import { spawn } from 'node:child_process';

function openerOf(address: string): [program: string, ...args: string[]] | undefined {
  const { BROWSER, DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (BROWSER) return [BROWSER, address];
  if (process.platform === 'darwin') return ['open', address];
  if (process.platform === 'win32') return ['rundll32', 'url.dll,FileProtocolHandler', address];
  return DISPLAY || WAYLAND_DISPLAY ? ['xdg-open', address] : undefined;
}

/** Does nothing where there is no browser, since the address has been printed. The browser outlives the command. */
export function openBrowser(address: string): void {
  const [program, ...args] = openerOf(address) ?? [];
  if (program === undefined) return;
  spawn(program, args, { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}
