import { type Kernel, SPAN_BYTES } from '../../../wasm/kernel.ts';
import { writeStrings } from '../../../wasm/spans.ts';
import type { Cells } from '../../mapping/mapping.ts';
import { BATCH_POSTS } from '../scan-windows.ts';
import { cellText, getterOf } from './objects.ts';

/** Takes the place of a span's start in a cell that has a text. No span starts at this address. */
const TEXT = 0;

/** The posts of one window. A cell is either a span of the kernel's memory, or a text that was put together. */
export class ScannedPosts {
  size = 0;
  readonly #columns: readonly string[];
  readonly #getters: readonly ((post: object) => unknown)[];
  /** How many numbers a post has: its line, and for each cell a span, or else `TEXT` and an index in `#texts`. */
  readonly #width: number;
  #numbers = new Uint32Array(0);
  #next = 0;
  #texts = [''];
  #isInOrder = true;

  constructor(columns: readonly string[]) {
    this.#columns = columns;
    this.#getters = columns.map(getterOf);
    this.#width = 1 + 2 * columns.length;
  }

  /** Starts a post. Each of its cells must follow, in the order of the columns. */
  startPost(line: number): void {
    this.#next = this.size++ * this.#width;
    if (this.#next === this.#numbers.length) {
      const known = this.#numbers;
      this.#numbers = new Uint32Array(known.length * 2 + 1024 * this.#width);
      this.#numbers.set(known);
    }
    this.#numbers[this.#next++] = line;
  }

  addSpan(start: number, end: number): void {
    this.#numbers[this.#next++] = start;
    this.#numbers[this.#next++] = end;
  }

  addText(text: string): void {
    this.addSpan(TEXT, text === '' ? 0 : this.#texts.push(text) - 1);
  }

  /** Adds a post that `expand` made. It may come from any line. */
  addObject(post: object, line: number): void {
    this.#isInOrder = false;
    this.startPost(line);
    for (const valueIn of this.#getters) this.addText(cellText(valueIn(post)));
  }

  /** Keeps only the first posts. */
  truncate(size: number): void {
    this.size = size;
    if (size > 0) return;
    this.#texts = [''];
    this.#isInOrder = true;
  }

  /** The posts in the order of their lines, a batch at a time. */
  *cells(kernel: Kernel): Generator<Cells> {
    const numbers = this.#numbers;
    const places = new Uint32Array(this.size);
    for (let post = 0; post < places.length; post++) places[post] = post * this.#width;
    if (!this.#isInOrder) places.sort((left, right) => numbers[left]! - numbers[right]! || left - right);
    for (let start = 0; start < places.length; start += BATCH_POSTS) {
      const some = places.subarray(start, start + BATCH_POSTS);
      yield {
        size: some.length,
        isUtf8: true,
        spans: (column, first, count) => this.#spans(kernel, column, some.subarray(first, first + count)),
        lineOf: (row) => numbers[some[row]!]!,
      };
    }
  }

  #spans(kernel: Kernel, column: string, places: Uint32Array): number {
    if (!this.#columns.includes(column)) return 0;
    const numbers = this.#numbers.subarray(1 + 2 * this.#columns.indexOf(column));
    const texts: string[] = [];
    for (let row = 0; row < places.length; row++) {
      if (numbers[places[row]!] === TEXT) texts.push(this.#texts[numbers[places[row]! + 1]!]!);
    }
    let written = writeStrings(kernel, texts) >>> 2;
    const spans = kernel.scratch(places.length * SPAN_BYTES);
    const { words } = kernel;
    for (let row = 0, to = spans >>> 2; row < places.length; row++) {
      const at = places[row]!;
      const isText = numbers[at] === TEXT;
      words[to++] = isText ? words[written++]! : numbers[at]!;
      words[to++] = isText ? words[written++]! : numbers[at + 1]!;
    }
    return spans;
  }
}
