import { posix } from 'node:path';
import type { Entry, RandomAccessReader, ZipFile } from 'yauzl';
import { WhistlerError } from '../../common/errors.ts';
import { BufferedFile } from './buffered-file.ts';
import { type Content, extentContent, withDetected } from './content.ts';
import type { FileIdentity } from './file-identity.ts';
import { checkEntryCount, checkExpansion, damaged, inside } from './unpack.ts';

/** A file in an archive or a folder. */
export interface Member {
  /** The path from the top of the archive or folder, with forward slashes. */
  readonly path: string;
  readonly content: Content;
}

const STORED = 0;
const DEFLATED = 8;

function entryContent(stored: Content, entry: Entry): Content {
  const { compressionMethod: method, uncompressedSize: size, crc32: checksum } = entry;
  if (!entry.isEncrypted() && [STORED, DEFLATED].includes(method)) {
    return inside(stored, { kind: 'zip', isDeflated: method === DEFLATED, size, checksum });
  }
  const cause = entry.isEncrypted() ? 'has a password' : 'is compressed with a method other than deflate';
  const stream = (): never => {
    throw new WhistlerError('FILE_UNREADABLE', `${stored.name} ${cause}. Unpack the archive, and give the folder.`);
  };
  return { ...stored, packing: undefined, stream };
}

/** The library reads only the directory and the entries' headers, and always through `read`. */
function readerOf(Base: typeof RandomAccessReader, file: BufferedFile): RandomAccessReader {
  const read = (
    target: Buffer,
    at: number,
    length: number,
    position: number,
    done: (error: Error | null) => void,
  ): void => {
    file
      .read(position, length)
      .then((bytes) => bytes.copy(target, at))
      .then(() => done(null), done);
  };
  return Object.assign(new (class extends Base {})(), { read });
}

/** The files of a zip archive. Nothing is written to the disk. */
export async function zipMembers(archive: Content, file: FileIdentity, signal: AbortSignal): Promise<Member[]> {
  const members: Member[] = [];
  let unpackedBytes = 0;
  const { default: yauzl } = await import('yauzl');
  let zip: ZipFile | undefined;
  try {
    // The library's own decoding refuses names such as `/`, to protect programs that write the files to disk.
    const options = { autoClose: false, decodeStrings: false };
    const reader = readerOf(yauzl.RandomAccessReader, new BufferedFile(file, signal));
    zip = await yauzl.fromRandomAccessReaderPromise(reader, file.size, options);
    checkEntryCount(archive.name, zip.entryCount);
    for await (const entry of zip.eachEntry()) {
      const written = yauzl.getFileNameLowLevel(
        entry.generalPurposeBitFlag,
        entry.fileNameRaw,
        entry.extraFields,
        false,
      );
      if (written.endsWith('/')) continue;
      const path = posix.normalize(`/${written}`).slice(1);
      unpackedBytes += entry.uncompressedSize;
      checkExpansion(archive.name, archive.storedBytes, unpackedBytes);
      const { fileDataStart: start } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
      const stored = extentContent(`${archive.name}/${path}`, file, [start, entry.compressedSize]);
      const detected = [...archive.detected, { what: 'archive', value: 'zip', why: 'its first bytes' }];
      members.push({ path, content: withDetected(entryContent(stored, entry), ...detected) });
    }
  } catch (error) {
    throw damaged(archive.name, 'zip', error);
  } finally {
    zip?.close();
  }
  return members;
}
