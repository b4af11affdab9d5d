import type { Batch } from '../batch/batch.ts';
import { type Kernel, SPAN_BYTES } from '../wasm/kernel.ts';
import { readStrings, writeStrings } from '../wasm/spans.ts';

/**
 * A batch's tokens, in the kernel's memory: one array with the token ids of all posts, and one with the index at which
 * each post's ids end.
 */
export interface Tokens {
  readonly ids: number;
  readonly ends: number;
}

export type Extractor = (batch: Batch) => Tokens | Promise<Tokens>;
export type SyncExtractor = (batch: Batch) => Tokens;

/** Gives each distinct token an id, from 1 up. */
export class Dictionary {
  readonly kernel: Kernel;
  readonly pointer: number;

  constructor(kernel: Kernel, expectedSize = 0) {
    this.kernel = kernel;
    this.pointer = kernel.exports.createDictionaryFor(expectedSize);
  }

  get size(): number {
    return this.kernel.exports.dictionarySize(this.pointer);
  }

  /** Returns a scratch array of ids. */
  internSpans(spans: number, count: number): number {
    const ids = this.kernel.scratch(count * 4);
    this.kernel.exports.internSpans(this.pointer, spans, count, ids);
    return ids;
  }

  internStrings(strings: readonly string[]): number {
    return this.internSpans(writeStrings(this.kernel, strings), strings.length);
  }

  idOf(token: string): number {
    return this.kernel.u32s(this.internStrings([token]), 1)[0]!;
  }

  /** The tokens of an array of ids. */
  spell(ids: number, count: number): string[] {
    const spans = this.kernel.scratch(count * SPAN_BYTES);
    this.kernel.exports.spellTokens(this.pointer, ids, count, spans);
    return readStrings(this.kernel, spans, count);
  }

  /** Interns each post's tokens, for extractors that work on strings. Empty tokens are dropped. */
  tokensOf(posts: readonly (readonly string[])[]): Tokens {
    const tokens: string[] = [];
    const ends = Uint32Array.from(posts, (post) => {
      for (const token of post) if (token !== '') tokens.push(token);
      return tokens.length;
    });
    return { ids: this.internStrings(tokens), ends: this.kernel.scratchCopy(ends) };
  }

  destroy(): void {
    this.kernel.exports.destroyDictionary(this.pointer);
  }
}
