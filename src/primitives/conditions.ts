import type { Batch } from '../batch/batch.ts';
import { foldHandle, handlesOf } from '../text/handles.ts';
import { languagesOf } from '../text/scoring/languages.ts';
import { termFinder } from '../text/terms.ts';

/** A test of one post, as plain data. */
export type Condition =
  | { readonly kind: 'terms'; readonly terms: readonly string[] }
  | { readonly kind: 'authors'; readonly handles: readonly string[] }
  | { readonly kind: 'languages'; readonly codes: readonly string[] }
  | { readonly kind: 'pattern'; readonly source: string; readonly flags: string }
  | { readonly kind: 'retweet'; readonly wanted: boolean };

type Selector = (batch: Batch) => Batch;

function keeping<Value>(valuesOf: (batch: Batch) => readonly Value[], passes: (value: Value) => boolean): Selector {
  return (batch) => {
    const values = valuesOf(batch);
    return batch.filter((row) => passes(values[row]!));
  };
}

export function keepWhere(condition: Condition): Selector {
  switch (condition.kind) {
    case 'terms':
      return keeping(termFinder(condition.terms), (terms) => terms.length > 0);
    case 'authors': {
      const handles = new Set(condition.handles);
      return keeping(
        (batch) => batch.strings('author'),
        (name) => handles.has(foldHandle(name)),
      );
    }
    case 'languages': {
      const codes = new Set(condition.codes);
      return keeping(
        (batch) => languagesOf(batch, undefined),
        (code) => codes.has(code),
      );
    }
    case 'pattern': {
      const pattern = new RegExp(condition.source, condition.flags);
      return keeping(
        (batch) => batch.strings('text'),
        (text) => pattern.test(text),
      );
    }
    case 'retweet':
      return keeping(
        (batch) => handlesOf(batch, 'retweetOf'),
        (name) => (name !== '') === condition.wanted,
      );
  }
}
