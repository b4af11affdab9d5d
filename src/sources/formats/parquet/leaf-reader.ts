import { type Kernel, SPAN_BYTES } from '../../../wasm/kernel.ts';
import { Blocks } from './blocks.ts';
import { type DataPage, openDataPage } from './data-page.ts';
import { type Dictionary, dictionaryIn } from './encodings.ts';
import { Page, type PageSource } from './page.ts';
import type { Leaf } from './schema.ts';

const LEVEL_BYTES = 4;
/** The items of lists become objects, and a few bytes can claim billions of them. */
const MAX_ITEMS = 2 ** 24;
/** Repetition levels are decoded this many at a time, because a row's end shows only in the level after it. */
const LEVELS_AHEAD = 4096;
/** A read stops at the end of a larger page, so that two of them are never held at once. */
const LARGE_PAGE_BYTES = 4 * 2 ** 20;

/** Reads one leaf of a row group, some rows at a time. What a read gives is valid until the next. */
export class LeafReader {
  readonly leaf: Leaf;
  readonly kernel: Kernel;
  /** The number of values and nulls that were read. Unless the leaf is in a list, that is one for each row. */
  size = 0;
  /** Their spans, and their definition levels if the leaf can be null. */
  spans = 0;
  definitions = 0;
  /** Their repetition levels, if the leaf is in a list. */
  repetitions: number[] = [];

  readonly #source: PageSource;
  #buffers: Blocks;
  #capacity = 0;
  /** The pages that the spans may point into, apart from the dictionary. The last is the current one. */
  readonly #pages: Page[] = [];
  #dictionaryPage: Page | undefined;
  #dictionary: Dictionary | undefined;
  #data: DataPage | undefined;
  /** How many values and nulls the pages after the current one must hold. */
  #unopened: number;
  #ahead: Uint32Array = new Uint32Array(0);

  constructor(leaf: Leaf, source: PageSource, count: number) {
    this.leaf = leaf;
    this.kernel = source.kernel;
    this.#source = source;
    this.#buffers = new Blocks(source.kernel);
    this.#unopened = count;
  }

  get isAtEnd(): boolean {
    return this.#unopened === 0 && !this.#data?.left;
  }

  /** How many rows the next read should take at most. */
  get maxRows(): number {
    const data = this.#data;
    const isLarge = data && !data.repetitions && data.page.end - data.page.start > LARGE_PAGE_BYTES;
    return (isLarge && data.left) || Infinity;
  }

  async read(rows: number): Promise<void> {
    for (const page of this.#pages.splice(0, this.#pages.length - (this.#data?.left ? 1 : 0))) page.release();
    this.size = 0;
    this.repetitions = [];
    const started = this.leaf.maxRepetition > 0 ? await this.#readLists(rows) : await this.#readFlat(rows);
    if (started < rows) throw new Error('rows are missing');
  }

  release(): void {
    for (const page of this.#pages.splice(0)) page.release();
    this.#dictionaryPage?.release();
    this.#buffers.release();
  }

  async #readFlat(rows: number): Promise<number> {
    while (this.size < rows && !this.isAtEnd) {
      const data = await this.#currentPage();
      await this.#take(data, Math.min(rows - this.size, data.left));
    }
    return this.size;
  }

  /** A row starts at each repetition level of 0, and may go on in the next page. */
  async #readLists(rows: number): Promise<number> {
    let started = 0;
    while (!this.isAtEnd) {
      const data = await this.#currentPage();
      if (this.#ahead.length === 0) this.#lookAhead(data);
      let count = 0;
      for (const level of this.#ahead) {
        if (level === 0 && started === rows) break;
        if (level === 0) started++;
        if (started === 0 || level > this.leaf.maxRepetition) throw new Error('a list has an impossible level');
        this.repetitions.push(level);
        count++;
      }
      if (this.size + count > MAX_ITEMS) throw new Error('its lists have more items than can be held');
      this.#ahead = this.#ahead.subarray(count);
      await this.#take(data, count);
      if (this.#ahead.length > 0) break;
    }
    return started;
  }

  #lookAhead(data: DataPage): void {
    const count = Math.min(data.left, LEVELS_AHEAD);
    this.#reserve(count);
    const unused = this.definitions + this.size * LEVEL_BYTES;
    data.repetitions!.read(unused, count);
    this.#ahead = this.kernel.u32s(unused, count).slice();
  }

  async #currentPage(): Promise<DataPage> {
    while (!this.#data?.left) {
      const page = await Page.next(this.#source);
      this.#pages.push(page);
      await page.verify();
      if (page.header.type === 'DICTIONARY_PAGE') {
        if (this.#dictionary) throw new Error('a column has two dictionaries');
        this.#dictionary = await dictionaryIn(page, this.leaf.node.element);
        this.#dictionaryPage = this.#pages.pop();
      } else {
        this.#data = await openDataPage(page, this.leaf, this.#unopened, this.#dictionary);
        this.#unopened -= this.#data.left;
        if (this.#data.left > 0) break;
        await page.fillAll();
        this.#pages.pop()!.release();
      }
    }
    return this.#data!;
  }

  async #take(data: DataPage, count: number): Promise<void> {
    this.#reserve(count);
    const { exports } = this.kernel;
    const { maxDefinition } = this.leaf;
    const spans = this.spans + this.size * SPAN_BYTES;
    const levels = this.definitions + this.size * LEVEL_BYTES;
    data.definitions?.read(levels, count);
    const present = data.definitions ? exports.countPresent(levels, count, maxDefinition) : count;
    if (present < 0) throw new Error('a value has an impossible level');
    if (present > 0) {
      data.values ??= await data.openValues();
      await data.values.take(spans, present);
    }
    exports.spreadValues(spans, present, levels, count, maxDefinition);
    this.size += count;
    data.left -= count;
    if (data.left > 0) return;
    await data.page.fillAll();
    data.values?.finish?.();
  }

  #reserve(count: number): void {
    if (this.size + count <= this.#capacity) return;
    this.#capacity = Math.max(this.size + count, 2 * this.#capacity);
    const buffers = new Blocks(this.kernel);
    const moved = (from: number, bytesEach: number): number => {
      const to = buffers.allocate(this.#capacity * bytesEach);
      this.kernel.bytes.copyWithin(to, from, from + this.size * bytesEach);
      return to;
    };
    this.spans = moved(this.spans, SPAN_BYTES);
    this.definitions = moved(this.definitions, LEVEL_BYTES);
    this.#buffers.release();
    this.#buffers = buffers;
  }
}
