import { setImmediate } from 'node:timers/promises';
import { messageOf, throwIfAborted, WhistlerError } from '../../common/errors.ts';
import { formatCount } from '../../common/wording.ts';
import { decodeBzip2 } from './codecs/bzip2.ts';
import { decodeGzip } from './codecs/gzip.ts';
import { Unsupported } from './codecs/history.ts';
import { throughProgram } from './codecs/program.ts';
import { decodeStream } from './codecs/push-decoder.ts';
import { decodeZipEntry } from './codecs/zip-entry.ts';
import { hasLongWindow, zstd } from './codecs/zstd.ts';
import { type Content, type Conversion, type Flow, skipBytes, withDetected } from './content.ts';
import type { Layer } from './packing.ts';
import type { Compression } from './signatures.ts';

type Stream = AsyncIterable<Uint8Array>;
/** Each call streams the same bytes from their start. */
type Restart = () => Stream;

/** Posts compress by a factor of 10 to 20. A file that expands far more is probably a decompression bomb. */
const MAX_EXPANSION = 500;
const ALWAYS_ALLOWED_BYTES = 128 * 2 ** 20;
const MAX_ENTRIES = 1_000_000;
const MILLISECONDS_BETWEEN_PAUSES = 1;
/** A smaller file is unlikely to fill much of a long window. */
const COSTLY_BYTES = 16 * 2 ** 20;

export function checkExpansion(name: string, storedBytes: number, unpackedBytes: number): void {
  if (unpackedBytes <= Math.max(ALWAYS_ALLOWED_BYTES, storedBytes * MAX_EXPANSION)) return;
  throw new WhistlerError(
    'LIMIT_EXCEEDED',
    `${name} unpacks to more than ${MAX_EXPANSION} times its size, the limit. If you trust it, unpack it first.`,
  );
}

export function checkEntryCount(archive: string, count: number): void {
  if (count <= MAX_ENTRIES) return;
  const message = `${archive} holds more than ${formatCount(MAX_ENTRIES)} files, the limit. Unpack it first.`;
  throw new WhistlerError('LIMIT_EXCEEDED', message);
}

export function damaged(name: string, kind: string, cause: unknown): WhistlerError {
  if (cause instanceof WhistlerError) return cause;
  if (cause instanceof Unsupported) {
    return new WhistlerError('FILE_UNREADABLE', `${name} ${cause.message}. Unpack it with ${kind} first.`, { cause });
  }
  const message = `${name} is cut short or damaged (${kind}: ${messageOf(cause)}). Download or copy it again.`;
  return new WhistlerError('FILE_UNREADABLE', message, { cause });
}

/** Any block may have a filter that our decoder lacks. The `xz` program then starts again, and gives the rest. */
async function* decodeXz(name: string, stream: Stream, restart: Restart): AsyncGenerator<Uint8Array> {
  let delivered = 0;
  try {
    for await (const piece of decodeStream((await import('./codecs/xz.ts')).xz, stream)) {
      delivered += piece.length;
      yield piece;
    }
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    yield* skipBytes(throughProgram('xz', restart(), `${name} ${error.message}`), delivered);
  }
}

function decoded(name: string, layer: Layer, stream: Stream, flow: Flow, restart: Restart): Stream {
  switch (layer.kind) {
    case 'gzip':
      return decodeGzip(stream, flow);
    case 'zip':
      return decodeZipEntry(stream, layer);
    case 'zstd':
      return decodeStream(zstd, stream);
    case 'bzip2':
      return decodeBzip2(stream);
    case 'xz':
      return decodeXz(name, stream, restart);
  }
}

/** Wraps a decoder so that its errors name the file, its output is limited in size, and it yields to the event loop. */
export function guarded(name: string, kind: string, decode: Conversion): Conversion {
  return async function* (stream, flow) {
    let length = 0;
    let lastPause = performance.now();
    try {
      for await (const piece of decode(stream, flow)) {
        length += piece.length;
        checkExpansion(name, flow.storedBytes, length);
        // The pause comes first, so that zlib's thread gets its next input before this piece is worked on.
        if (performance.now() - lastPause >= MILLISECONDS_BETWEEN_PAUSES) {
          await setImmediate();
          throwIfAborted(flow.signal);
          lastPause = performance.now();
        }
        yield piece;
      }
    } catch (error) {
      throw damaged(name, kind, error);
    }
  };
}

async function* copied(stream: Stream): Stream {
  for await (const piece of stream) yield Buffer.from(piece);
}

/** `isKept` says that a piece must stay valid after the next is asked for, which a kernel's output does not. */
function decodedLayer(name: string, layer: Layer, packed: Restart, flow: Flow, isKept: boolean): Stream {
  const copies = isKept && (layer.kind === 'zstd' || layer.kind === 'xz');
  const decode = guarded(name, layer.kind, (stream) => {
    const pieces = decoded(name, layer, stream, flow, packed);
    return copies ? copied(pieces) : pieces;
  });
  return decode(packed(), flow);
}

/** Decodes all the layers of some stored bytes. Each piece is valid only until the next is asked for. */
export function unpacked(name: string, layers: readonly Layer[], stored: Restart, flow: Flow): Stream {
  return layers.reduce<Restart>(
    (packed, layer, index) => () => decodedLayer(name, layer, packed, flow, index < layers.length - 1),
    stored,
  )();
}

/** What is inside a layer of some content. */
export function inside(content: Content, layer: Layer, isCostly = false): Content {
  const { name, storedBytes, detected, packing } = content;
  return {
    name,
    storedBytes,
    detected,
    stream: (flow) => decodedLayer(name, layer, () => content.stream(flow), flow, true),
    packing: packing && { ...packing, layers: [...packing.layers, layer], isCostly: isCostly || packing.isCostly },
  };
}

export function decompressed(content: Content, kind: Compression, head: Buffer): Content {
  const isCostly = kind === 'zstd' && content.storedBytes > COSTLY_BYTES && hasLongWindow(head);
  return withDetected(inside(content, { kind }, isCostly), {
    what: 'compression',
    value: kind,
    why: 'its first bytes',
  });
}
