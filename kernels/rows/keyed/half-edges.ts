/*
 * Counts an account's half of each of its edges, from its shares in the order of time.
 *
 *   reads:   | account | time | post | object | an account and a post for each neighbour |
 *   writes:  | source | target | side | weight | posts | objects | occasions | strength | shares |
 */
import { compareBytes } from '../../core/bytes';
import { createVector } from '../../core/vector';
import { afterText, loadNumber, NUMBER_BYTES } from '../layout';
import { endRow, isBlockFull, startRow, writeColumns, writeNumber } from '../writer';
import { createNumbering, Numbering } from './numbering';
import { count, key, setHandlers } from './operator';

enum Counter {
  ACCOUNTS,
  STRENGTH,
  SHARES,
}

/** The account's matches with one partner. */
@unmanaged
class Half {
  weight: f64;
  sittingEnd: f64;
  lastPost: u64;
  /** The first post that matched `lastPost`, and the first object. Most halves have no other, and need no look-up. */
  firstPartnerPost: u64;
  firstObject: u32;
  posts: u32;
  objects: u32;
  sittings: u32;

  /** Objects that come in one sitting, such as a thread's posts or a post's hashtags, are one chance meeting. */
  get occasions(): u32 {
    return min(this.objects, this.sittings);
  }
}

let minWeight: f64 = 0;
let sittingMilliseconds: f64 = 0;

let partners = changetype<Numbering>(0);
let objects = changetype<Numbering>(0);
/** The numbers of a partner and of an object on which it matched. */
let matchedObjects = changetype<Numbering>(0);
/** The posts that match the current one, which has a row for each of its objects. */
let matchedPosts = changetype<Numbering>(0);
const PAIR = memory.data(16, 8);

/** A half for each partner's number. */
const halves = createVector();
/** The post's position as it is encoded, which is never 0. */
let currentPost: u64 = 0;
let strength: f64 = 0;
let halvesWritten: u32 = 0;

function halfWith(partner: u32): Half {
  return changetype<Half>(halves.data + partner * offsetof<Half>());
}

function addHalf(object: u32): void {
  const half = changetype<Half>(halves.reserve(offsetof<Half>()));
  halves.length += offsetof<Half>();
  half.weight = 0;
  half.lastPost = 0;
  half.firstObject = object;
  half.objects = 1;
  half.posts = half.sittings = 0;
  half.sittingEnd = f64.MIN_SAFE_INTEGER;
}

function addMatch(name: usize, partnerPost: usize, time: f64, object: u32): void {
  const partner = partners.numberOf(name, partnerPost);
  if (partner * offsetof<Half>() === halves.length) addHalf(object);
  const half = halfWith(partner);
  strength -= half.occasions;
  if (time > half.sittingEnd) {
    half.sittings++;
    half.sittingEnd = time + sittingMilliseconds;
  }
  if (half.lastPost !== currentPost) {
    half.lastPost = currentPost;
    half.firstPartnerPost = load<u64>(partnerPost);
    half.posts++;
    half.weight++;
  } else if (load<u64>(partnerPost) !== half.firstPartnerPost) {
    if (matchedPosts.add(partnerPost, partnerPost + NUMBER_BYTES)) half.weight++;
  }
  if (object !== half.firstObject) {
    store<u64>(PAIR, ((<u64>partner) << 32) | object);
    if (matchedObjects.add(PAIR, PAIR + 8)) half.objects++;
  }
  strength += half.occasions;
}

function addShare(columns: usize, end: usize): bool {
  const post = load<u64>(columns + NUMBER_BYTES);
  if (post !== currentPost) matchedPosts.clear();
  currentPost = post;

  const neighbours = afterText(columns + 2 * NUMBER_BYTES);
  const object = objects.numberOf(columns + 2 * NUMBER_BYTES, neighbours);
  for (let name = neighbours; name < end; ) {
    const partnerPost = afterText(name);
    const isOwn = compareBytes(name, partnerPost - name, key.data, key.length) === 0;
    if (!isOwn) addMatch(name, partnerPost, loadNumber(columns), object);
    name = partnerPost + NUMBER_BYTES;
  }
  return true;
}

function writeHalf(half: Half, name: usize, nameEnd: usize): void {
  const isTarget = compareBytes(key.data, key.length, name, nameEnd - name) > 0;
  startRow();
  if (isTarget) writeColumns(name, nameEnd);
  writeColumns(key.data, key.data + key.length);
  if (!isTarget) writeColumns(name, nameEnd);
  writeNumber(isTarget ? 1 : 0);
  writeNumber(half.weight);
  writeNumber(half.posts);
  writeNumber(half.objects);
  writeNumber(half.occasions);
  writeNumber(strength);
  writeNumber(objects.size);
  endRow();
}

function endAccount(): bool {
  for (; halvesWritten < partners.size; halvesWritten++) {
    if (isBlockFull()) return false;
    const half = halfWith(halvesWritten);
    if (half.weight >= minWeight) writeHalf(half, partners.startOf(halvesWritten), partners.endOf(halvesWritten));
  }
  count(Counter.ACCOUNTS, 1);
  count(Counter.STRENGTH, strength);
  count(Counter.SHARES, objects.size);
  halves.length = halvesWritten = 0;
  strength = 0;
  partners.clear();
  objects.clear();
  matchedObjects.clear();
  return true;
}

/** Only halves of at least `lightest` are written, but all add to the account's strength. */
export function startCountingHalfEdges(lightest: f64, sitting: f64): void {
  minWeight = lightest;
  sittingMilliseconds = sitting;
  partners = createNumbering();
  objects = createNumbering();
  matchedObjects = createNumbering();
  matchedPosts = createNumbering();
  setHandlers(addShare, endAccount);
}
