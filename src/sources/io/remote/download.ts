import { gunzipSync } from 'node:zlib';
import { shownPath } from '../../../common/address.ts';
import { WhistlerError } from '../../../common/errors.ts';
import type { Warning } from '../../../common/warnings.ts';
import { readHead } from '../content.ts';
import { containerOf } from '../signatures.ts';
import { Spool } from '../spool.ts';
import { damaged } from '../unpack.ts';
import { unreadable } from './failures.ts';
import { findRemote } from './find-remote.ts';

const MAX_BYTES = 256 * 2 ** 20;

/** A server may compress a file although it was asked not to. */
function withoutGzip(name: string, bytes: Buffer): Buffer {
  try {
    return containerOf(bytes) === 'gzip' ? gunzipSync(bytes, { maxOutputLength: MAX_BYTES }) : bytes;
  } catch (error) {
    throw damaged(name, 'gzip', error);
  }
}

/** The whole of a small remote file, such as a list or a model. */
export async function download(address: string, signal = new AbortController().signal): Promise<Buffer> {
  const name = shownPath(address);
  const spool = new Spool();
  const warnings: Warning[] = [];
  try {
    const [found, other] = (await findRemote([address], { spool: async () => spool, warnings }, signal)).get(address)!;
    if (other || !('content' in found!)) throw unreadable(name, 'it names a folder or several files. Name one file.');
    if (warnings.length > 0) throw unreadable(name, 'the server does not mark the end of the file. Download it first.');
    const { content } = found;
    const head = content.storedBytes < MAX_BYTES ? await readHead(content, MAX_BYTES, signal) : undefined;
    if (head?.isWhole) return withoutGzip(name, head.bytes);
    throw new WhistlerError(
      'LIMIT_EXCEEDED',
      `${name} is larger than ${MAX_BYTES / 2 ** 20} MiB, the limit. Download it first.`,
    );
  } finally {
    spool.remove();
  }
}
