// Undoes what the program that saved a text did to it.
import { htmlToText } from './html.ts';

interface RepairKind {
  /** The description that `inspect` shows. */
  readonly description: string;
  /**
   * Whether a file's first texts need the repair. A repair without this test is applied only if a layout asks for it.
   */
  isShownBy?(texts: readonly string[]): boolean;
  /** A character without which a text needs no repair, and so no string. */
  readonly sign?: string;
  apply(text: string): string;
}

const R_ESCAPE = /<U\+([\dA-F]{4}|00(?:0[\dA-F]|10)[\dA-F]{4})>/g;
const BYTES_LITERAL = /^b(['"])(.*)\1$/s;
const CONTROLS: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

const share = (texts: readonly string[], pattern: RegExp): number =>
  texts.filter((text) => pattern.test(text)).length / texts.length;

function fromBytesLiteral(text: string): string {
  const inner = BYTES_LITERAL.exec(text)?.[2];
  if (inner === undefined || /[^\0-\x7f]/.test(inner)) return text;
  const bytes = inner.replace(/\\(?:x([\da-f]{2})|(.))/g, (_, hex, char) =>
    hex ? String.fromCharCode(Number.parseInt(hex, 16)) : (CONTROLS[char] ?? char),
  );
  return Buffer.from(bytes, 'latin1').toString();
}

const KINDS = {
  pythonBytes: {
    description: "Python's b'…' is decoded",
    isShownBy: (texts) => share(texts, BYTES_LITERAL) > 0.5,
    apply: fromBytesLiteral,
  },
  rEscapes: {
    description: "R's <U+…> is decoded",
    isShownBy: (texts) => texts.some((text) => text.search(R_ESCAPE) >= 0),
    sign: '<',
    apply: (text) => text.replace(R_ESCAPE, (_, hex) => String.fromCodePoint(Number.parseInt(hex, 16))),
  },
  escapedBreaks: {
    description: '\\n is a line break',
    isShownBy: (texts) =>
      share(texts, /\\n(?![a-z])/) > 0.02 && share(texts, /\n/) === 0 && share(texts, BYTES_LITERAL) <= 0.5,
    sign: '\\',
    apply: (text) => text.replace(/(?:\\r)?\\n/g, '\n'),
  },
  html: {
    description: 'HTML becomes text',
    isShownBy: (texts) => share(texts, /^<p[ >].*<\/p>\s*$/s) > 0.5,
    apply: (text) => htmlToText(text),
  },
  gluedLinks: {
    description: 'links are separated from the previous word',
    apply: (text) => text.replace(/(?<=[^\s/=])(?=https?:\/\/|pic\.twitter\.com\/)/g, ' '),
  },
  retweetColon: {
    description: 'a colon is put after the name in "RT @name"',
    apply: (text) => text.replace(/^(RT @\w+) /, '$1: '),
  },
  removedText: {
    description: '[removed] and [deleted] count as empty',
    sign: '[',
    apply: (text) => (text === '[removed]' || text === '[deleted]' ? '' : text),
  },
} satisfies Record<string, RepairKind>;

export type Repair = keyof typeof KINDS;
export const REPAIRS: Record<Repair, RepairKind> = KINDS;
