/*
 * Lists each share's neighbours: the other shares of its object that lie within the window, before or after it.
 *
 *   reads:   | object | time | account | id | post | text |
 *   writes:  | account | time | post | object | an account and a post for each neighbour |
 *
 * An object's accounts and posts are kept end to end in the order of time, so a share's neighbours are two copies.
 */
import { compareBytes } from '../../core/bytes';
import { u32At } from '../../core/memory';
import { createVector } from '../../core/vector';
import { afterText, loadNumber, NUMBER_BYTES } from '../layout';
import { endRow, isBlockFull, startRow, writeColumns, writeNumber } from '../writer';
import { appendBytes, count, key, setHandlers, startRefusal } from './operator';

enum Counter {
  VIRAL_OBJECTS,
  ALL_SHARES,
  ON_MINUTES,
  ON_QUARTER_HOURS,
  REPEATED_IDS,
  REPEATS_WITHOUT_ID,
}

const MINUTE: f64 = 60_000;

let milliseconds: f64 = 0;
let maxShares: f64 = 0;
let maxPairs: f64 = 0;

const times = createVector();
/** Share `n` has its account and post in `entries`, from `offsets[n]` to `offsets[n + 1]`. */
const entries = createVector();
const offsets = createVector();
/** The time, account and id of the share before. */
const previous = createVector();
let shares: u32 = 0;
let pairs: f64 = 0;
let repeatedIds: u32 = 0;
let repeatsWithoutId: u32 = 0;
/** The window of the share that is being added or written: its first share, and the one after its last. */
let windowStart: u32 = 0;
let windowEnd: u32 = 0;
let sharesWritten: u32 = 0;

function timeOf(share: u32): f64 {
  return load<f64>(times.data + (share << 3));
}

function entryOf(share: u32): usize {
  return entries.data + u32At(offsets.data, share);
}

function isMultiple(time: f64, period: f64): bool {
  return Math.floor(time / period) * period === time;
}

function addShare(columns: usize, _end: usize): bool {
  const share = shares++;
  if (<f64>shares > maxShares) return true;
  const time = loadNumber(columns);
  store<f64>(times.reserve(NUMBER_BYTES), time);
  times.length += NUMBER_BYTES;
  while (time - timeOf(windowStart) > milliseconds) windowStart++;
  pairs += share - windowStart;
  if (pairs > maxPairs) return true;

  const account = columns + NUMBER_BYTES;
  const id = afterText(account);
  const post = afterText(id);
  appendBytes(entries, account, id);
  appendBytes(entries, post, post + NUMBER_BYTES);
  offsets.push(<u32>entries.length);

  if (compareBytes(columns, post - columns, previous.data, previous.length) === 0) {
    if (post - id > 1) repeatedIds++;
    else repeatsWithoutId++;
  }
  previous.length = 0;
  appendBytes(previous, columns, post);
  return true;
}

function writeShare(share: u32): void {
  const time = timeOf(share);
  while (time - timeOf(windowStart) > milliseconds) windowStart++;
  while (windowEnd < shares && timeOf(windowEnd) - time <= milliseconds) windowEnd++;
  const post = entryOf(share + 1) - NUMBER_BYTES;
  startRow();
  writeColumns(entryOf(share), post);
  writeNumber(time);
  writeColumns(post, post + NUMBER_BYTES);
  writeColumns(key.data, key.data + key.length);
  writeColumns(entryOf(windowStart), entryOf(share));
  writeColumns(entryOf(share + 1), entryOf(windowEnd));
  endRow();

  if (isMultiple(time, MINUTE)) count(Counter.ON_MINUTES, 1);
  if (isMultiple(time, 15 * MINUTE)) count(Counter.ON_QUARTER_HOURS, 1);
}

function refuse(): bool {
  startRefusal();
  writeColumns(key.data, key.data + key.length);
  writeNumber(shares);
  writeNumber(pairs);
  endRow();
  return false;
}

function forgetObject(): void {
  times.length = entries.length = offsets.length = previous.length = 0;
  offsets.push(0);
  shares = repeatedIds = repeatsWithoutId = windowStart = windowEnd = sharesWritten = 0;
  pairs = 0;
}

function endObject(): bool {
  if (<f64>shares > maxShares) count(Counter.VIRAL_OBJECTS, 1);
  else if (pairs > maxPairs) return refuse();
  else {
    if (sharesWritten === 0) windowStart = 0;
    for (; sharesWritten < shares; sharesWritten++) {
      if (isBlockFull()) return false;
      writeShare(sharesWritten);
    }
    count(Counter.ALL_SHARES, shares);
    count(Counter.REPEATED_IDS, repeatedIds);
    count(Counter.REPEATS_WITHOUT_ID, repeatsWithoutId);
  }
  forgetObject();
  return true;
}

/** An object with more than `shareLimit` shares is left out, and one with more than `pairLimit` pairs is refused. */
export function startListingNeighbours(windowMilliseconds: f64, shareLimit: f64, pairLimit: f64): void {
  milliseconds = windowMilliseconds;
  maxShares = shareLimit;
  maxPairs = pairLimit;
  forgetObject();
  setHandlers(addShare, endObject);
}
