/** What XML 1.0 has no way to hold, and a backslash that would pass for the start of such a spelling. */
const UNWRITABLE = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]|\\(?=u[\da-f]{4})/gu;

/** Spells the characters that XML forbids as `\u0001`. Texts that differ still differ. */
export function xmlSpelling(text: string): string {
  return text.replace(UNWRITABLE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** For content and for attributes, where a parser would turn a bare tab or line break into a space. */
export function xmlText(text: string): string {
  return xmlSpelling(text).replace(/[&<>"\t\n\r]/g, (char) => `&#${char.charCodeAt(0)};`);
}
