import { shownPath } from '../../../common/address.ts';
import { WhistlerError } from '../../../common/errors.ts';
import type { Warning } from '../../../common/warnings.ts';
import { readHead } from '../content.ts';
import { Spool } from '../spool.ts';
import { unreadable } from './failures.ts';
import { findRemote } from './find-remote.ts';

const MAX_BYTES = 256 * 2 ** 20;

/** The whole of a small remote file, such as a list or a model. */
export async function download(address: string, signal = new AbortController().signal): Promise<Buffer> {
  const name = shownPath(address);
  const spool = new Spool();
  const warnings: Warning[] = [];
  try {
    const [found, other] = (await findRemote([address], { spool: async () => spool, warnings }, signal)).get(address)!;
    if (other || !('content' in found!)) throw unreadable(name, 'it names a folder or several files. Name one file.');
    if (warnings.length > 0) throw unreadable(name, 'the server does not mark the end of the file. Download it first.');
    const head = found.content.storedBytes < MAX_BYTES ? await readHead(found.content, MAX_BYTES, signal) : undefined;
    if (head?.isWhole) return head.bytes;
    throw new WhistlerError(
      'LIMIT_EXCEEDED',
      `${name} is larger than ${MAX_BYTES / 2 ** 20} MiB, the limit. Download it first.`,
    );
  } finally {
    spool.remove();
  }
}
