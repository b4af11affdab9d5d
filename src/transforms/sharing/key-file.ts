import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { readError, systemCode, WhistlerError, writeError } from '../../common/errors.ts';
import { onDemand } from '../../common/on-demand.ts';
import type { Warning } from '../../common/warnings.ts';

const KEY_BYTES = 32;
const MAX_FILE_BYTES = 1024;
/** Hexadecimal or base 64. Anyone could guess a short key, or a file of posts that was named by mistake. */
const KEY = /^[\w+/=-]{32,}$/;

/** What the commands and programs that we show have in place of the key file's path. */
export const KEY_PLACEHOLDER = 'KEYFILE';

/** Returns false if there is a file already. */
function create(path: string): boolean {
  if (path === KEY_PLACEHOLDER) {
    const message = `${KEY_PLACEHOLDER} is a placeholder. Put the path of your key file in its place, because a new key would give other pseudonyms.`;
    throw new WhistlerError('INVALID_OPTION', message);
  }
  const { randomBytes }: typeof import('node:crypto') = onDemand('node:crypto');
  try {
    writeFileSync(path, `${randomBytes(KEY_BYTES).toString('hex')}\n`, { flag: 'wx', mode: 0o600, flush: true });
    return true;
  } catch (error) {
    if (systemCode(error) === 'EEXIST') return false;
    throw writeError(path, error);
  }
}

/** Makes the file if it is missing. No message holds the key, and no warning the path, because a report shows warnings. */
export function readKeyFile(path: string): { key: string; warnings: Warning[] } {
  const warnings: Warning[] = [];
  try {
    if (!statSync(path, { throwIfNoEntry: false }) && create(path)) {
      const message =
        'The key file did not exist, so a new key was made. Keep it secret, and use it again to get the same pseudonyms.';
      warnings.push({ code: 'NEW_KEY', message });
    }
    const stats = statSync(path);
    const key = stats.isFile() && stats.size > MAX_FILE_BYTES ? '' : readFileSync(path, 'utf8').trim();
    if (!KEY.test(key)) {
      const message = `${path} is not a key file, which holds one line of at least 32 random letters and digits. To make one, name a file that does not exist yet.`;
      throw new WhistlerError('INVALID_OPTION', message);
    }
    if (stats.isFile() && (stats.mode & 0o044) !== 0 && process.platform !== 'win32') {
      warnings.push({
        code: 'READABLE_KEY',
        message: 'Other users of this machine may read the key file. Run chmod 600 on it.',
      });
    }
    return { key, warnings };
  } catch (error) {
    throw readError(path, error);
  }
}
