// Who wrote a post, whom it retweets and whom it answers.

import type { Batch } from '../batch/batch.ts';
import { type Kernel, SPAN_BYTES } from '../wasm/kernel.ts';
import { readString, replaceString, totalLength, writeStrings } from '../wasm/spans.ts';
import { rulesOf } from './platform-rules.ts';
import { tokenRewriter } from './token-rewriter.ts';
import type { Dictionary } from './tokens.ts';

export type Role = 'author' | 'retweetOf' | 'replyTo';

export interface HandleSpec {
  readonly kind: 'handle';
  readonly role: Role;
  /** With `@`, an account is the same token as its mentions. */
  readonly prefix: '' | '@';
}

/** One spelling for each account. Some tools write Reddit's authors as `u/name`. */
export function foldHandle(name: string): string {
  return name
    .trim()
    .replace(/^(?:[@＠]|\/?u\/(?=[\w-]+$))/, '')
    .normalize('NFC')
    .toLowerCase();
}

/** For each text, the handle that it starts with, or that follows its leading `RT`. */
function leadingHandles(batch: Batch, ofRetweets: boolean): string[] {
  const { kernel, size } = batch;
  const names = kernel.scratch(size * SPAN_BYTES);
  kernel.exports.listLeadingHandles(batch.spans('text'), kernel.scratchCopy(rulesOf(batch)), size, ofRetweets, names);
  const bounds = kernel.u32s(names, size * 2);
  return Array.from({ length: size }, (_, row) =>
    bounds[row * 2] === bounds[row * 2 + 1] ? '' : readString(kernel, names, row),
  );
}

/**
 * Gives each post's handle as it is written, or an empty string. If the post's field is empty, the handle is taken from
 * the start of the text.
 */
export function handlesOf(batch: Batch, role: Role): string[] {
  if (role === 'author') return batch.strings(role);
  const inText = leadingHandles(batch, role === 'retweetOf');
  return batch.column(role) ? batch.strings(role).map((name, row) => name || inText[row]!) : inText;
}

/** For the bytes of a plain name, which needs no string to be folded: the byte in lower case. For other bytes, 0. */
const PLAIN_BYTES = Uint8Array.from({ length: 256 }, (_, byte) => {
  const character = String.fromCharCode(byte);
  return /[\w.-]/.test(character) ? character.toLowerCase().charCodeAt(0) : 0;
});

/** Replaces each span of a name by that of the folded name after the prefix. It is empty if the name is. */
function foldSpans(kernel: Kernel, spans: number, count: number, prefix: HandleSpec['prefix']): void {
  let out = kernel.scratch(totalLength(kernel, spans, count) + count);
  const [bytes, bounds] = [kernel.bytes, kernel.u32s(spans, count * 2)];
  const others: number[] = [];
  for (let index = 0; index < count; index++) {
    const [start, end] = [out, bounds[index * 2 + 1]!];
    let at = bounds[index * 2]!;
    if (at === end) continue;
    if (prefix !== '') bytes[out++] = prefix.charCodeAt(0);
    while (at < end && PLAIN_BYTES[bytes[at]!] !== 0) bytes[out++] = PLAIN_BYTES[bytes[at++]!]!;
    if (at < end) others.push(index);
    else [bounds[index * 2], bounds[index * 2 + 1]] = [start, out];
  }
  for (const index of others) {
    const handle = foldHandle(readString(kernel, spans, index));
    replaceString(kernel, spans, index, handle === '' ? '' : prefix + handle);
  }
}

/** Returns a function that replaces the ids of names as written by those of the folded names, or by 0 for no name. */
export function handleFolder(dictionary: Dictionary, prefix: HandleSpec['prefix']): (ids: Uint32Array) => Uint32Array {
  return tokenRewriter(dictionary, (spans, count) => foldSpans(dictionary.kernel, spans, count, prefix));
}

/** The spans of the folded authors if all of their names are plain, which takes no dictionary. Otherwise undefined. */
export function plainAuthors(batch: Batch): number | undefined {
  if (batch.column('author')?.type !== 'text') return undefined;
  const { kernel, size } = batch;
  const [names, folded] = [batch.spans('author'), kernel.scratch(size * SPAN_BYTES)];
  const out = kernel.scratch(totalLength(kernel, names, size));
  return kernel.exports.lowerPlainNames(names, size, out, folded) ? folded : undefined;
}

export function handleLabeller(dictionary: Dictionary, { role, prefix }: HandleSpec): (batch: Batch) => number {
  const { kernel } = dictionary;
  const fold = handleFolder(dictionary, prefix);
  return (batch) => {
    const isColumn = role === 'author' && batch.column(role)?.type === 'text';
    const names = isColumn ? batch.spans(role) : writeStrings(kernel, handlesOf(batch, role));
    return kernel.scratchCopy(fold(kernel.u32s(dictionary.internSpans(names, batch.size), batch.size).slice()));
  };
}
