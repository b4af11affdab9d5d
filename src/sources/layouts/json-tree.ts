// A layout's `expand` needs each record as objects, which are slow to make. A layout can also have a `scan`, which reads
// the usual records from the tree that `kernels/sources/json-tree.ts` builds, and leaves all others to `expand`.
import type { Kernel } from '../../wasm/kernel.ts';
import type { ReferenceField, StandardField } from '../mapping/fields.ts';

/** A value in the tree. It is 0 for one that is missing or null, so `||` on nodes is `??` on values. */
export type JsonNode = number;

/** A field's value: a node whose bytes are its text, or the text itself. */
export type ScannedValue = JsonNode | string | undefined;

/**
 * For every record that it does not call unusual, a scan must give the posts and fields that `expand` gives. A record
 * for which `expand` throws must be called unusual by `posts`, so that skipping it does not depend on the query.
 */
export interface LayoutScan<Post = unknown> {
  /** The keys that the tree keeps, at any depth. A key's number is its index. */
  readonly keys: readonly string[];
  posts(tree: JsonTree, record: JsonNode, add: (post: Post) => void): void;
  /** Only the fields that a query reads are computed. */
  readonly fields: Record<StandardField | ReferenceField, (tree: JsonTree, post: Post) => ScannedValue>;
}

/** Among a tree's keys, this stands for all that are not listed. Only `has` can be asked of it. */
export const OTHER_KEYS = '\0others';

/** Numbers some keys, in the order of `Object.keys` of the result. */
export function numbered<const Key extends string>(...keys: Key[]): Record<Key, number> {
  return Object.fromEntries(keys.map((key, index) => [key, index])) as Record<Key, number>;
}

const NULL = 0;
const STRING = 1;
const SCALAR = 2;
const LIST = 3;
const OBJECT = 4;

const START = 1;
const END = 2;
const NEXT = 3;
const LINKS = 4;

const NONE: readonly JsonNode[] = [];
const MAX_EXACT_DIGITS = 15;
/** The first byte of the character that `cellText` takes for the mark of a number. */
const MARK_LEAD = 0xef;
/** What the kernel accepts in JSON, and JavaScript's parser does not. */
const LENIENT = /[^ -\uffff]|NaN|Infinity|,\s*[\]}]/;

/** Reads the tree of one line. Asking for a value of one type and finding another makes the line unusual. */
export class JsonTree {
  isUnusual = false;
  readonly #kernel: Kernel;
  #words: Uint32Array;
  #bytes: Buffer;

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
    this.#words = kernel.words;
    this.#bytes = kernel.bytes;
  }

  /** Call this for each line. Nothing may allocate in the kernel while the line is read. */
  restart(): void {
    this.isUnusual = false;
    this.#words = this.#kernel.words;
    this.#bytes = this.#kernel.bytes;
  }

  unusual(): JsonNode {
    this.isUnusual = true;
    return 0;
  }

  isString(node: JsonNode): boolean {
    return node !== 0 && this.#words[node] === STRING;
  }

  isList(node: JsonNode): boolean {
    return node !== 0 && this.#words[node] === LIST;
  }

  isObject(node: JsonNode): boolean {
    return node !== 0 && this.#words[node] === OBJECT;
  }

  isMissing(node: JsonNode): boolean {
    return node === 0 || this.#words[node] === NULL;
  }

  /** Whether the node is a number that has only digits. */
  isDigits(node: JsonNode): boolean {
    if (this.#words[node] !== SCALAR) return false;
    for (let at = this.start(node), end = this.end(node); at < end; at++)
      if ((this.#bytes[at]! ^ 0x30) > 9) return false;
    return true;
  }

  /** Like `at`, but it gives a node for a null too. */
  member(parent: JsonNode, key: number): JsonNode {
    return this.isObject(parent) ? this.#words[parent + LINKS + key]! : 0;
  }

  /** Whether `parent` is an object with that key, even if its value is null. */
  has(parent: JsonNode, key: number): boolean {
    return this.member(parent, key) !== 0;
  }

  /** The value of a key, of any type. As with `?.`, anything but an object has no keys. */
  at(parent: JsonNode, key: number): JsonNode {
    const words = this.#words;
    if (parent === 0 || words[parent] !== OBJECT) return 0;
    const node = words[parent + LINKS + key]!;
    return node === 0 || words[node] === NULL ? 0 : node;
  }

  object(parent: JsonNode, key: number): JsonNode {
    const node = this.at(parent, key);
    return node === 0 || this.#words[node] === OBJECT ? node : this.unusual();
  }

  string(parent: JsonNode, key: number): JsonNode {
    const node = this.at(parent, key);
    return node === 0 || this.#words[node] === STRING ? node : this.unusual();
  }

  /** A whole number that JavaScript would write with the same digits. */
  count(parent: JsonNode, key: number): JsonNode {
    const node = this.at(parent, key);
    return node === 0 || (this.isDigits(node) && this.end(node) - this.start(node) <= MAX_EXACT_DIGITS)
      ? node
      : this.unusual();
  }

  /** The items of a list, nulls included. */
  items(list: JsonNode): readonly JsonNode[] {
    const words = this.#words;
    if (list !== 0 && words[list] !== LIST) this.unusual();
    if (list === 0 || words[list] !== LIST || words[list + LINKS] === 0) return NONE;
    const items: JsonNode[] = [];
    for (let item = words[list + LINKS]!; item !== 0; item = words[item + NEXT]!) items.push(item);
    return items;
  }

  /** Makes the line unusual if the key has a value that is not a list of objects. */
  expectObjects(parent: JsonNode, key: number): void {
    const words = this.#words;
    const list = this.at(parent, key);
    if (list === 0) return;
    if (words[list] !== LIST) this.unusual();
    else {
      for (let item = words[list + LINKS]!; item !== 0; item = words[item + NEXT]!)
        if (words[item] !== OBJECT) this.unusual();
    }
  }

  /** The items of a list of objects. */
  objects(parent: JsonNode, key: number): readonly JsonNode[] {
    this.expectObjects(parent, key);
    return this.items(this.at(parent, key));
  }

  start(node: JsonNode): number {
    return this.#words[node + START]!;
  }

  end(node: JsonNode): number {
    return this.#words[node + END]!;
  }

  /** A string's text, or the JSON of another value. */
  text(node: JsonNode): string | undefined {
    return node === 0 ? undefined : this.#bytes.toString('utf8', this.start(node), this.end(node));
  }

  /** The JSON of a list, if JavaScript can parse it. */
  listJson(list: JsonNode): ScannedValue {
    if (list === 0) return 0;
    return this.isList(list) && !LENIENT.test(this.text(list)!) ? list : this.unusual();
  }

  /** Whether a string is there and not empty. */
  isFilled(node: JsonNode): boolean {
    return node !== 0 && this.end(node) > this.start(node);
  }

  startsWith(node: JsonNode, ascii: string): boolean {
    if (!this.isString(node) || this.end(node) - this.start(node) < ascii.length) return false;
    const start = this.start(node);
    for (let at = 0; at < ascii.length; at++) if (this.#bytes[start + at] !== ascii.charCodeAt(at)) return false;
    return true;
  }

  is(node: JsonNode, ascii: string): boolean {
    return this.startsWith(node, ascii) && this.end(node) - this.start(node) === ascii.length;
  }

  /** Whether the node's text has a character, which must be ASCII. */
  includes(node: JsonNode, char: string): boolean {
    return node !== 0 && Boolean(this.#kernel.exports.holdsByte(this.start(node), this.end(node), char.charCodeAt(0)));
  }

  /** Whether `cellText` would leave the node's text as it is. */
  isPlain(node: JsonNode): boolean {
    return this.#bytes[this.start(node)] !== MARK_LEAD;
  }
}
