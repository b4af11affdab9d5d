import { RecordError } from '../../../common/errors.ts';
import type { Kernel } from '../../../wasm/kernel.ts';
import { OTHER_KEYS } from '../../layouts/json-tree.ts';
import { Scanner } from '../record-scanner.ts';

/** Why a scan stopped, as in `kernels/sources/json.ts`. */
export const Status = { STOPPED: 0, NOT_JSON: 1, NOT_A_POST: 2, TOO_DEEP: 3, HAS_TREE: 4, HAS_NO_TREE: 5 } as const;

export const MAX_DEPTH = 128;
export const TOO_DEEP = `its JSON is nested more than ${MAX_DEPTH} deep, the limit.`;
export const tooDeep = (line: number): RecordError => new RecordError('LIMIT_EXCEEDED', TOO_DEEP, line);

/** The path that selects the whole line. No real key has this name. */
export const WHOLE_LINE = '\0line';

const OUT = 3;
/** `kernels/sources/json-keys.ts` has the same size, hash and layout of keys. */
const TABLE_SIZE = 128;
/** Enough for a page of 500 posts from X. A line whose tree is larger is parsed into objects. */
const TREE_BYTES = 4 * 1024 * 1024;

interface KeyNode {
  readonly children: Map<string, KeyNode>;
  target: number;
  isMark: boolean;
}

const newNode = (target = 0): KeyNode => ({ children: new Map(), target, isMark: false });
const hashOf = (key: Buffer): number => (key.length && key.length + 7 * key[0]! + 29 * key.at(-1)!) % TABLE_SIZE;

function nodeAt(root: KeyNode, keys: readonly string[]): KeyNode {
  return keys.reduce((node, key) => {
    if (!node.children.has(key)) node.children.set(key, newNode());
    return node.children.get(key)!;
  }, root);
}

/** Scans JSON Lines in the kernel's memory into a column of spans for each path. */
export class JsonScanner extends Scanner {
  protected readonly pointer: number;
  readonly #nodes: number;
  #room = 0;
  #roomBytes = 0;

  /**
   * A line is a post if it has any of the `marks`. With `treeKeys`, the only path must be `WHOLE_LINE`, and a scan stops
   * after each line, with a tree of those keys at `root`.
   */
  constructor(
    kernel: Kernel,
    paths: readonly string[],
    marks: readonly string[],
    capacity: number,
    treeKeys?: readonly string[],
  ) {
    super(
      kernel,
      paths.map(() => true),
      capacity,
    );
    const top = newNode();
    // A dot leads into an object, or is part of a key.
    const nodesOf = (path: string): KeyNode[] =>
      path === WHOLE_LINE ? [top] : [nodeAt(top, path.split('.')), nodeAt(top, [path])];
    for (const [index, path] of paths.entries()) for (const node of nodesOf(path)) node.target = this.columns[index]!;
    for (const node of marks.flatMap(nodesOf)) node.isMark = true;
    const columns = this.keep(Uint32Array.from(this.columns));
    this.#nodes = treeKeys ? kernel.allocate(TREE_BYTES) : 0;
    const tree = treeKeys ? this.#storeTree(treeKeys) : 0;
    const keys = this.#storeKey(Buffer.alloc(0), top, 0);
    this.pointer = kernel.exports.createJsonScanner(keys, capacity, columns, paths.length, this.lineTable, tree);
  }

  /** The node of the last line's tree. */
  get root(): number {
    return this.#nodes >>> 2;
  }

  /** Call this before scanning new text. Its unescaped strings overwrite those of the previous text. */
  makeRoom(textBytes: number): void {
    if (textBytes > this.#roomBytes) {
      this.kernel.exports.release(this.#room);
      this.#room = this.kernel.allocate(textBytes);
      this.#roomBytes = textBytes;
    }
    this.kernel.words[(this.pointer >>> 2) + OUT] = this.#room;
  }

  /** Continues with the lines that start before `limit`, and returns a `Status`. The text must end with a line feed. */
  scan(limit: number, end: number): number {
    return this.kernel.exports.scanJson(this.pointer, limit, end);
  }

  override release(): void {
    super.release();
    for (const block of [this.#room, this.#nodes, this.pointer]) this.kernel.exports.release(block);
  }

  #storeKey(key: Buffer, { children, target, isMark }: KeyNode, next: number): number {
    const table = children.size > 0 ? this.#storeTable(children) : 0;
    return this.keep(Uint32Array.of(this.keep(key), key.length, table, next, target, Number(isMark)));
  }

  #storeTable(nodes: Iterable<[string, KeyNode]>): number {
    const table = new Uint32Array(TABLE_SIZE);
    for (const [name, node] of nodes) {
      const key = Buffer.from(name);
      table[hashOf(key)] = this.#storeKey(key, node, table[hashOf(key)]!);
    }
    return this.keep(table);
  }

  /** Lays out the `Tree` of `kernels/sources/json-tree.ts`. */
  #storeTree(keys: readonly string[]): number {
    const table = this.#storeTable(keys.map((key, index) => [key, newNode(index)]));
    const objectBytes = Math.ceil(keys.length / 16) * 64;
    return this.keep(
      Uint32Array.of(table, objectBytes, this.#nodes, this.#nodes + TREE_BYTES, keys.indexOf(OTHER_KEYS)),
    );
  }
}
