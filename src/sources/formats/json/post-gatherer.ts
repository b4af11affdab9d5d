import type { Batch } from '../../../batch/batch.ts';
import { NOT_A_POST, SKIPPED_RECORD } from '../../../batch/problems.ts';
import { quoted } from '../../../common/wording.ts';
import type { Layout } from '../../layouts/layout.ts';
import { layoutNamed } from '../../layouts/layouts.ts';
import { batchesOf } from '../../mapping/batches.ts';
import { columnsOf, type Mapping } from '../../mapping/mapping.ts';
import type { Reading } from '../piece-reading.ts';
import { BATCH_POSTS } from '../scan-windows.ts';
import { getterOf, objectCells, stringify } from './objects.ts';

/** The paths that identify a post. A record that has none of them, not even with a null value, is not a post. */
export const marksOf = (mapping: Mapping): string[] => [...columnsOf(mapping, 'text')!, ...(mapping.parts.title ?? [])];

/** The posts of a record, or undefined if the record does not fit the layout. */
export function expanded(record: object, layout: Layout | undefined): object[] | undefined {
  try {
    return layout?.expand?.(record) ?? [record];
  } catch {
    return undefined;
  }
}

/** Makes batches of records that are objects, and notes those that hold no post. */
export class PostGatherer {
  readonly #layout: Layout | undefined;
  readonly #mapping: Mapping;
  readonly #reading: Reading;
  readonly #marks: readonly ((record: object) => unknown)[];
  readonly #posts: object[] = [];
  readonly #lines: number[] = [];

  constructor(layout: string | undefined, mapping: Mapping, reading: Reading) {
    this.#layout = layoutNamed(layout);
    this.#mapping = mapping;
    this.#reading = reading;
    this.#marks = marksOf(mapping).map(getterOf);
  }

  /** Reports a record that has no posts. */
  postsOf(record: object, line: number): object[] {
    const isPost = (post: object): boolean => this.#marks.some((mark) => mark(post) !== undefined);
    const areAllPosts = this.#layout?.expand && !this.#layout.expandsAll;
    const posts = expanded(record, this.#layout)?.filter((post) => areAllPosts || isPost(post));
    if (!posts) this.#reading.note(SKIPPED_RECORD, line, () => `it is not laid out as ${this.#layout!.name}`);
    else if (posts.length === 0) this.#reading.note(NOT_A_POST, line, () => quoted(stringify(record)));
    return posts ?? [];
  }

  add(record: object, line: number): void {
    for (const post of this.postsOf(record, line)) {
      this.#posts.push(post);
      this.#lines.push(line);
    }
  }

  *batches(): Generator<Batch> {
    for (let first = 0; first < this.#posts.length; first += BATCH_POSTS) {
      const posts = this.#posts.slice(first, first + BATCH_POSTS);
      const cells = objectCells(this.#reading.context.kernel, posts, (row) => this.#lines[first + row]!);
      yield* batchesOf(cells, this.#mapping, this.#reading);
    }
  }
}
