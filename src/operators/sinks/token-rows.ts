import { type Batch, pickSpans } from '../../batch/batch.ts';
import type { ExtractorSpec } from '../../text/extractors.ts';
import { plainAuthors } from '../../text/handles.ts';
import { createLabeller, type LabelSpec, labelsOf } from '../../text/labels.ts';
import { Dictionary, type Tokens } from '../../text/tokens.ts';
import { type WordSetSpec, wordSetSpeller } from '../../text/word-sets.ts';
import { SPAN_BYTES } from '../../wasm/kernel.ts';
import { spanBytes, writeStrings } from '../../wasm/spans.ts';
import { type ColumnType, storeTypes } from '../rows/layout.ts';
import { createRowOutput, type RowOutputSpec } from '../rows/row-output.ts';
import type { Accumulator, AccumulatorContext, TokenSource } from './accumulator.ts';

/** Writes a row for each distinct token of a post: the token, and then some of the post's fields. */
export interface TokenRowsSpec {
  readonly kind: 'token-rows';
  readonly extractor: ExtractorSpec | WordSetSpec;
  /** Where each column after the first comes from. A number column reads the field of a `field` label, and null leaves a column empty. */
  readonly sources: readonly (LabelSpec | null)[];
  /** Whether posts without a date are left out, with a warning. */
  readonly needsDate: boolean;
  readonly output: RowOutputSpec;
}

/**
 * For a batch, returns a function that gives the address of a column's cells: a span or a number for each post. It has
 * two steps because interning moves the tokens, so their places are looked up only once every column has interned its own.
 */
type ColumnSource = (batch: Batch) => () => number;

/** Id 0 stands for no token, and gives an empty text. */
function tokenCells(dictionary: Dictionary, ids: Uint32Array): () => number {
  const { kernel } = dictionary;
  const empty = dictionary.idOf('');
  for (let index = 0; index < ids.length; index++) ids[index] ||= empty;
  return () => {
    const spans = kernel.scratch(ids.length * SPAN_BYTES);
    kernel.exports.spellTokens(dictionary.pointer, kernel.scratchCopy(ids), ids.length, spans);
    return spans;
  };
}

function fieldCells(batch: Batch, field: string | undefined, type: ColumnType): number {
  const { kernel, size } = batch;
  if (field === undefined) return kernel.scratchCopy(new Float64Array(size).fill(type === 'text' ? 0 : Number.NaN));
  if (type !== 'text') return kernel.scratchCopy(batch.numbers(field));
  return batch.column(field)?.type === 'number' ? writeStrings(kernel, batch.strings(field)) : batch.spans(field);
}

function columnSource(dictionary: Dictionary, source: LabelSpec | null, type: ColumnType): ColumnSource {
  if (source === null || (source.kind === 'field' && (type !== 'text' || !source.isAccount))) {
    return (batch) => () => fieldCells(batch, source?.field, type);
  }
  const labeller = createLabeller(dictionary, source);
  const isAuthor = source.kind === 'handle' && source.role === 'author' && source.prefix === '' && !source.within;
  return (batch) => {
    const plain = isAuthor ? plainAuthors(batch) : undefined;
    return plain === undefined ? tokenCells(dictionary, labelsOf(labeller, batch)) : () => plain;
  };
}

/** Lists each post's tokens once, beside the post's row. Posts whose date is NaN are left out. */
function distinctTokenLister(
  dictionary: Dictionary,
): (tokens: Tokens, size: number, dates?: Float64Array) => { ids: Uint32Array; posts: Uint32Array } {
  const { kernel } = dictionary;
  let isSeen = new Uint8Array(0);
  return (tokens, size, dates) => {
    if (isSeen.length <= dictionary.size) isSeen = new Uint8Array(dictionary.size * 2 + 1);
    const ends = kernel.u32s(tokens.ends, size);
    const ids = kernel.u32s(tokens.ids, ends.at(-1) ?? 0).slice();
    const posts = new Uint32Array(ids.length);
    let count = 0;
    for (let post = 0, at = 0; post < size; at = ends[post++]!) {
      if (dates && Number.isNaN(dates[post])) continue;
      const first = count;
      for (; at < ends[post]!; at++) {
        if (isSeen[ids[at]!]) continue;
        isSeen[ids[at]!] = 1;
        posts[count] = post;
        ids[count++] = ids[at]!;
      }
      for (let kept = first; kept < count; kept++) isSeen[ids[kept]!] = 0;
    }
    return { ids: ids.subarray(0, count), posts: posts.subarray(0, count) };
  };
}

/** Returns a function that lists a batch's rows: the cells of their first column, and the post of each. */
type RowLister = (batch: Batch, dates?: Float64Array) => Promise<{ cells: () => number; posts: Uint32Array }>;

function rowPerToken({ dictionary, extract }: TokenSource): RowLister {
  const listTokens = distinctTokenLister(dictionary);
  return async (batch, dates) => {
    const { ids, posts } = listTokens(await extract(batch), batch.size, dates);
    return { cells: tokenCells(dictionary, ids), posts };
  };
}

/** For one text of each post, such as a field. It needs no dictionary, which would grow with every distinct text. */
function rowPerPost(textsOf: (batch: Batch) => number, keepsEmpty: boolean): RowLister {
  return async (batch, dates) => {
    const { kernel, size } = batch;
    const texts = textsOf(batch);
    const bounds = kernel.u32s(texts, size * 2);
    const posts: number[] = [];
    for (let post = 0; post < size; post++) {
      if ((keepsEmpty || bounds[post * 2] !== bounds[post * 2 + 1]) && !(dates && Number.isNaN(dates[post])))
        posts.push(post);
    }
    return {
      cells: () => (posts.length === size ? texts : pickSpans(kernel, texts, posts)),
      posts: new Uint32Array(posts),
    };
  };
}

function rowLister(extractor: TokenRowsSpec['extractor'], words: Dictionary, context: AccumulatorContext): RowLister {
  if (extractor.kind === 'word-set') return rowPerPost(wordSetSpeller(words, extractor), false);
  if (extractor.kind === 'field' && !extractor.isAccount && !extractor.within) {
    return rowPerPost((batch) => fieldCells(batch, extractor.field, 'text'), true);
  }
  return rowPerToken(context.tokenSource(extractor));
}

export function tokenRows(
  { extractor, sources, needsDate, output }: TokenRowsSpec,
  context: AccumulatorContext,
): Accumulator {
  const { kernel } = context;
  const [words, labels] = [new Dictionary(kernel), new Dictionary(kernel)];
  const { encoder, finish } = createRowOutput(output, context);
  const types = Object.values(output.layout.columns);
  const storedTypes = storeTypes(kernel, output.layout);
  const columns = sources.map((source, index) => columnSource(labels, source, types[index + 1]!));
  const keepsUndated = !needsDate && sources.some((source) => source?.kind === 'field' && source.field === 'date');
  const listRows = rowLister(extractor, words, context);
  return {
    holdsTokens: true,
    async add(batch) {
      const dates = needsDate ? batch.requireDates() : undefined;
      if (keepsUndated) batch.noteLostDates();
      const { cells: firstCells, posts } = await listRows(batch, dates);
      const cellsOf = [firstCells, ...columns.map((column) => column(batch))];
      const cells = kernel.scratchCopy(Uint32Array.from(cellsOf, (addressOf) => addressOf()));
      const [postOfRow, out] = [kernel.scratchCopy(posts), kernel.scratch(SPAN_BYTES)];
      for (let row = 0; row < posts.length; ) {
        row = kernel.exports.encodeRows(cells, storedTypes, types.length, postOfRow, row, posts.length);
        kernel.exports.takeRows(out);
        encoder.addRows(spanBytes(kernel, out, 0));
      }
    },
    finish() {
      finish();
      for (const dictionary of [words, labels]) dictionary.destroy();
    },
  };
}
