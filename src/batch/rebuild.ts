// Between batches and the post objects that users' functions see.
import { RecordError } from '../common/errors.ts';
import { quoted } from '../common/wording.ts';
import { writeStrings } from '../kernel/spans.ts';
import { Batch, type BatchSource, type Column, RAW_TEXT } from './batch.ts';
import { protectEntities } from './normalize.ts';
import { assemblePosts, numberAsValue, type Post, textAsValue } from './post.ts';

export function postsOfBatch(batch: Batch, fields: readonly string[], rawText: boolean): Post[] {
  const readers = fields.map((field) => {
    const column = batch.column(field);
    if (column?.type === 'number') return (row: number) => numberAsValue(field, column, row);
    const strings = batch.strings(rawText && field === 'text' ? RAW_TEXT : field);
    return (row: number) => textAsValue(field, strings[row]!);
  });
  return assemblePosts(fields, readers, 0, batch.size);
}

function kindOf(value: unknown): string {
  return value instanceof Date ? 'date' : typeof value;
}

/** The kinds that the standard fields must keep. */
const KINDS: Record<string, string> = { text: 'string', date: 'date' };

function columnOf(
  { kernel, lineOf }: Pick<BatchSource, 'kernel' | 'lineOf'>,
  field: string,
  values: readonly unknown[],
): Column {
  const kind = (Object.hasOwn(KINDS, field) && KINDS[field]) || kindOf(values.find((value) => value != null) ?? '');
  const isKnown = ['string', 'number', 'boolean', 'date'].includes(kind);
  const wrong = values.findIndex((value) => value != null && (!isKnown || kindOf(value) !== kind));
  if (wrong >= 0) {
    const expected = isKnown ? `a ${kind}` : 'a string, a number, a boolean or a Date';
    const message = `your function must give ${quoted(field)} ${expected} or null, not ${quoted(values[wrong])}.`;
    throw new RecordError('USER_CODE_FAILED', message, lineOf(wrong));
  }
  if (kind === 'string')
    return {
      type: 'text',
      spans: writeStrings(
        kernel,
        values.map((value) => (value as string | null) ?? ''),
      ),
    };
  const numbers = Float64Array.from(values, (value) => (value == null ? Number.NaN : Number(value)));
  return { type: 'number', values: numbers, shownAs: kind === 'number' ? undefined : (kind as 'boolean' | 'date') };
}

/** Posts that a user's function made. Unless `rawText`, their text is plain, and no entity in it is decoded. */
export function batchOfPosts(
  { source }: Batch,
  posts: readonly Partial<Post>[],
  lineOf: BatchSource['lineOf'],
  rawText: boolean,
): Batch {
  const column = (field: string): Column => {
    const values = posts.map((post) => (Object.hasOwn(post, field) ? post[field] : null));
    const raw =
      field === 'text' && !rawText
        ? values.map((text) => (typeof text === 'string' ? protectEntities(text) : text))
        : values;
    return columnOf({ kernel: source.kernel, lineOf }, field, raw);
  };
  const has = (field: string): boolean =>
    field === 'text' || posts.some((post) => Object.hasOwn(post, field) && post[field] != null);
  return Batch.of({
    ...source,
    size: posts.length,
    lineOf,
    writtenDate: undefined,
    column: (field) => (has(field) ? column(field) : undefined),
  });
}
