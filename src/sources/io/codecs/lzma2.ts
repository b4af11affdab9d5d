// Follows the chunks of LZMA2, which a kernel decodes:
//   chunk = control byte, unpacked size, [stored size, [properties]], data
import type { Kernel } from '../../../wasm/kernel.ts';
import { History, undecodable } from './history.ts';
import type { Decoding, Input } from './push-decoder.ts';

const MAX_CHUNK_BYTES = 2 ** 21;
const MAX_STORED_BYTES = 2 ** 16;

/** The control bytes. A compressed chunk's byte starts from one of the last four, and each does what those before do. */
const END = 0;
const PLAIN_FORGETTING = 1;
const PLAIN = 2;
const COMPRESSED = 0x80;
const RESETS_STATE = 0xa0;
const HAS_PROPERTIES = 0xc0;
const FORGETS = 0xe0;

function* readSize(input: Input): Decoding<number> {
  return (yield* input.take(2)).readUint16BE() + 1;
}

export class Lzma2 {
  readonly #kernel: Kernel;
  readonly #history: History;
  readonly #decoder: number;
  readonly #source: number;

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
    this.#history = new History(kernel);
    this.#decoder = kernel.allocate(kernel.exports.lzmaDecoderBytes());
    this.#source = kernel.allocate(MAX_STORED_BYTES);
  }

  /** Decodes chunks up to the end marker. `check` sees each output first. It returns their total length. */
  *read(input: Input, window: number, check: (output: Uint8Array) => void): Decoding<number> {
    const [kernel, history, source] = [this.#kernel, this.#history, this.#source];
    let total = 0;
    let forgottenAt: number | undefined;
    let properties: number | undefined;
    for (let control = yield* input.number(1); control !== END; control = yield* input.number(1)) {
      if (control === PLAIN_FORGETTING || control >= FORGETS) {
        history.reset(window, MAX_CHUNK_BYTES);
        [forgottenAt, properties] = [total, undefined];
      }
      if (forgottenAt === undefined || (control > PLAIN && control < COMPRESSED)) throw undecodable();
      history.makeRoom(MAX_CHUNK_BYTES);
      const length = (control >= COMPRESSED ? (control & 0x1f) << 16 : 0) + (yield* readSize(input));
      if (control < COMPRESSED) yield* input.copyTo(kernel, history.position, length);
      else {
        const stored = yield* readSize(input);
        if (control >= HAS_PROPERTIES) properties = yield* input.number(1);
        if (properties === undefined) throw undecodable();
        if (control >= RESETS_STATE && !kernel.exports.lzmaReset(this.#decoder, properties)) throw undecodable();
        yield* input.copyTo(kernel, source, stored);
        const written = (total - forgottenAt) >>> 0;
        if (!kernel.exports.lzmaChunk(this.#decoder, source, source + stored, history.pointer, length, written)) {
          throw undecodable();
        }
      }
      const output = history.advance(length);
      check(output);
      total += length;
      yield output;
    }
    return total;
  }

  release(): void {
    for (const block of [this.#decoder, this.#source]) this.#kernel.exports.release(block);
    this.#history.release();
  }
}
