import { Kernel } from '../../../wasm/kernel.ts';
import { asBuffer } from '../content.ts';

/** A format's decoder is a coroutine. It yields its output, or undefined to wait for more input. */
export type Decoding<Result = void> = Generator<Uint8Array | undefined, Result, void>;
export type Format = (input: Input, kernel: Kernel) => Decoding;

export const cutShort = (): Error => new Error('unexpected end of file');
export const littleEndian = (bytes: Uint8Array): number => bytes.reduceRight((value, byte) => value * 256 + byte, 0);

/** The bytes that a decoder has been given. What it takes is valid until it next takes or yields anything. */
export class Input {
  /** How many bytes have been taken. */
  position = 0;
  piece: Uint8Array = new Uint8Array();
  hasEnded = false;

  *hasMore(): Decoding<boolean> {
    while (this.piece.length === 0 && !this.hasEnded) yield;
    return this.piece.length > 0;
  }

  /** At least one byte, and at most `count`. */
  *some(count: number): Decoding<Buffer> {
    if (!(yield* this.hasMore())) throw cutShort();
    const taken = this.piece.subarray(0, count);
    this.piece = this.piece.subarray(taken.length);
    this.position += taken.length;
    return asBuffer(taken);
  }

  *take(count: number): Decoding<Buffer> {
    if (count > 0 && count <= this.piece.length) return yield* this.some(count);
    const bytes = Buffer.allocUnsafe(count);
    for (let filled = 0; filled < count; ) filled += (yield* this.some(count - filled)).copy(bytes, filled);
    return bytes;
  }

  *number(count: number): Decoding<number> {
    return littleEndian(yield* this.take(count));
  }

  *copyTo(kernel: Kernel, target: number, count: number): Decoding {
    for (let filled = 0; filled < count; )
      filled += (yield* this.some(count - filled)).copy(kernel.bytes, target + filled);
  }

  *skip(count: number): Decoding {
    for (let left = count; left > 0; ) left -= (yield* this.some(left)).length;
  }
}

/** Decodes input as it arrives. Each output is a view of the kernel's memory, which is valid until the next. */
export class PushDecoder {
  readonly #input = new Input();
  readonly #decoding: Decoding;

  constructor(format: Format, kernel: Kernel) {
    this.#decoding = format(this.#input, kernel);
  }

  /** The piece must not be in the decoder's kernel, whose memory may grow. Take all the outputs before the next call. */
  *push(piece: Uint8Array): Generator<Uint8Array> {
    this.#input.piece = piece;
    for (let output = this.#decoding.next().value; output; output = this.#decoding.next().value) yield output;
  }

  /** Gives the last outputs, if the format holds any back, and throws if the input was cut short. */
  end(): Generator<Uint8Array> {
    this.#input.hasEnded = true;
    return this.push(new Uint8Array());
  }

  /** Frees the decoder's memory. */
  close(): void {
    this.#decoding.return();
  }
}

/** Each output is valid until the next is asked for. */
export async function* decodeStream(format: Format, stream: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const kernel = new Kernel();
  try {
    const decoder = new PushDecoder(format, kernel);
    for await (const piece of stream) yield* decoder.push(piece);
    yield* decoder.end();
  } finally {
    kernel.close();
  }
}
