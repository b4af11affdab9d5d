import { posix } from 'node:path';
import * as zlib from 'node:zlib';
import type { Entry, ZipFile } from 'yauzl';
import { WhistlerError } from '../../common/errors.ts';
import type { Content, Conversion } from './content.ts';
import type { FileIdentity } from './file-identity.ts';
import { streamFile } from './read-file.ts';
import { checkEntryCount, checkExpansion, damaged, guarded, inflate } from './unpack.ts';

/** A file in an archive or a folder. */
export interface Member {
  /** The path from the top of the archive or folder, with forward slashes. */
  readonly path: string;
  readonly content: Content;
}

const STORED = 0;
const DEFLATED = 8;

function entryDecoder(name: string, entry: Entry): Conversion {
  return async function* (stream, flow) {
    if (entry.isEncrypted() || ![STORED, DEFLATED].includes(entry.compressionMethod)) {
      const cause = entry.isEncrypted() ? 'has a password' : 'is compressed with a method other than deflate';
      throw new WhistlerError('FILE_UNREADABLE', `${name} ${cause}. Unpack the archive, and give the folder.`);
    }
    let length = 0;
    let checksum = 0;
    for await (const piece of entry.compressionMethod === STORED ? stream : inflate(stream, flow)) {
      length += piece.length;
      if (length > entry.uncompressedSize) break;
      // Node has `crc32` from version 20.15. Older versions skip the check.
      checksum = zlib.crc32?.(piece, checksum) ?? entry.crc32;
      yield piece;
    }
    if (length !== entry.uncompressedSize || checksum !== entry.crc32) throw new Error('wrong size or checksum');
  };
}

/** The files of a zip archive. Nothing is written to the disk. */
export async function zipMembers(archive: Content, file: FileIdentity): Promise<Member[]> {
  const members: Member[] = [];
  let unpackedBytes = 0;
  const { default: yauzl } = await import('yauzl');
  let zip: ZipFile | undefined;
  try {
    // The library's own decoding refuses names such as `/`, to protect programs that write the files to disk.
    zip = await yauzl.openPromise(file.path, { autoClose: false, decodeStrings: false });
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
      const name = `${archive.name}/${path}`;
      const decode = guarded(name, 'zip', entryDecoder(name, entry));
      const content: Content = {
        name,
        storedBytes: entry.compressedSize,
        detected: [...archive.detected, { what: 'archive', value: 'zip', why: 'its first bytes' }],
        stream: (flow) => decode(streamFile(file, start, start + entry.compressedSize, flow), flow),
      };
      members.push({ path, content });
    }
  } catch (error) {
    throw damaged(archive.name, 'zip', error);
  } finally {
    zip?.close();
  }
  return members;
}
