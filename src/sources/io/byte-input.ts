import { closeSync, readSync } from 'node:fs';
import { readError } from '../../common/errors.ts';
import { checkUnchanged, type FileIdentity, openUnchanged } from './file-identity.ts';

/** Bytes that can be read at any position: a file, a remote object, or a chunk that the client sent. */
export interface ByteInput {
  readonly size: number;
  /** Set if the bytes are on a server. `read` then gives only those of the last call, whose position never goes back. */
  fetch?(position: number, length: number): Promise<void>;
  /** Fills `target`, which must not reach past the end. */
  read(target: Uint8Array, position: number): void;
  /** Throws if the bytes changed while they were read. */
  verify(): void;
  close(): void;
}

export function fileInput(file: FileIdentity): ByteInput {
  const descriptor = openUnchanged(file);
  return {
    size: file.size,
    read(target, position) {
      try {
        for (let filled = 0; filled < target.length; ) {
          const length = readSync(descriptor, target, filled, target.length - filled, position + filled);
          if (length === 0) {
            checkUnchanged(descriptor, file);
            throw new Error('it ends before its stated size');
          }
          filled += length;
        }
      } catch (error) {
        throw readError(file.path, error);
      }
    },
    verify: () => checkUnchanged(descriptor, file),
    close: () => closeSync(descriptor),
  };
}

export function memoryInput(bytes: Uint8Array): ByteInput {
  return {
    size: bytes.length,
    read: (target, position) => target.set(bytes.subarray(position, position + target.length)),
    verify() {},
    close() {},
  };
}
