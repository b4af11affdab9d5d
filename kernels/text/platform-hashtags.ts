// Hashtags on the platforms that do not follow X. `docs/counting-rules.md` says what each rule rests on.
import {
  AMPERSAND,
  byteAt,
  FIRST_NON_ASCII,
  HASH,
  isAsciiAlphanumeric,
  isAsciiDigit,
  isOneOf,
  LINE_FEED,
  UNDERSCORE,
} from '../core/bytes';
import { spanEnd, spanStart } from '../core/memory';
import { characterCount, characterWidth, codePointAt, hasFlag, holdsLetter, previousCharacter } from '../core/utf8';
import { createVector, Vector } from '../core/vector';
import { EMOJI, SPACE } from '../generated/unicode';
import { WORD_CHARACTER } from './handle-names';
import { MIDDLE_DOT } from './joiners';
import { findLinks } from './link-spans';
import { TagRule } from './rules';
import { addEntity, EMOJI_STYLE, findSign, KEYCAP } from './signs';

const ZERO_WIDTH_NON_JOINER: u32 = 0x200c;
const ZERO_WIDTH_JOINER: u32 = 0x200d;
const KATAKANA_MIDDLE_DOT: u32 = 0x30fb;
const MAX_TAG_CHARACTERS: u32 = 64;

const links = createVector();

function isWordPart(pointer: usize): bool {
  return byteAt(pointer) === UNDERSCORE || hasFlag(pointer, WORD_CHARACTER);
}

/** Whether the character may be inside a tag, though not at its start or end. */
function isJoiner(code: u32, rule: TagRule): bool {
  if (code === ZERO_WIDTH_NON_JOINER || code === ZERO_WIDTH_JOINER) return true;
  return rule === TagRule.MASTODON && (code === MIDDLE_DOT || code === KATAKANA_MIDDLE_DOT);
}

/** These functions return the end of the tag whose name starts at `name`, or `name` if there is no tag. */
function wordTagEnd(name: usize, end: usize, rule: TagRule): usize {
  const allowsEmoji = rule === TagRule.TOUCHING_WITH_EMOJI;
  let last = name;
  for (let pointer = name; pointer < end; pointer += characterWidth(pointer)) {
    const code = codePointAt(pointer);
    if (isWordPart(pointer) || (allowsEmoji && (code === EMOJI_STYLE || hasFlag(pointer, EMOJI)))) {
      last = pointer + characterWidth(pointer);
    } else if (last === name || !isJoiner(code, rule)) break;
  }
  return allowsEmoji || holdsLetter(name, last) ? last : name;
}

/** The punctuation of ASCII, of Unicode's general block, and of Arabic, Devanagari, Chinese and Japanese. */
function isPunctuation(code: u32): bool {
  if (code < FIRST_NON_ASCII) return isOneOf(code, '!"#%&\'()*,-./:;?@[\\]_{}');
  if (code >= 0x2010 && code <= 0x2027) return true;
  return isOneOf(code, '¡§«¶·»¿‹›‼⁇⁈⁉،؛؟۔।॥、。〈〉《》「」『』【】〜・！＃（），．：；？');
}

function blueskyTagEnd(name: usize, end: usize): usize {
  let last = name;
  let isMoreThanNumber = false;
  for (let pointer = name; pointer < end; pointer += characterWidth(pointer)) {
    const code = codePointAt(pointer);
    if (!isAsciiAlphanumeric(code)) {
      if (hasFlag(pointer, SPACE) || isOneOf(code, '\u00ad\u2060\u200b\u200c\u200d\u20e2')) break;
      if (isPunctuation(code)) continue;
    }
    last = pointer + characterWidth(pointer);
    isMoreThanNumber = isMoreThanNumber || !isAsciiDigit(code);
  }
  return isMoreThanNumber && characterCount(name, last) <= MAX_TAG_CHARACTERS ? last : name;
}

/** A topic ends at the next sign on its line. */
function topicEnd(name: usize, end: usize): usize {
  const closing = findSign(name, end, HASH);
  if (closing === end || hasFlag(name, SPACE) || characterCount(name, closing) > MAX_TAG_CHARACTERS) return name;
  for (let pointer = name; pointer < closing; pointer++) if (byteAt(pointer) === LINE_FEED) return name;
  return closing;
}

function mayStartTag(sign: usize, start: usize, rule: TagRule): bool {
  if (sign === start) return true;
  const before = previousCharacter(sign);
  if (rule === TagRule.BLUESKY) return hasFlag(before, SPACE);
  if (rule === TagRule.MASTODON) return !isWordPart(before) && !isOneOf(byteAt(before), '=/)&');
  // In `&#8217;` the sign is part of an HTML entity.
  return byteAt(before) !== AMPERSAND;
}

export function findPlatformHashtags(start: usize, end: usize, rule: TagRule, found: Vector): void {
  let sign = findSign(start, end, HASH);
  links.length = 0;
  if (sign < end && rule !== TagRule.WEIBO) findLinks(start, end, links);
  let link: u32 = 0;
  while (sign < end) {
    while (link < links.spanCount && spanEnd(links.data, link) <= sign) link++;
    const isInLink = link < links.spanCount && spanStart(links.data, link) < sign;
    const name = sign + characterWidth(sign);
    const isEmoji = name < end && (codePointAt(name) === EMOJI_STYLE || codePointAt(name) === KEYCAP);
    let next = name;
    if (!isInLink && !isEmoji && mayStartTag(sign, start, rule)) {
      let nameEnd: usize;
      if (rule === TagRule.WEIBO) nameEnd = topicEnd(name, end);
      else nameEnd = rule === TagRule.BLUESKY ? blueskyTagEnd(name, end) : wordTagEnd(name, end, rule);
      if (nameEnd > name) {
        next = rule === TagRule.WEIBO ? nameEnd + characterWidth(nameEnd) : nameEnd;
        addEntity(found, sign, next, name, nameEnd);
      }
    }
    sign = findSign(next, end, HASH);
  }
}
