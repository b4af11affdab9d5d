// Reads JSON Lines from a tree of each line, by a layout's `scan` or by paths. Unusual lines are parsed into objects.
import type { Batch } from '../../../batch/batch.ts';
import { NOT_A_POST } from '../../../batch/problems.ts';
import { quoted } from '../../../common/wording.ts';
import { readString } from '../../../wasm/spans.ts';
import { type JsonNode, JsonTree, type ScannedValue } from '../../layouts/json-tree.ts';
import { DERIVED } from '../../layouts/layout.ts';
import { layoutNamed } from '../../layouts/layouts.ts';
import { batchesOf } from '../../mapping/batches.ts';
import { columnsFor } from '../../mapping/mapping.ts';
import type { Reading } from '../piece-reading.ts';
import type { JsonSpec } from './json-spec.ts';
import { ANY_KEY, cellText, recordsAt, stringify } from './objects.ts';
import { pathScan, type RecordScan } from './path-scan.ts';
import { marksOf, PostGatherer } from './post-gatherer.ts';
import { keptKeys, parserFor, recordReader } from './read-objects.ts';
import { scanLines } from './scan-lines.ts';
import { ScannedPosts } from './scanned-posts.ts';
import { WHOLE_LINE } from './scanner.ts';

/** A line that needs more work once its window is scanned: all of it if it is unusual, or a record that has no post. */
interface Leftover {
  readonly row: number;
  /** The record's index among those of the line. */
  readonly record?: number;
}

/** Turns the trees of a window's lines into posts. */
class TreeWalker {
  readonly keys: readonly string[];
  readonly posts: ScannedPosts;
  readonly leftovers: Leftover[] = [];
  readonly #tree: JsonTree;
  readonly #scan: RecordScan;
  readonly #readers: readonly ((tree: JsonTree, post: unknown) => ScannedValue)[];
  readonly #within: readonly number[];
  #row = 0;
  #line = 0;
  #records = 0;

  constructor(tree: JsonTree, scan: RecordScan, within: readonly string[]) {
    const { readers } = scan;
    this.keys = [...new Set([...scan.keys, ...within])];
    this.posts = new ScannedPosts([...readers.keys()]);
    this.#tree = tree;
    this.#scan = scan;
    this.#readers = [...readers.values()];
    this.#within = within.map((key) => this.keys.indexOf(key));
  }

  /** `root` is 0 for a line that has no tree. */
  readonly addLine = (root: JsonNode, row: number, line: number): void => {
    const posts = this.posts.size;
    const leftovers = this.leftovers.length;
    this.#tree.restart();
    this.#row = row;
    this.#line = line;
    this.#records = 0;
    this.#addRecords(root, 0);
    if (this.#records > 0 && !this.#tree.isUnusual) return;
    this.posts.truncate(posts);
    this.leftovers.length = leftovers;
    this.leftovers.push({ row });
  };

  /** Finds the records as `recordsAt` does. */
  #addRecords(node: JsonNode, depth: number): void {
    const tree = this.#tree;
    if (tree.isList(node)) for (const item of tree.items(node)) this.#addRecords(item, depth);
    if (!tree.isObject(node)) return;
    if (depth < this.#within.length) this.#addRecords(tree.at(node, this.#within[depth]!), depth + 1);
    else this.#addRecord(node);
  }

  #addRecord(record: JsonNode): void {
    const tree = this.#tree;
    const before = this.posts.size;
    this.#records++;
    this.#scan.posts(tree, record, this.#addPost);
    if (this.posts.size === before) this.leftovers.push({ row: this.#row, record: this.#records - 1 });
  }

  readonly #addPost = (post: unknown): void => {
    const tree = this.#tree;
    if (tree.isUnusual) return;
    this.posts.startPost(this.#line);
    for (let column = 0; column < this.#readers.length; column++) {
      const value = this.#readers[column]!(tree, post);
      if (!value) this.posts.addText('');
      else if (typeof value === 'number' && tree.isPlain(value)) this.posts.addSpan(tree.start(value), tree.end(value));
      else this.posts.addText(cellText(typeof value === 'number' ? tree.text(value) : value));
    }
  };
}

async function* walkLines(spec: JsonSpec, reading: Reading, walker: TreeWalker): AsyncGenerator<Batch> {
  const { kernel, fields } = reading.context;
  const { posts, leftovers } = walker;
  const parse = parserFor(spec, fields);
  const readRecords = recordReader(spec, reading);
  const gatherer = new PostGatherer(spec.layout, spec.mapping, reading);
  const addRecord = (record: object, line: number): void => {
    for (const post of gatherer.postsOf(record, line)) posts.addObject(post, line);
  };
  for await (const lines of scanLines(reading, [WHOLE_LINE], [WHOLE_LINE], walker)) {
    // Invalid bytes are rare, and are repaired when a line becomes a string.
    if (!lines.isUtf8) posts.truncate(0);
    const left: Leftover[] = lines.isUtf8 ? leftovers : Array.from({ length: lines.size }, (_, row) => ({ row }));
    for (const { row, record } of left) {
      if (record === undefined) readRecords(lines, row, addRecord);
      else {
        const parsed = (): unknown => parse(readString(kernel, lines.spans(WHOLE_LINE, 0, lines.size), row));
        const detail = (): string => quoted(stringify(recordsAt(parsed(), spec.within ?? [])[record]));
        reading.note(NOT_A_POST, lines.lineOf(row), detail);
      }
    }
    for (const cells of posts.cells(kernel)) yield* batchesOf(cells, spec.mapping, reading);
    posts.truncate(0);
    leftovers.length = 0;
  }
}

function scanFor(spec: JsonSpec, reading: Reading): RecordScan | undefined {
  const { within = [], layout, mapping } = spec;
  const { fields } = reading.context;
  const columns = columnsFor(mapping, fields);
  if (!layout) return pathScan(columns, marksOf(mapping), within, keptKeys(spec, reading), parserFor(spec, fields));
  const scan = layoutNamed(layout)?.scan;
  const offered = new Map(Object.entries(scan?.fields ?? {}).map(([field, read]) => [DERIVED + field, read]));
  if (!scan || !columns.every((column) => offered.has(column))) return undefined;
  return { ...scan, readers: new Map(columns.map((column) => [column, offered.get(column)!])) };
}

/** Returns undefined if only objects can give the columns that the query reads. */
export function readTrees(spec: JsonSpec, reading: Reading): AsyncGenerator<Batch> | undefined {
  const { within = [] } = spec;
  const scan = scanFor(spec, reading);
  if (!scan || within.includes(ANY_KEY)) return undefined;
  return walkLines(spec, reading, new TreeWalker(new JsonTree(reading.context.kernel), scan, within));
}
