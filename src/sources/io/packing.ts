// Describes as plain data how some content is stored, so that any worker can unpack it.
import type { FileIdentity } from './file-identity.ts';
import type { Extent } from './read-file.ts';
import type { Compression } from './signatures.ts';

/** An entry of a zip archive, whose directory gives its size and checksum. */
export interface ZipLayer {
  readonly kind: 'zip';
  readonly isDeflated: boolean;
  readonly size: number;
  readonly checksum: number;
}

export type Layer = { readonly kind: Compression } | ZipLayer;

/** Content that is an extent of a file, inside some layers. The outermost layer is first. */
export interface Packing {
  readonly file: FileIdentity;
  readonly extent: Extent;
  readonly layers: readonly Layer[];
  /** Set if unpacking takes so much memory that only one such file should be unpacked at a time. */
  readonly isCostly?: boolean;
}

/** How a worker gets from a part's bytes to its text, whose records begin at `start`. */
export interface Unpacking {
  readonly layers: readonly Layer[];
  readonly start: number;
}

/** Posts compress by a factor of 2 to 20, and only a zip archive says by how much. */
const USUAL_EXPANSION = 4;

export function estimatedSize({ extent: [, length], layers }: Packing): number {
  return layers.reduce((size, layer) => (layer.kind === 'zip' ? layer.size : size * USUAL_EXPANSION), length);
}
