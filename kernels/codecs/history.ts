/*
 * The output that a decoder's matches may refer to. Blocks are written one after another, and when the next might not
 * fit, writing starts again at `start`. The older output then ends at `olderEnd`:
 *
 *   start            position                                olderEnd
 *   | recent output  | room for a block | ...... older output |
 *
 * The host keeps these four words. Before the first wrap, `olderEnd` is `start`.
 */
@unmanaged
export class History {
  start: usize;
  position: usize;
  olderEnd: usize;
  /** The longest distance that a match may have. */
  window: usize;
}

export const DAMAGED: i32 = -1;

/** Whether the output before `to` reaches that far back. */
export function reaches(history: History, to: usize, distance: usize): bool {
  const recent = to - history.start;
  // With a window of 2 GiB, the sum of the recent and the older bytes would overflow.
  return distance - 1 < history.window && (distance <= recent || distance - recent <= history.olderEnd - history.start);
}

/** The address of the byte at a distance that the history reaches. */
export function addressBefore(history: History, to: usize, distance: usize): usize {
  const recent = to - history.start;
  return distance <= recent ? to - distance : history.olderEnd - (distance - recent);
}

/** Copies a match that lies in the recent output. It may write up to 15 bytes too many. */
export function copyRecent(to: usize, distance: usize, length: usize): void {
  const from = to - distance;
  if (distance >= 16) {
    v128.store(to, v128.load(from));
    for (let done: usize = 16; done < length; done += 16) v128.store(to + done, v128.load(from + done));
  } else {
    for (let done: usize = 0; done < length; done++) store<u8>(to + done, load<u8>(from + done));
  }
}

/** Copies a match at any distance that the history reaches. */
export function copyMatch(history: History, to: usize, distance: usize, length: usize): void {
  const recent = to - history.start;
  let older: usize = 0;
  if (distance > recent) {
    older = min(distance - recent, length);
    const from = history.olderEnd - (distance - recent);
    for (let done: usize = 0; done < older; done += 16) v128.store(to + done, v128.load(from + done));
  }
  if (older < length) copyRecent(to + older, distance, length - older);
}

/** Takes memory past the heap, whose blocks must be under 1 GB. It returns 0 if there is none. */
export function reservePages(pages: i32): usize {
  const first = memory.grow(pages);
  return first < 0 ? 0 : (first as usize) << 16;
}
