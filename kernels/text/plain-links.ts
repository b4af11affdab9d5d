// Turns the usual links into tokens without making a string. `src/text/link-tokens.ts` states the rules, and applies them
// to every link that this file calls unusual.
import {
  AT,
  BLANK,
  byteAt,
  CASE_BIT,
  COLON,
  DOT,
  endsWith,
  FIRST_NON_ASCII,
  findEither,
  HASH,
  lanesEqual,
  lanesInRange,
  QUESTION_MARK,
  QUOTE,
  SLASH,
} from '../core/bytes';
import { setU32, spanEnd, spanStart } from '../core/memory';
import { codePointAt } from '../core/utf8';
import { createVector } from '../core/vector';
import { ELLIPSIS, findLinks, HTTP, LETTER_S, PICTURE_HOST } from './link-spans';

const LESS_THAN: u32 = 0x3c;
const GREATER_THAN: u32 = 0x3e;
const EQUALS: u32 = 0x3d;
const LONG_S: u32 = 0x17f;
const KELVIN: u32 = 0x212a;

// These are the bytes of `://`, `t.co/`, `www.` and `pic.twit`, as little-endian numbers.
const SCHEME_END: u32 = 0x2f2f3a;
const SHORT_HOST: u64 = 0x2f6f632e74;
const WWW: u32 = 0x2e777777;
const PICTURE_START: u64 = 0x746977742e636970;
const LETTER_M: u32 = 0x6d;

/** A bit for each of `!',.:;?`, which end a sentence and not a link. */
const SENTENCE_ENDS: u64 = 0x8c00508200000000;

const stretches = createVector();
const tokens = createVector();
const unusual = createVector();

/** The end of a lower-case `http://` or `https://` at `start`, or `start` if there is none. */
function afterScheme(start: usize, end: usize): usize {
  if (load<u32>(start) !== HTTP) return start;
  const colon = start + 4 + <usize>(byteAt(start + 4) === LETTER_S);
  return (load<u32>(colon) & 0xffffff) === SCHEME_END && colon + 3 <= end ? colon + 3 : start;
}

/** Adds a link's token, if it has a host. Returns false if the host has a user, a port, capitals or other scripts. */
function addToken(start: usize, end: usize, asDomain: bool): bool {
  let host = afterScheme(start, end);
  let hostEnd = host;
  let hasInnerDot = false;
  for (; hostEnd < end; hostEnd++) {
    const byte = byteAt(hostEnd);
    if (byte === SLASH || byte === QUESTION_MARK || byte === HASH) break;
    if (byte === COLON || byte - AT <= 26 || byte < BLANK || byte >= FIRST_NON_ASCII) return false;
    if (byte !== DOT && hostEnd - host >= 2 && byteAt(hostEnd - 1) === DOT && byteAt(hostEnd - 2) !== DOT) {
      hasInnerDot = true;
    }
  }
  if (!hasInnerDot) return true;
  if (!asDomain) tokens.pushSpan(start, end);
  else {
    if (load<u32>(host) === WWW && findEither(host + 5, hostEnd, DOT, DOT) < hostEnd) host += 4;
    tokens.pushSpan(host, hostEnd);
  }
  return true;
}

/** Whether another link may start after `from`, or `short:=:expanded` may be written there. */
function mayHoldAnother(from: usize, end: usize): bool {
  for (let sign = findEither(from, end, COLON, SLASH); sign < end; sign = findEither(sign + 1, end, COLON, SLASH)) {
    if (byteAt(sign) === COLON) {
      if (byteAt(sign + 1) === SLASH || byteAt(sign + 1) === EQUALS) return true;
    } else if ((byteAt(sign - 1) | CASE_BIT) === LETTER_M && endsWith(from, sign, PICTURE_HOST, CASE_BIT)) return true;
  }
  return false;
}

/** The first of `<>"` or the first byte outside ASCII. */
function findStop(from: usize, end: usize): usize {
  for (let pointer = from; pointer < end; pointer += 16) {
    const bytes = v128.load(pointer);
    const brackets = v128.or(lanesEqual(bytes, LESS_THAN), lanesEqual(bytes, GREATER_THAN));
    const hits = i8x16.bitmask(v128.or(v128.or(bytes, lanesEqual(bytes, QUOTE)), brackets));
    if (hits !== 0) return min(pointer + ctz(hits), end);
  }
  return end;
}

/**
 * The end of a link without the punctuation after it, or 0 if it ends in a bracket that it may have opened. It is also 0
 * for several brackets, because a search for each one's opener would take quadratic time.
 */
function trimmedEnd(start: usize, end: usize): usize {
  let hasBracket = false;
  for (; end > start; end--) {
    const last = byteAt(end - 1);
    if (last < 64 && (SENTENCE_ENDS >> last) & 1) continue;
    const opener = last === 0x29 ? 0x28 : (last | CASE_BIT) === 0x7d ? last - 2 : 0;
    if (opener === 0) break;
    if (hasBracket || findEither(start, end, opener, opener) < end) return 0;
    hasBracket = true;
  }
  return end;
}

/** Where the code of a `t.co` or `pic.twitter.com` link starts, or 0 for any other link. */
function shortCodeStart(start: usize, host: usize, end: usize): usize {
  if (host > start) return (load<u64>(host) & 0xffffffffff) === SHORT_HOST && host + 5 <= end ? host + 5 : 0;
  const slash = start + PICTURE_HOST.length;
  const isPicture = load<u64>(start) === PICTURE_START && slash < end && byteAt(slash) === SLASH;
  return isPicture && endsWith(start, slash, PICTURE_HOST) ? slash + 1 : 0;
}

/** The end of the ASCII letters and digits at `from`. */
function codeEnd(from: usize, end: usize): usize {
  for (let pointer = from; pointer < end; pointer += 16) {
    const bytes = v128.load(pointer);
    const letters = lanesInRange(v128.or(bytes, i8x16.splat(<i8>CASE_BIT)), 0x61, 26);
    const inCode = i8x16.bitmask(v128.or(letters, lanesInRange(bytes, 0x30, 10)));
    if (inCode !== 0xffff) return min(pointer + ctz(~inCode), end);
  }
  return end;
}

function isShortHostInCapitals(host: usize): bool {
  return (load<u32>(host) | 0x20200020) === <u32>SHORT_HOST && load<u32>(host) !== <u32>SHORT_HOST;
}

/** Adds the token of a stretch of text that starts with a link. Returns false if the stretch is unusual. */
function addStretch(start: usize, end: usize, asDomain: bool): bool {
  const host = afterScheme(start, end);
  const code = shortCodeStart(start, host, end);
  let stop: usize;
  if (code !== 0) {
    stop = codeEnd(code, end);
    if (stop === code || (stop < end && mayHoldAnother(code, end))) return false;
  } else {
    if (mayHoldAnother(host, end) || isShortHostInCapitals(host)) return false;
    stop = findStop(host, end);
  }
  const next = stop < end ? codePointAt(stop) : 0;
  // A link that was cut short is not counted.
  if (next === ELLIPSIS) return true;
  if (code === 0) {
    stop = next < FIRST_NON_ASCII ? trimmedEnd(start, stop) : 0;
    return stop !== 0 && addToken(start, stop, asDomain);
  }
  // A pattern that ignores case takes these two for letters of the code.
  if (next === LONG_S || next === KELVIN) return false;
  tokens.pushSpan(asDomain ? host : start, asDomain ? code - 1 : stop);
  return true;
}

/** Leaves the span among the tokens, for the host to replace. */
function addUnusual(start: usize, end: usize, isListed: bool): void {
  unusual.pushSpan(tokens.spanCount, <usize>isListed);
  tokens.pushSpan(start, end);
}

/**
 * Returns one array with the spans of all posts' tokens, and fills `ends` with the index at which each post's spans end.
 * Where a post's span in `lists` is not empty, its links are taken from there, and not from its text.
 */
export function listLinkTokens(texts: usize, lists: usize, posts: u32, asDomains: bool, ends: usize): usize {
  tokens.reset(0);
  unusual.reset(0);
  for (let post: u32 = 0; post < posts; post++) {
    const listEnd = spanEnd(lists, post);
    for (let link = spanStart(lists, post); link < listEnd; ) {
      const end = findEither(link, listEnd, BLANK, BLANK);
      if (!addToken(link, end, asDomains)) addUnusual(link, end, true);
      link = end + 1;
    }
    if (spanStart(lists, post) === listEnd) {
      findLinks(spanStart(texts, post), spanEnd(texts, post), stretches);
      for (let index: u32 = 0; index < stretches.spanCount; index++) {
        const start = spanStart(stretches.data, index);
        const end = spanEnd(stretches.data, index);
        if (!addStretch(start, end, asDomains)) addUnusual(start, end, false);
      }
    }
    setU32(ends, post, tokens.spanCount);
  }
  unusual.pushSpan(tokens.spanCount, 0);
  return tokens.data;
}

/**
 * Pairs of numbers: the index of an unusual span that `listLinkTokens` left, and 1 if it came from a list. The last index
 * is the number of spans.
 */
export function unusualLinks(): usize {
  return unusual.data;
}
