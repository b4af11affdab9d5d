/*
 * Reads a post's tokens in context. Training and scoring both start from what this leaves in `units` and `pairs`.
 *
 *   a unit:               | token id: 31 bits | whether it is negated: 1 bit |
 *   a token's profile:    | the hash of its spelling | its roles |
 */
import { byteAt, FIRST_NON_ASCII, HASH, isOneOf } from '../core/bytes';
import { u32At } from '../core/memory';
import { characterWidth, codePointAt, hasFlag, holdsLetter } from '../core/utf8';
import { createVector, Vector } from '../core/vector';
import { DIGIT, LETTER } from '../generated/unicode';
import { Dictionary } from '../tables/dictionary';
import { addFeatures, hashSpelling, pairKey, SPELLING, spell } from './features';

// A model's purpose is to detect languages, or to score the sentiment of one language.
const DETECTING: u32 = 0;
const ENGLISH: u32 = 1;
const SPANISH: u32 = 2;
const PORTUGUESE: u32 = 3;
const GERMAN: u32 = 4;
const ARABIC: u32 = 5;

// A token's roles are bit flags.
const WORD: u32 = 4;
const HASHTAG: u32 = 8;
const SYMBOL: u32 = 16;
/** The token has no features. Commas and numbers are such tokens. */
const MUTE: u32 = 32;
const ENDS_NEGATION: u32 = 64;
/** The profile's hash leaves the token's accents out. */
const ACCENTED: u32 = 128;
// These two roles hold in one language, and are shifted left by the purpose of its model.
const NEGATOR: u32 = 1 << 8;
const CONJUNCTION: u32 = 1 << 16;

/** A bit for each of the three tokens that a negator negates. */
const FULL_SCOPE: u32 = 0b111;
const PROFILE_BYTES: usize = 8;

const ENGLISH_NEGATORS =
  'no not never nor neither without nothing nobody hardly cannot cant dont doesnt didnt isnt arent wasnt werent wont ' +
  'wouldnt couldnt shouldnt hasnt havent aint ';
const SPANISH_NEGATORS = 'ni nunca jamas tampoco sin nada nadie ningun ninguna ninguno ';
const PORTUGUESE_NEGATORS = 'nao n nem nunca jamais sem nada ninguem nenhum nenhuma ';
const GERMAN_NEGATORS = 'nicht nichts nix nie niemals niemand ohne kein keine keinen keinem keiner ';
const ARABIC_NEGATORS = 'ليس ليست مش مو ';
const ENGLISH_AND_SPANISH_CONJUNCTIONS = 'but and because though pero sino y porque aunque ';
const PORTUGUESE_CONJUNCTIONS = 'mas porem porque pq embora ';
const GERMAN_CONJUNCTIONS = 'aber und sondern weil denn ';
const ARABIC_CONJUNCTIONS = 'لكن ولكن بس بل ';
/** No listed word has more bytes than this. */
const MAX_LISTED: usize = 8;
const MUTE_SIGNS = '.,;:"\'()[]{}|/\\_#@&+=<>~`…“”‘’«»¡¿–—·•';

export const units = createVector();
export const pairs = createVector();
const profiles = createVector();

/** Whether the latest spelling is among `words`, each of which ends in a blank. */
function isListed(length: usize, words: string): bool {
  let matched: usize = 0;
  let isMatching = true;
  for (let index = 0; index < words.length; index++) {
    const code = <u32>words.charCodeAt(index);
    if (code === 0x20) {
      if (isMatching && matched === length) return true;
      matched = 0;
      isMatching = true;
    } else if (isMatching) {
      isMatching = codePointAt(SPELLING + matched) === code;
      matched += characterWidth(SPELLING + matched);
    }
  }
  return false;
}

function rolesInNegation(spelt: usize): u32 {
  let roles: u32 = 0;
  if (byteAt(SPELLING) >= FIRST_NON_ASCII) {
    if (isListed(spelt, ARABIC_NEGATORS)) roles |= NEGATOR << ARABIC;
    if (isListed(spelt, ARABIC_CONJUNCTIONS)) roles |= CONJUNCTION << ARABIC;
    return roles;
  }
  // Spanish posts borrow English freely, but `sin` is an English noun.
  if (isListed(spelt, ENGLISH_NEGATORS)) roles |= (NEGATOR << ENGLISH) | (NEGATOR << SPANISH);
  if (isListed(spelt, SPANISH_NEGATORS)) roles |= NEGATOR << SPANISH;
  if (isListed(spelt, PORTUGUESE_NEGATORS)) roles |= NEGATOR << PORTUGUESE;
  if (isListed(spelt, GERMAN_NEGATORS)) roles |= NEGATOR << GERMAN;
  if (isListed(spelt, ENGLISH_AND_SPANISH_CONJUNCTIONS)) roles |= (CONJUNCTION << ENGLISH) | (CONJUNCTION << SPANISH);
  if (isListed(spelt, PORTUGUESE_CONJUNCTIONS)) roles |= CONJUNCTION << PORTUGUESE;
  if (isListed(spelt, GERMAN_CONJUNCTIONS)) roles |= CONJUNCTION << GERMAN;
  return roles;
}

function rolesOf(token: usize, length: usize, spelt: usize): u32 {
  if (length > 1 && byteAt(token) === HASH) return HASHTAG | ENDS_NEGATION;
  if (!hasFlag(token, LETTER | DIGIT)) {
    const isSign = isOneOf(codePointAt(token), MUTE_SIGNS) && (length === 1 || byteAt(token) > 0x7f);
    return (isSign ? MUTE : SYMBOL) | ENDS_NEGATION;
  }
  if (spelt === 0 || !holdsLetter(token, token + length) || isListed(spelt, 'rt ')) return MUTE;
  return spelt > MAX_LISTED ? WORD : WORD | rolesInNegation(spelt);
}

/** Works out the profiles of the tokens that are new since the last call. */
export function profileTokens(dictionary: Dictionary): void {
  for (let id = <u32>(profiles.length / PROFILE_BYTES) + 1; id <= dictionary.size; id++) {
    const withAccents = spell(dictionary.tokenStart(id), dictionary.tokenLength(id), true);
    const spelt = spell(dictionary.tokenStart(id), dictionary.tokenLength(id), false);
    profiles.push(hashSpelling(spelt));
    const roles = rolesOf(dictionary.tokenStart(id), dictionary.tokenLength(id), spelt);
    profiles.push(withAccents === spelt ? roles : roles | ACCENTED);
  }
}

export function forgetProfiles(): void {
  profiles.length = 0;
}

export function rolesAt(id: u32): u32 {
  return u32At(profiles.data, id * 2 - 1);
}

function keepTokens(ids: usize, count: u32, role: u32): void {
  let out = units.data;
  for (let index: u32 = 0; index < count; index++) {
    const id = u32At(ids, index);
    store<u32>(out, id << 1);
    out += (<usize>((rolesAt(id) & role) !== 0)) << 2;
  }
  units.length = out - units.data;
}

/**
 * Returns a mask of all ones if `bits` is 0, and otherwise 0. This avoids `select`, which V8 compiles to a branch that
 * is hard to predict on text.
 */
function unless(bits: u32): u32 {
  return <u32>((<i32>bits - 1) >> 31);
}

function readInContext(ids: usize, count: u32, purpose: u32): void {
  const negates = NEGATOR << purpose;
  const endsScope = ENDS_NEGATION | negates | (CONJUNCTION << purpose);
  // In German, `schon schön` is two words, so an umlaut changes the hash.
  const changesHash: u32 = purpose === GERMAN ? ACCENTED : 0;
  const known = profiles.data - PROFILE_BYTES;
  let unit = units.data;
  let pair = pairs.data;
  let previous: u32 = 0;
  // Its lowest bit says whether this token is negated, and the others whether the next ones will be.
  let scope: u32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    const id = u32At(ids, index);
    const roles = load<u32>(known + id * PROFILE_BYTES, 4);
    const hash = load<u32>(known + id * PROFILE_BYTES) ^ (roles & changesHash);
    const speaks = unless(roles & MUTE);
    // A token that is repeated at once counts once.
    const stride = speaks & ((<u32>(hash !== previous)) << 2);
    scope &= unless(roles & endsScope);
    store<u32>(unit, (id << 1) | (scope & 1));
    unit += stride;
    store<u32>(pair, pairKey(previous, hash));
    // Negation changes the meaning of a pair. So inside a negation, only the pair that starts with the negator counts.
    pair += stride & ((<u32>(previous !== 0)) << 2) & (unless(scope) | unless(scope ^ FULL_SCOPE));
    previous = hash & speaks;
    scope = (scope >> 1) | (FULL_SCOPE & ~unless(roles & negates));
  }
  units.length = unit - units.data;
  pairs.length = pair - pairs.data;
}

/** Fills `units` and `pairs` for one post of a batch. */
export function readUnits(ids: usize, ends: usize, post: u32, purpose: u32): void {
  const first = post === 0 ? 0 : u32At(ends, post - 1);
  const count = u32At(ends, post) - first;
  const own = ids + (first << 2);
  units.reset(count << 2);
  pairs.reset(count << 2);
  if (purpose !== DETECTING) readInContext(own, count, purpose);
  else {
    // The same hashtags appear in many languages, so detection uses them only in a post without words.
    keepTokens(own, count, WORD);
    if (units.length === 0) keepTokens(own, count, HASHTAG);
  }
}

export function addUnitFeatures(dictionary: Dictionary, unit: u32, purpose: u32, keys: Vector): void {
  const id = unit >> 1;
  // German is typed with its umlauts, and they tell words apart: `schön` is praise, and `schon` is not.
  const keepsAccents = purpose === DETECTING || purpose === GERMAN;
  const length = spell(dictionary.tokenStart(id), dictionary.tokenLength(id), keepsAccents);
  addFeatures(length, (rolesAt(id) & SYMBOL) === 0, <bool>(unit & 1), keys);
}
