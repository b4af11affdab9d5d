// Where a local task's outputs go: to memory while there is room, then to a spill file.
import { closeSync, mkdirSync, openSync, readSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import { readError, writeError } from '../../common/errors.ts';

export type Segment = Uint8Array | { readonly path: string; readonly position: number; readonly length: number };

export function* readSegments(segments: readonly Segment[]): Generator<Uint8Array> {
  for (const segment of segments) yield segment instanceof Uint8Array ? segment : readSpilled(segment);
}

function readSpilled({ path, position, length }: Exclude<Segment, Uint8Array>): Uint8Array {
  const bytes = new Uint8Array(length);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    if (readSync(descriptor, bytes, 0, length, position) < length) throw new Error('it was cut short');
    return bytes;
  } catch (error) {
    throw readError(`the spill file ${path}`, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export class SegmentWriter {
  readonly outputs: Segment[][];
  readonly #path: string;
  readonly #isShared: boolean;
  #room: number;
  #descriptor: number | undefined;
  #position = 0;

  /** With `isShared`, the outputs go in memory that threads share, so that no task which reads them needs a copy. */
  constructor(outputs: number, room: number, path: string, isShared = false) {
    this.#isShared = isShared;
    this.outputs = Array.from({ length: outputs }, () => []);
    this.#room = room;
    this.#path = path;
  }

  /** Keeps a copy in memory, if there is room. */
  hold(output: number, bytes: Uint8Array): boolean {
    if (bytes.length > this.#room) return false;
    this.#room -= bytes.length;
    const copy = this.#isShared ? new Uint8Array(new SharedArrayBuffer(bytes.length)) : new Uint8Array(bytes);
    if (this.#isShared) copy.set(bytes);
    this.outputs[output]!.push(copy);
    return true;
  }

  get hasSpilled(): boolean {
    return this.#descriptor !== undefined;
  }

  spill(output: number, bytes: Uint8Array): void {
    try {
      this.#descriptor ??= this.#create();
      for (let written = 0; written < bytes.length; ) {
        written += writeSync(this.#descriptor, bytes, written, bytes.length - written);
      }
    } catch (error) {
      const remedy = 'Raise the memory limit, or point TMPDIR (TEMP on Windows) to a disk with more room.';
      throw writeError(`the spill file ${this.#path}`, error, remedy);
    }
    this.outputs[output]!.push({ path: this.#path, position: this.#position, length: bytes.length });
    this.#position += bytes.length;
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
  }

  #create(): number {
    mkdirSync(dirname(this.#path), { mode: 0o700, recursive: true });
    return openSync(this.#path, 'wx', 0o600);
  }
}
