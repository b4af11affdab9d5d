// Undoes the markup that a platform's texts carry. Like any text of a file, the result still has `&amp;`, `&lt;` and
// `&gt;` to be decoded once.
import { protectEntities } from '../../batch/normalize.ts';
import type { PostPlatform } from '../../batch/platform.ts';
import type { CellColumns } from './cell-columns.ts';
import { decodeEntities, htmlToText } from './html.ts';

interface Markup {
  /** The description that `inspect` shows. */
  readonly description: string;
  /** A text without any of these characters has no markup. */
  readonly signs: string;
  undo(text: string): string;
}

const ANCHOR = /<a\s[^<>]*?href=["']([^"'<>]*)["'][^<>]*>https?:\/\/[^<]*<\/a>/gi;
const INLINE_TAG = /<\/?(?:a|b|i|s|del|em|strong|strike|span|img|wbr)(?:\s+[\w-]+=[^<>]*|\s*\/)?>/gi;
const MARKDOWN_LINK =
  /(!?)\[((?:[^[\]\n]|\[[^[\]\n]*\]){0,500})\]\( ?((?:[a-z]+[:|]|[/#]|www\.)(?:[^\s()]|\([^\s()]*\)){0,2000})(?: "[^"\n]*")? ?\)/gi;

/** A link needs a space after it, so that it does not run into the next word. */
const spaceAt = (text: string, end: number): string => (/\S/.test(text[end] ?? '') ? ' ' : '');

/** Only known tags are removed, because the same platforms also give plain text, in which `<3` or `<name>` is text. */
function withoutInlineHtml(text: string): string {
  return text
    .replace(ANCHOR, (anchor: string, target: string, at: number) => target + spaceAt(text, at + anchor.length))
    .replace(/<br\s*\/?>/gi, '\n')
    .replace(INLINE_TAG, '');
}

/** A link becomes its label and its address. */
function withoutMarkdownLinks(text: string): string {
  return text.replace(MARKDOWN_LINK, (link: string, image: string, label: string, target: string, at: number) => {
    const isWeb = /^(?:https?:\/\/|www\.)/i.test(target);
    if (!isWeb) return image && target.includes('|') ? '' : image + label;
    return `${image}${/^(?:https?:\/\/|www\.)\S+$|^$/i.test(label) ? '' : `${label} `}${target}${spaceAt(text, at + link.length)}`;
  });
}

/** Reddit's API escapes the Markdown, which has entities of its own. Its editor writes `&#x200B;` for an empty line. */
function fromRedditMarkdown(text: string): string {
  const markdown = text.replaceAll('&amp;', '&');
  const plain = withoutMarkdownLinks(markdown).replace(/\\([!-/:-@[-`{-~])/g, '$1');
  return protectEntities(decodeEntities(plain).replaceAll('\u200b', ''));
}

function fromDiscord(text: string): string {
  return withoutMarkdownLinks(text)
    .replace(/<@!?(\d+)>(?=(\w?))/g, (_, id, next) => `@${id}${next ? ' ' : ''}`)
    .replace(/<a?(:\w+:)\d+>/g, '$1')
    .replace(/<(?:@&|#)\d+>|<t:-?\d+(?::[a-zA-Z])?>/g, '');
}

const INLINE_HTML: Markup = { description: 'HTML tags are removed', signs: '<', undo: withoutInlineHtml };

export const MARKUPS: Partial<Record<PostPlatform, Markup>> = {
  youtube: INLINE_HTML,
  weibo: INLINE_HTML,
  mastodon: {
    description: 'HTML becomes text',
    signs: '<',
    undo: (text) => (/^<p[ >].*<\/p>\s*$/s.test(text) ? htmlToText(text) : text),
  },
  reddit: {
    description: "Markdown's links, escapes and entities are decoded",
    signs: '&[\\',
    undo: fromRedditMarkdown,
  },
  telegram: { description: "Markdown's links are decoded", signs: '[', undo: withoutMarkdownLinks },
  discord: { description: 'mentions, emoji and links are decoded', signs: '<[', undo: fromDiscord },
};

/** Changes the spans in place. A string is made only for a text that may have markup. */
export function undoMarkup(cells: CellColumns, spans: number, platformOf: (row: number) => PostPlatform): number {
  const mayHaveMarkup = (start: number, end: number, row: number): boolean =>
    cells.holdsAny(start, end, MARKUPS[platformOf(row)]?.signs ?? '');
  return cells.rewrite(spans, (text, row) => MARKUPS[platformOf(row)]!.undo(text), mayHaveMarkup);
}
