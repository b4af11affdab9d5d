import { byteAt, NUL } from '../core/bytes';

export const BACKSLASH: u32 = 0x5c;
const BYTE_ORDER_MARK: u32 = 0xbfbbef;

/** Passes what comes before a record but is no part of it: the zeros that a crash leaves, and a joined file's mark. */
export function skipPadding(pointer: usize, end: usize): usize {
  while (pointer < end && byteAt(pointer) === NUL) pointer++;
  return pointer + 3 <= end && (load<u32>(pointer) & 0xffffff) === BYTE_ORDER_MARK ? pointer + 3 : pointer;
}
