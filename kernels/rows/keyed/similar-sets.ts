/*
 * An exact similarity join by prefix filtering (Bayardo, Ma and Srikant, 2007; Xiao et al., 2008). If all sets list
 * their words in one order, with the rarest first, two similar sets must share one of their first few words. An
 * exchange brings together the sets that have a word in that prefix, from the smallest to the largest. This operator
 * applies the same filter to their second common word, and compares only the sets that pass.
 *
 *   reads:   | word | size | post | the word's position in the set | set | id |
 *   writes:  | the earlier post | the later post | similarity | the earlier's id | the later's id |
 */
import { compareBytes } from '../../core/bytes';
import { hashBytes, loadPrefix, mix } from '../../core/hash';
import { allocateZeroed, setU32, u32At } from '../../core/memory';
import { createVector } from '../../core/vector';
import { afterText, loadNumber, NUMBER_BYTES } from '../layout';
import { CODE_BYTES } from '../word-sets';
import { endRow, startRow, writeColumns, writeNumber } from '../writer';
import { appendBytes, setHandlers } from './operator';
import { refusePairsOf } from './prefixes';
import { isSpeltOut, minOverlap, nextWord, skipWords } from './set-words';

/** One of the key's sets. Sets and postings are known by their offset in their vector, which may move. */
@unmanaged
class Member {
  post: f64;
  size: i32;
  /** The offset in `texts` of its words, which its id follows. */
  words: u32;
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

/**
 * How many words two sets share. It gives 0 as soon as that is known to be too few, and also if they share a word before
 * the key, which is at `position` in the left set. Such a pair is left to that word's key, so each pair is found once.
 */
function overlapOf(left: Member, right: Member, position: i32): i32 {
  const needed = minOverlap(left.size + right.size, similarity / (1 + similarity));
  let leftWord = texts.data + left.words;
  let rightWord = texts.data + right.words;
  let shared = 0;
  for (let leftAt = 0, rightAt = 0; leftAt < left.size && rightAt < right.size; ) {
    if (shared + min(left.size - leftAt, right.size - rightAt) < needed) return 0;
    const leftEnd = nextWord(leftWord);
    const rightEnd = nextWord(rightWord);
    const order = compareBytes(leftWord, leftEnd - leftWord, rightWord, rightEnd - rightWord);
    if (order === 0 && leftAt < position) return 0;
    shared += <i32>(order === 0);
    leftAt += <i32>(order <= 0);
    rightAt += <i32>(order >= 0);
    leftWord = order <= 0 ? leftEnd : leftWord;
    rightWord = order >= 0 ? rightEnd : rightWord;
  }
  return shared;
}

function idOf(member: Member): usize {
  return afterText(texts.data + member.words);
}

function writePair(earlier: Member, later: Member, jaccard: f64): void {
  startRow();
  writeNumber(earlier.post);
  writeNumber(later.post);
  writeNumber(jaccard);
  writeColumns(idOf(earlier), afterText(idOf(earlier)));
  writeColumns(idOf(later), afterText(idOf(later)));
  endRow();
  pairs++;
}

function compare(newest: u32, other: u32, position: i32): void {
  const ours = memberAt(newest);
  const theirs = memberAt(other);
  theirs.comparedWith = newest;
  const overlap = overlapOf(ours, theirs, position);
  const jaccard = <f64>overlap / <f64>(ours.size + theirs.size - overlap);
  if (jaccard < similarity) return;
  memberAt(rootOf(newest)).parent = rootOf(other);
  if (ours.post < theirs.post) writePair(ours, theirs, jaccard);
  else writePair(theirs, ours, jaccard);
}

function search(newest: u32, position: i32, list: u32): void {
  const minSize = minOverlap(memberAt(newest).size, similarity);
  for (let at = u32At(lists, list); at !== NONE; ) {
    const posting = postingAt(at);
    const other = posting.member;
    if (memberAt(other).size < minSize) return;
    if (memberAt(other).comparedWith !== newest && !areJoined(other, newest)) compare(newest, other, position);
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

function addMember(size: i32, post: f64, words: usize, end: usize): u32 {
  const offset = <u32>members.length;
  const member = changetype<Member>(members.reserve(offsetof<Member>()));
  members.length += offsetof<Member>();
  member.post = post;
  member.size = size;
  member.words = <u32>texts.length;
  member.comparedWith = member.parent = offset;
  appendBytes(texts, words, end);
  return offset;
}

/** Visits the lists of the words that can be a pair's second common word, if the pair must share `overlap` words. */
function forSecondWords(member: u32, position: i32, overlap: i32, isSearch: bool): void {
  const size = memberAt(member).size;
  // That word must leave room for the rest. If one common word can be enough, the key stands in.
  const first = position + <i32>(overlap > 1);
  let word = skipWords(texts.data + memberAt(member).words, first);
  for (let at = first; at < min(size - overlap + 2, size); at++, word = nextWord(word)) {
    if (isSearch) search(member, position, listOf(word));
    else addPosting(member, listOf(word));
  }
}

function addSet(columns: usize, end: usize): bool {
  const size = <i32>loadNumber(columns);
  const position = <i32>loadNumber(columns + 2 * NUMBER_BYTES);
  const member = addMember(size, loadNumber(columns + NUMBER_BYTES), columns + 3 * NUMBER_BYTES, end);
  forSecondWords(member, position, minOverlap(size, similarity), true);
  // Later sets are at least as large, so they must share more with this one.
  forSecondWords(member, position, minOverlap(size, (2 * similarity) / (1 + similarity)), false);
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
