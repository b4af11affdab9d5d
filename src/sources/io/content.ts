import type { Detected } from '../opening/detected.ts';
import type { FileIdentity } from './file-identity.ts';
import type { Packing } from './packing.ts';
import { type Extent, type Flow as StoredFlow, streamFile } from './read-file.ts';

export interface Flow extends StoredFlow {
  /** Tells a decoder that only the start will probably be read, or all of a large file, or a small one in one piece. */
  readonly reach?: 'start' | 'large' | 'small';
}

/** Bytes that can be streamed any number of times: a file, or the result of decompressing or decoding one. */
export interface Content {
  /** The name to show in messages. */
  readonly name: string;
  /** The size on disk. */
  readonly storedBytes: number;
  /** Set if the content is this file, byte for byte. */
  readonly file?: FileIdentity;
  /** Set if a worker could unpack the content by itself. */
  readonly packing?: Packing;
  /** What was detected in the outer layers, such as the compression and the encoding. */
  readonly detected: readonly Detected[];
  stream(flow: Flow): AsyncIterable<Uint8Array>;
}

export interface Head {
  readonly bytes: Buffer;
  readonly isWhole: boolean;
}

export function extentContent(name: string, file: FileIdentity, extent: Extent): Content {
  const [start, length] = extent;
  const stream: Content['stream'] = (flow) => streamFile(file, start, start + length, flow);
  return { name, storedBytes: length, packing: { file, extent, layers: [] }, detected: [], stream };
}

export function fileContent(name: string, file: FileIdentity): Content {
  return { ...extentContent(name, file, [0, file.size]), file };
}

export type Conversion = (stream: AsyncIterable<Uint8Array>, flow: Flow) => AsyncIterable<Uint8Array>;

export function converted(content: Content, convert: Conversion, ...detected: Detected[]): Content {
  return {
    name: content.name,
    storedBytes: content.storedBytes,
    detected: [...content.detected, ...detected],
    stream: (flow) => convert(content.stream(flow), flow),
  };
}

export function withDetected(content: Content, ...detected: Detected[]): Content {
  return { ...content, detected: [...content.detected, ...detected] };
}

export function streamOf(content: Content, signal: AbortSignal, reach?: Flow['reach']): AsyncIterable<Uint8Array> {
  return content.stream({ signal, storedBytes: 0, reach });
}

export async function* skipBytes(stream: AsyncIterable<Uint8Array>, count: number): AsyncGenerator<Uint8Array> {
  let left = count;
  for await (const piece of stream) {
    if (left < piece.length) yield piece.subarray(left);
    left = Math.max(left - piece.length, 0);
  }
}

export const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** The first `length` bytes, or all there are. */
export async function readHead(content: Content, length: number, signal: AbortSignal): Promise<Head> {
  const pieces: Uint8Array[] = [];
  let total = 0;
  for await (const piece of streamOf(content, signal, 'start')) {
    pieces.push(piece);
    total += piece.length;
    if (total >= length) return { bytes: Buffer.concat(pieces, length), isWhole: false };
  }
  return { bytes: Buffer.concat(pieces), isWhole: true };
}
