// The two ways in which Snappy and LZ4 make output. Both may write a vector too many, which a block's padding allows.
import { copyShort } from '../core/memory';

const VECTOR: usize = 16;
const LONG_COPY: usize = 256;

export function copyBytes(to: usize, from: usize, length: usize): void {
  if (length < LONG_COPY) copyShort(to, from, length);
  else memory.copy(to, from, length);
}

/** Repeats the output from `distance` bytes back. The copy may overlap its own result. */
export function repeatOutput(out: usize, distance: usize, length: usize): void {
  if (distance >= VECTOR) copyShort(out, out - distance, length);
  else for (let at = out; at < out + length; at++) store<u8>(at, load<u8>(at - distance));
}
