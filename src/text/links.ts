import { readString } from '../kernel/spans.ts';
import type { Dictionary, SyncExtractor } from './tokens.ts';

/** Twitter's short links, whose ends are known, so that text glued to them is left out. */
const SHORT_LINK = String.raw`(?:https?://t\.co|pic\.twitter\.com)/[a-z\d]+?(?=https?://|pic\.twitter\.com/|[^a-z\d]|$)`;
const LINK_CHAR = String.raw`(?!pic\.twitter\.com/)[^<>"“”‘«»…\p{Extended_Pictographic}\p{RI}]`;
const LINK = new RegExp(`(${SHORT_LINK}|(?:^|https?://)(?:${LINK_CHAR})+)(…)?`, 'giu');
const PLAIN_SHORT_LINK = /^https:\/\/t\.co\/[a-zA-Z\d]{10}$/;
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
function linksIn(stretch: string): string[] {
  if (PLAIN_SHORT_LINK.test(stretch)) return [stretch];
  return [...stretch.matchAll(LINK)].flatMap(([, link, cut]) => (cut ? [] : withoutTrailingPunctuation(link!)));
}

function hostOf(link: string): string {
  const host = PARTS.exec(link)?.[2] ?? '';
  return /[^.]\.[^.]/.test(host) ? host.toLowerCase() : '';
}

/** Only the scheme and the host are without case. */
export function normalUrl(link: string): string {
  return hostOf(link) === '' ? '' : link.replace(PARTS, (start) => start.toLowerCase());
}

export function domainOf(link: string): string {
  return hostOf(link).replace(/^www\.(?=.+\.)/, '');
}

/** Takes a post's expanded links where its file has them, and otherwise those in its text. */
export function linkExtractor(dictionary: Dictionary, tokenOf: (link: string) => string): SyncExtractor {
  const { kernel } = dictionary;
  return (batch) => {
    const expanded = batch.column('links') && batch.strings('links');
    const endsPointer = kernel.scratch(batch.size * 4);
    const stretches = kernel.exports.listLinks(batch.spans('text'), batch.size, endsPointer);
    const ends = kernel.u32s(endsPointer, batch.size);
    const tokens = Array.from(ends, (end, row) => {
      if (expanded?.[row]) return expanded[row].split(' ').map(tokenOf);
      const found: string[] = [];
      for (let index = row === 0 ? 0 : ends[row - 1]!; index < end; index++) {
        for (const link of linksIn(readString(kernel, stretches, index))) found.push(tokenOf(link));
      }
      return found;
    });
    return dictionary.tokensOf(tokens);
  };
}
