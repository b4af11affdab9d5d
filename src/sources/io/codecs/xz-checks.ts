import { createHash } from 'node:crypto';
import type { Kernel } from '../../../wasm/kernel.ts';
import { Unsupported } from './history.ts';

export interface Check {
  /** The bytes must be in the kernel's memory. */
  add(bytes: Uint8Array): void;
  digest(): Buffer;
}

const NONE = 0;
const CRC32 = 1;
const CRC64 = 4;
const SHA256 = 10;

/** The checksums of the xz format. */
export class Checks {
  readonly #kernel: Kernel;
  readonly #crcs = new Map<number, number>();

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
    for (const bits of [32, 64]) {
      this.#crcs.set(bits, kernel.allocate(kernel.exports.crcBytes()));
      kernel.exports.crcSetUp(this.#crcs.get(bits)!, bits);
    }
  }

  /** Starts a check of the kind that a stream's header names. Only one may be under way. */
  start(kind: number): Check {
    if (kind === NONE) return { add() {}, digest: () => Buffer.alloc(0) };
    if (kind === CRC32 || kind === CRC64) return this.#crc(kind === CRC32 ? 32 : 64);
    if (kind !== SHA256) throw new Unsupported('has a kind of checksum that cannot be checked');
    const hash = createHash('sha256');
    return { add: (bytes) => hash.update(bytes), digest: () => hash.digest() };
  }

  /** The checksum of a header or an index. */
  crc32(bytes: Uint8Array): Buffer {
    const kernel = this.#kernel;
    const copy = kernel.allocate(bytes.length);
    kernel.bytes.set(bytes, copy);
    const check = this.#crc(32);
    check.add(kernel.bytes.subarray(copy, copy + bytes.length));
    kernel.exports.release(copy);
    return check.digest();
  }

  release(): void {
    for (const crc of this.#crcs.values()) this.#kernel.exports.release(crc);
  }

  #crc(bits: number): Check {
    const kernel = this.#kernel;
    const crc = this.#crcs.get(bits)!;
    kernel.bytes.fill(0, crc, crc + 8);
    return {
      add: ({ byteOffset, length }) => kernel.exports.crcAdd(crc, byteOffset, length),
      digest: () => Buffer.from(kernel.bytes.subarray(crc, crc + bits / 8)),
    };
  }
}
