import { posix } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { Header } from 'tar/header';
import { Pax } from 'tar/pax';
import { compareCodePoints } from '../../common/code-points.ts';
import { throwIfAborted } from '../../common/errors.ts';
import { BufferedFile } from './buffered-file.ts';
import { type Content, extentContent } from './content.ts';
import type { FileIdentity } from './file-identity.ts';
import { notPosts } from './signatures.ts';
import { checkEntryCount, damaged } from './unpack.ts';
import type { Member } from './zip.ts';

const BLOCK_BYTES = 512;
const MAX_EXTENSION_BYTES = 2 ** 20;
const ENTRIES_BETWEEN_PAUSES = 1000;
const FILE_TYPES = ['File', 'OldFile', 'ContiguousFile'];

interface Entry {
  readonly path: string;
  readonly type: Header['type'];
  /** The path of the entry that a hard link repeats. */
  readonly target: string;
  readonly start: number;
  readonly size: number;
}

const normalized = (path = ''): string => posix.normalize(`/${path}`).slice(1);

/** Reads only the headers. It goes on after the empty blocks that end an archive, since another may be joined to it. */
async function* entriesOf(file: FileIdentity, signal: AbortSignal): AsyncGenerator<Entry> {
  const input = new BufferedFile(file, signal);
  // A long path or a large size is in an entry of its own, before the file that it describes.
  let extension: Pax | undefined;
  for (let start = 0, isClosed = false; start < file.size || !isClosed; ) {
    const header = new Header(await input.read(start, BLOCK_BYTES), 0, extension);
    start += BLOCK_BYTES;
    isClosed = header.nullBlock;
    if (isClosed) continue;
    if (!header.cksumValid) throw new Error('a header has a wrong checksum');
    const { type, size = 0 } = header;
    if (/ExtendedHeader|NextFile|LongPath/.test(type)) {
      if (size > MAX_EXTENSION_BYTES) throw new Error('a header is too long');
      const text = (await input.read(start, size)).toString();
      const name = text.split('\0', 1)[0];
      if (type === 'ExtendedHeader') extension = Pax.parse(text, extension);
      else if (type === 'NextFileHasLongPath') extension = new Pax({ ...extension, path: name });
      else if (type === 'NextFileHasLongLinkpath') extension = new Pax({ ...extension, linkpath: name });
    } else {
      const target = normalized(extension?.linkpath ?? header.linkpath);
      yield { path: normalized(extension?.path ?? header.path), type, target, start, size };
      extension = undefined;
    }
    start += Math.ceil(size / BLOCK_BYTES) * BLOCK_BYTES;
  }
}

function contentOf(archive: Content, file: FileIdentity, { path, type, start, size }: Entry): Content {
  const name = `${archive.name}/${path}`;
  // The PAX format marks a sparse file by moving it into a folder of this name.
  const isReadable = FILE_TYPES.includes(type) && !path.includes('GNUSparseFile.');
  const content: Content = {
    ...extentContent(name, file, [start, size]),
    detected: [...archive.detected, { what: 'archive', value: 'tar', why: 'its first bytes' }],
  };
  const refuse = (): never => {
    throw notPosts(name, 'a link, or a special or sparse file', 'Unpack the archive first.');
  };
  return isReadable ? content : { ...content, packing: undefined, stream: refuse };
}

/** The files of a tar archive, in the order of their paths. As in unpacking, the last entry of a path is its file. */
export async function tarMembers(archive: Content, file: FileIdentity, signal: AbortSignal): Promise<Member[]> {
  const entries = new Map<string, Entry>();
  try {
    let count = 0;
    for await (const entry of entriesOf(file, signal)) {
      checkEntryCount(archive.name, ++count);
      const linked = entry.type === 'Link' ? entries.get(entry.target) : undefined;
      if (entry.type !== 'Directory') entries.set(entry.path, { ...(linked ?? entry), path: entry.path });
      if (count % ENTRIES_BETWEEN_PAUSES === 0) await setImmediate();
      throwIfAborted(signal);
    }
  } catch (error) {
    throw damaged(archive.name, 'tar', error);
  }
  return [...entries.values()]
    .sort((a, b) => compareCodePoints(a.path, b.path))
    .map((entry) => ({ path: entry.path, content: contentOf(archive, file, entry) }));
}
