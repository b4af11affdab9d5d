// Turns links into tokens. This file does not search posts: `kernels/text/link-spans.ts` finds the spans, and this
// splits links that are glued together, trims punctuation and lower-cases the host.
// `kernels/text/plain-links.ts` does the same for the usual links, and leaves only the others to this file.
import { RAW_TEXT } from '../batch/batch.ts';
import { normalizeTexts } from '../batch/normalize.ts';
import { type Kernel, SPAN_BYTES } from '../wasm/kernel.ts';
import { readString, writeStrings } from '../wasm/spans.ts';
import type { Dictionary, SyncExtractor } from './tokens.ts';

/** Twitter's short links have a known form, so any text that is glued to their end can be left out. */
const SHORT_LINK = String.raw`(?:https?://t\.co|pic\.twitter\.com)/[a-z\d]+?(?=https?://|pic\.twitter\.com/|[^a-z\d]|$)`;
const LINK_CHAR = String.raw`(?!pic\.twitter\.com/|[,;|]https?://)[^<>"“”‘«»…\p{Extended_Pictographic}\p{RI}]`;
const LINK = new RegExp(`(${SHORT_LINK}|(?:^|https?://)(?:${LINK_CHAR})+)(…)?`, 'giu');
const PARTS = /^(https?:\/\/)?(?:[^/?#@]*@)?([^/?#:]+)/i;
const CLOSERS: Record<string, string> = { ')': '(', ']': '[', '}': '{' };

/** Drops the sentence's punctuation, but not a bracket that the link itself opened. */
function withoutTrailingPunctuation(link: string): string {
  const opened = Object.values(CLOSERS).filter((opener) => link.includes(opener));
  let end = link.length;
  for (; end > 0; end--) {
    const last = link[end - 1]!;
    const isOwnBracket =
      opened.includes(CLOSERS[last]!) && (link[end - 2] !== last || link.includes(CLOSERS[last]!.repeat(2)));
    if (isOwnBracket || !".,;:!?'’)]}。、".includes(last)) break;
  }
  return link.slice(0, end);
}

/** The links in a stretch of text that starts with one. A link that was cut short with `…` is not counted. */
export function linksIn(stretch: string): string[] {
  // CrowdTangle writes a shortened link as `short:=:expanded`.
  const expanded = stretch.replace(/^\S+?:=:(?=https?:\/\/)/, '');
  return [...expanded.matchAll(LINK)].flatMap(([, link, cut]) => (cut ? [] : withoutTrailingPunctuation(link!)));
}

function hostOf(link: string): string {
  const host = PARTS.exec(link)?.[2] ?? '';
  return /[^.]\.[^.]/.test(host) ? host.toLowerCase() : '';
}

/** Lower-cases only the scheme and the host, because the rest of a link is case-sensitive. */
export function normalUrl(link: string): string {
  return hostOf(link) === '' ? '' : link.replace(PARTS, (start) => start.toLowerCase());
}

export function domainOf(link: string): string {
  return hostOf(link).replace(/^www\.(?=.+\.)/, '');
}

/** The tokens that take the place of the span at `index`. */
interface Replacement {
  readonly index: number;
  readonly tokens: readonly string[];
}

/** Returns the spans with the replacements in their places, and moves the posts' `ends` to suit. */
function replaced(
  kernel: Kernel,
  spans: number,
  ends: number,
  posts: number,
  replacements: readonly Replacement[],
): number {
  const strings = replacements.flatMap(({ tokens }) => tokens);
  const count = kernel.u32s(ends, posts)[posts - 1]!;
  const result = kernel.scratch((count + strings.length) * SPAN_BYTES);
  let written = writeStrings(kernel, strings);
  let out = result;
  const append = (from: number, length: number): number => {
    kernel.bytes.copyWithin(out, from, from + length * SPAN_BYTES);
    out += length * SPAN_BYTES;
    return from + length * SPAN_BYTES;
  };
  let copied = 0;
  for (const { index, tokens } of replacements) {
    append(spans + copied * SPAN_BYTES, index - copied);
    written = append(written, tokens.length);
    copied = index + 1;
  }
  append(spans + copied * SPAN_BYTES, count - copied);

  const postEnds = kernel.u32s(ends, posts);
  for (let row = 0, passed = 0, shift = 0; row < posts; row++) {
    while (passed < replacements.length && replacements[passed]!.index < postEnds[row]!) {
      shift += replacements[passed++]!.tokens.length - 1;
    }
    postEnds[row]! += shift;
  }
  return result;
}

/** Takes a post's expanded links where its file has them, and otherwise those in its text. */
export function linkExtractor(dictionary: Dictionary, kind: 'urls' | 'domains'): SyncExtractor {
  const { kernel } = dictionary;
  const tokenOf = kind === 'urls' ? normalUrl : domainOf;
  return (batch) => {
    const { size } = batch;
    const narrowed = kernel.scratch(size * SPAN_BYTES);
    kernel.exports.narrowToLinks(batch.spans(RAW_TEXT), size, narrowed);
    const [texts, lists, ends] = [
      normalizeTexts(kernel, narrowed, size),
      batch.spans('links'),
      kernel.scratch(size * 4),
    ];
    let spans = kernel.exports.listLinkTokens(texts, lists, size, kind === 'domains', ends) >>> 0;
    const count = (): number => kernel.u32s(ends, size).at(-1) ?? 0;
    const replacements: Replacement[] = [];
    for (let at = kernel.exports.unusualLinks() >>> 2, last = count(); kernel.words[at]! < last; at += 2) {
      const index = kernel.words[at]!;
      const written = readString(kernel, spans, index);
      const links = kernel.words[at + 1] ? [written] : linksIn(written);
      replacements.push({ index, tokens: links.map(tokenOf).filter(Boolean) });
    }
    if (replacements.length > 0) spans = replaced(kernel, spans, ends, size, replacements);
    return { ids: dictionary.internSpans(spans, count()), ends };
  };
}
