/*
 * An exact similarity join by prefix filtering (Bayardo, Ma and Srikant, 2007; Xiao et al., 2008). If all sets list
 * their words in one order, with the rarest first, two similar sets must share one of their first few words. An
 * exchange brings together the sets that have a word in that prefix, from the smallest to the largest. This operator
 * applies the same filter to their second common word, and compares only the sets that pass.
 *
 *   reads:   | word | size | post | the words after it | the words before it | id |
 *   writes:  | the earlier post | the later post | similarity | the earlier's id | the later's id |
 */
import { compareBytes } from '../../core/bytes';
import { hashBytes, loadPrefix, mix } from '../../core/hash';
import { allocateZeroed, setU32, u32At } from '../../core/memory';
import { createVector } from '../../core/vector';
import { afterText, loadNumber, NUMBER_BYTES } from '../layout';
import { CODE_BYTES } from '../word-sets';
import { endRow, startRow, writeColumns, writeNumber } from '../writer';
import { appendBytes, key, setHandlers } from './operator';
import { refusePairsOf } from './prefixes';
import { countWords, isSpeltOut, minOverlap, nextWord } from './set-words';

/** One of the key's sets. Sets and postings are known by their offset in their vector, which may move. */
@unmanaged
class Member {
  post: f64;
  size: i32;
  /** The offset in `texts` of its last three columns, which start with the words after the key, and how many those are. */
  after: u32;
  afterCount: i32;
  /** The last set that was compared with it. */
  comparedWith: u32;
  /** For union-find over the sets that are connected by pairs. */
  parent: u32;
}

/** An entry in the list of the sets that have a word among their next few. Each list runs from the newest set back. */
@unmanaged
class Posting {
  member: u32;
  list: u32;
  next: u32;
  /** The first later entry whose set was not yet known to be in the same component. */
  nextComponent: u32;
}

/** A word's hash chooses its list. Words that share a list only bring more sets to be compared. */
const LIST_BITS: u64 = 16;
/** No posting has this offset. */
const NONE: u32 = 0;

let similarity: f64 = 0;
/** If set, a pair is written only if its sets are not yet connected through other pairs. */
let joinsOnly = false;
let maxPairs: f64 = 0;

const members = createVector();
const texts = createVector();
const postings = createVector();
/** The newest posting of each list. */
let lists: usize = 0;
let pairs: f64 = 0;

function memberAt(member: u32): Member {
  return changetype<Member>(members.data + member);
}

function postingAt(posting: u32): Posting {
  return changetype<Posting>(postings.data + posting);
}

function listOf(word: usize): u32 {
  const hash = isSpeltOut(word) ? hashBytes(word, nextWord(word) - word, 1) : mix(1, loadPrefix(word, CODE_BYTES));
  return <u32>(hash >> (64 - LIST_BITS));
}

function rootOf(member: u32): u32 {
  for (let at = memberAt(member); at.parent !== member; at = memberAt(member)) {
    member = at.parent = memberAt(at.parent).parent;
  }
  return member;
}

function areJoined(left: u32, right: u32): bool {
  return joinsOnly && rootOf(left) === rootOf(right);
}

/** How many words two lists share. It gives 0 as soon as that is known to be less than `needed`. */
function overlapOf(left: usize, leftCount: i32, right: usize, rightCount: i32, needed: i32): i32 {
  let shared = 0;
  while (leftCount > 0 && rightCount > 0) {
    if (shared + min(leftCount, rightCount) < needed) return 0;
    const leftEnd = nextWord(left);
    const rightEnd = nextWord(right);
    const order = compareBytes(left, leftEnd - left, right, rightEnd - right);
    shared += <i32>(order === 0);
    leftCount -= <i32>(order <= 0);
    rightCount -= <i32>(order >= 0);
    left = order <= 0 ? leftEnd : left;
    right = order >= 0 ? rightEnd : right;
  }
  return shared;
}

function wordsAfter(member: Member): usize {
  return texts.data + member.after;
}

function wordsBefore(member: Member): usize {
  return afterText(wordsAfter(member));
}

function idOf(member: Member): usize {
  return afterText(wordsBefore(member));
}

/** Such a pair is left to that word's key, so that each pair is written once. */
function shareEarlierWord(left: Member, right: Member): bool {
  const leftCount = countWords(wordsBefore(left), idOf(left));
  return (
    overlapOf(wordsBefore(left), leftCount, wordsBefore(right), countWords(wordsBefore(right), idOf(right)), 1) > 0
  );
}

function writePair(earlier: Member, later: Member, jaccard: f64): void {
  startRow();
  writeNumber(earlier.post);
  writeNumber(later.post);
  writeNumber(jaccard);
  writeColumns(idOf(earlier), afterText(idOf(earlier)));
  writeColumns(idOf(later), afterText(idOf(later)));
  endRow();
}

/** It counts the key and the words after it, which is the whole overlap under a pair's first common word. */
function compare(newest: u32, other: u32): void {
  const ours = memberAt(newest);
  const theirs = memberAt(other);
  theirs.comparedWith = newest;
  const sizes = ours.size + theirs.size;
  const needed = minOverlap(sizes, similarity / (1 + similarity));
  const overlap = 1 + overlapOf(wordsAfter(ours), ours.afterCount, wordsAfter(theirs), theirs.afterCount, needed - 1);
  const jaccard = <f64>overlap / <f64>(sizes - overlap);
  if (jaccard < similarity) return;
  // A pair that is left to another word counts too, so that a flood is refused under whichever word comes first.
  pairs++;
  if (shareEarlierWord(ours, theirs)) return;
  memberAt(rootOf(newest)).parent = rootOf(other);
  if (ours.post < theirs.post) writePair(ours, theirs, jaccard);
  else writePair(theirs, ours, jaccard);
}

function search(newest: u32, list: u32): void {
  const minSize = minOverlap(memberAt(newest).size, similarity);
  for (let at = u32At(lists, list); at !== NONE; ) {
    const posting = postingAt(at);
    const other = posting.member;
    if (memberAt(other).size < minSize) return;
    if (memberAt(other).comparedWith !== newest && !areJoined(other, newest)) compare(newest, other);
    at = areJoined(other, newest) ? posting.nextComponent : posting.next;
  }
}

function addPosting(member: u32, list: u32): void {
  const posting = changetype<Posting>(postings.reserve(offsetof<Posting>()));
  const next = u32At(lists, list);
  posting.member = member;
  posting.list = list;
  posting.next = next;
  posting.nextComponent =
    next !== NONE && areJoined(postingAt(next).member, member) ? postingAt(next).nextComponent : next;
  setU32(lists, list, <u32>postings.length);
  postings.length += offsetof<Posting>();
}

function addMember(size: i32, post: f64, after: usize, end: usize): u32 {
  const offset = <u32>members.length;
  const member = changetype<Member>(members.reserve(offsetof<Member>()));
  members.length += offsetof<Member>();
  member.post = post;
  member.size = size;
  member.after = <u32>texts.length;
  member.afterCount = countWords(after, afterText(after));
  member.comparedWith = member.parent = offset;
  appendBytes(texts, after, end);
  return offset;
}

function visit(member: u32, word: usize, isSearch: bool): void {
  if (isSearch) search(member, listOf(word));
  else addPosting(member, listOf(word));
}

/** Visits the words that can be the second of `overlap` common words. If one can be enough, the key stands in. */
function forSecondWords(member: u32, overlap: i32, isSearch: bool): void {
  if (overlap <= 1) visit(member, key.data, isSearch);
  // That word must leave room for the rest.
  let word = wordsAfter(memberAt(member));
  for (let left = memberAt(member).afterCount; left >= max(overlap - 1, 1); left--, word = nextWord(word)) {
    visit(member, word, isSearch);
  }
}

function addSet(columns: usize, end: usize): bool {
  const size = <i32>loadNumber(columns);
  const member = addMember(size, loadNumber(columns + NUMBER_BYTES), columns + 2 * NUMBER_BYTES, end);
  forSecondWords(member, minOverlap(size, similarity), true);
  // Later sets are at least as large, so they must share more with this one.
  forSecondWords(member, minOverlap(size, (2 * similarity) / (1 + similarity)), false);
  return pairs <= maxPairs || refusePairsOf(idOf(memberAt(member)));
}

function endWord(): bool {
  for (let at = <u32>offsetof<Posting>(); at < <u32>postings.length; at += <u32>offsetof<Posting>()) {
    setU32(lists, postingAt(at).list, NONE);
  }
  postings.length = offsetof<Posting>();
  members.length = texts.length = 0;
  pairs = 0;
  return true;
}

export function startPairingSets(minimum: f64, everyPair: bool, pairLimit: f64): void {
  similarity = minimum;
  joinsOnly = !everyPair;
  maxPairs = pairLimit;
  lists = allocateZeroed(4 << (<usize>LIST_BITS));
  postings.reserve(offsetof<Posting>());
  endWord();
  setHandlers(addSet, endWord);
}
