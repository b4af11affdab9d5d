import type { Kernel } from '../../../wasm/kernel.ts';
import { writeStrings } from '../../../wasm/spans.ts';
import type { Cells } from '../../mapping/mapping.ts';
import { BATCH_POSTS } from '../scan-windows.ts';
import { cellText, getterOf } from './objects.ts';

/** The posts of one window. A cell is either a span of the kernel's memory, or a text that was put together. */
export class ScannedPosts {
  readonly #columns: readonly string[];
  readonly #getters: readonly ((post: object) => unknown)[];
  readonly #lines: number[] = [];
  /** Two numbers for each cell, post by post: a span, or else 0 and an index in `#texts`. */
  readonly #cells: number[] = [];
  #texts: string[] = [];
  #isInOrder = true;

  constructor(columns: readonly string[]) {
    this.#columns = columns;
    this.#getters = columns.map(getterOf);
  }

  get size(): number {
    return this.#lines.length;
  }

  /** Starts a post. Each of its cells must follow, in the order of the columns. */
  startPost(line: number): void {
    this.#lines.push(line);
  }

  addSpan(start: number, end: number): void {
    this.#cells.push(start, end);
  }

  addText(text: string): void {
    this.#cells.push(0, text === '' ? -1 : this.#texts.push(text) - 1);
  }

  /** Adds a post that `expand` made. It may come from any line. */
  addObject(post: object, line: number): void {
    this.#isInOrder = false;
    this.startPost(line);
    for (const valueIn of this.#getters) this.addText(cellText(valueIn(post)));
  }

  /** Keeps only the first posts. */
  truncate(size: number): void {
    this.#lines.length = size;
    this.#cells.length = size * this.#columns.length * 2;
    if (size > 0) return;
    this.#texts = [];
    this.#isInOrder = true;
  }

  /** The posts in the order of their lines, a batch at a time. */
  *cells(kernel: Kernel): Generator<Cells> {
    const lines = this.#lines;
    const order = lines.map((_, post) => post);
    if (!this.#isInOrder) order.sort((left, right) => lines[left]! - lines[right]!);
    for (let start = 0; start < order.length; start += BATCH_POSTS) {
      const posts = order.slice(start, start + BATCH_POSTS);
      yield {
        size: posts.length,
        isUtf8: true,
        spans: (column, first, count) => this.#spans(kernel, column, posts.slice(first, first + count)),
        lineOf: (row) => lines[posts[row]!]!,
      };
    }
  }

  #spans(kernel: Kernel, name: string, posts: readonly number[]): number {
    const column = this.#columns.indexOf(name);
    if (column < 0) return 0;
    const cells = this.#cells;
    const places = posts.map((post) => (post * this.#columns.length + column) * 2);
    const spans = writeStrings(
      kernel,
      places.map((at) => (cells[at] === 0 && cells[at + 1]! >= 0 ? this.#texts[cells[at + 1]!]! : '')),
    );
    const bounds = kernel.u32s(spans, posts.length * 2);
    places.forEach((at, row) => {
      if (cells[at] === 0) return;
      bounds[row * 2] = cells[at]!;
      bounds[row * 2 + 1] = cells[at + 1]!;
    });
    return spans;
  }
}
