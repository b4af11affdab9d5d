import type { Batch } from '../../batch/batch.ts';
import type { ProblemKind } from '../../batch/problems.ts';
import { foldHandle, handlesOf } from '../../text/handles.ts';
import { withOwnTexts } from '../../text/needles.ts';
import { UNDETERMINED } from '../../text/scoring/language-codes.ts';
import { DETECTED_LANGUAGES, languagesOf, NO_WORDS } from '../../text/scoring/languages.ts';
import { findingTerms, type Search } from '../../text/term-finder.ts';
import { keepOrdered, keepValues, noteDots, type OrderCondition, type ValuesCondition } from './column-conditions.ts';
import type { Operator } from './operator.ts';

/** A test whose opposite can be asked for. */
export type NegatableCondition = { readonly isNegated?: boolean } & (
  | ({ readonly kind: 'terms' } & Search)
  | ValuesCondition
  | { readonly kind: 'languages'; readonly codes: readonly string[] }
  | { readonly kind: 'pattern'; readonly source: string; readonly flags: string }
);

/** A test of one post, as plain data. */
export type Condition =
  | NegatableCondition
  | OrderCondition
  | { readonly kind: 'dots'; readonly column: string }
  | { readonly kind: 'has-author' }
  | { readonly kind: 'retweet'; readonly wanted: boolean };

type Selector = (batch: Batch) => Batch;

function keeping<Value>(valuesOf: (batch: Batch) => readonly Value[], passes: (value: Value) => boolean): Selector {
  return (batch) => {
    const values = valuesOf(batch);
    return batch.filter((row) => passes(values[row]!));
  };
}

function keepFound(batch: Batch, found: readonly string[][], isNegated: boolean): Batch {
  const rows: number[] = [];
  for (let row = 0; row < found.length; row++) if ((found[row]!.length === 0) === isNegated) rows.push(row);
  return rows.length === batch.size ? batch : withOwnTexts(batch, rows);
}

const UNDETECTED_LANGUAGE: ProblemKind = {
  code: 'UNDETECTED_LANGUAGE',
  outcome: 'had no language in the file, could not be detected, and so went unselected',
};

const UNDETECTED_AND_KEPT: ProblemKind = {
  code: 'UNDETECTED_LANGUAGE',
  outcome: 'had no language in the file, could not be detected, and so stayed',
};

function keepLanguages(codes: readonly string[], isNegated: boolean): Selector {
  const problem = isNegated ? UNDETECTED_AND_KEPT : UNDETECTED_LANGUAGE;
  const detectable = [...DETECTED_LANGUAGES, UNDETERMINED, NO_WORDS];
  const undetectable = codes.includes(UNDETERMINED)
    ? ''
    : codes.filter((code) => !detectable.includes(code)).join(', ');
  return (batch) => {
    const languages = languagesOf(batch, undefined);
    return batch.filter((row) => {
      if (undetectable !== '' && languages[row] === UNDETERMINED) {
        batch.note(problem, row, () => `detection does not know ${undetectable}`);
      }
      return codes.includes(languages[row]!) !== isNegated;
    });
  };
}

const MISSING_AUTHOR: ProblemKind = { code: 'MISSING_AUTHORS', outcome: 'had no author, and went unmatched' };

const IS_PLAIN_START = Array.from({ length: 256 }, (_, byte) => /\w/.test(String.fromCharCode(byte)));

function keepWithAuthor(batch: Batch): Batch {
  const isText = batch.column('author')?.type === 'text';
  const authors = batch.spans('author');
  const { kernel } = batch;
  return batch.filter((row) => {
    const at = (authors >>> 2) + row * 2;
    // A name that starts with a letter or digit of ASCII needs no string.
    const isPlain =
      isText && kernel.words[at]! < kernel.words[at + 1]! && IS_PLAIN_START[kernel.bytes[kernel.words[at]!]!];
    if (isPlain || foldHandle(batch.select([row]).strings('author')[0]!) !== '') return true;
    batch.note(MISSING_AUTHOR, row, () => 'the author is empty');
    return false;
  });
}

/** Some files name only the post that is retweeted, and not its author. */
function areRetweets(batch: Batch): boolean[] {
  const ids = batch.column('retweetOfId') && batch.strings('retweetOfId');
  return handlesOf(batch, 'retweetOf').map((name, row) => name !== '' || (ids !== undefined && ids[row] !== ''));
}

export function keepWhere(condition: Condition): Operator {
  const isNegated = 'isNegated' in condition && condition.isNegated === true;
  switch (condition.kind) {
    case 'terms':
      return findingTerms(condition, (found, batch) => keepFound(batch, found, isNegated));
    case 'values':
      return keepValues(condition, isNegated);
    case 'order':
      return keepOrdered(condition);
    case 'dots':
      return noteDots(condition.column);
    case 'has-author':
      return keepWithAuthor;
    case 'languages':
      return keepLanguages(condition.codes, isNegated);
    case 'pattern': {
      const pattern = new RegExp(condition.source, condition.flags);
      return keeping(
        (batch) => batch.strings('text'),
        (text) => pattern.test(text) !== isNegated,
      );
    }
    case 'retweet':
      return keeping(areRetweets, (isRetweet) => isRetweet === condition.wanted);
  }
}
