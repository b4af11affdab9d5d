import type { StoredBatch, StoredColumn } from './stored-batch.ts';

/** One post. It has the fields that its files have; an empty value is null. */
export interface Post {
  /** With HTML entities decoded, in NFC. */
  text: string;
  date?: Date | null;
  id?: string | null;
  author?: string | null;
  lang?: string | null;
  /** The post's position, from 0, after `createIndex`. */
  index?: number;
  /** Any other column of the file, under its own name. */
  [column: string]: unknown;
}

function valueAt(field: string, column: StoredColumn | undefined, row: number): unknown {
  if (column?.type === 'number') {
    const value = column.values[row]!;
    if (Number.isNaN(value)) return null;
    return field === 'date' ? new Date(value) : value;
  }
  const text = column?.bytes.toString('utf8', column.ends[row - 1] ?? 0, column.ends[row]) ?? '';
  return text === '' && field !== 'text' ? null : text;
}

export function postsOf(batch: StoredBatch, fields: readonly string[], start = 0, end = batch.size): Post[] {
  const columns = fields.map((field) => batch.column(field));
  // Copying a template defines each property, so even a column named __proto__ is plain data.
  const template = Object.fromEntries(fields.map((field) => [field, null]));
  const posts: Post[] = [];
  for (let row = start; row < end; row++) {
    const post: Record<string, unknown> = { ...template };
    fields.forEach((field, index) => {
      post[field] = valueAt(field, columns[index], row);
    });
    posts.push(post as Post);
  }
  return posts;
}
