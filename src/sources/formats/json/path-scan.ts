// Reads dotted paths from a line's tree, with the values that `getterOf` and `cellText` give for its objects. It serves
// the queries that the columns of the scanner cannot: records inside a line, items of lists, and whole posts.
import { type JsonNode, type JsonTree, OTHER_KEYS, type ScannedValue } from '../../layouts/json-tree.ts';
import type { Json } from '../../layouts/layout.ts';
import { cellText, parseQuickly } from './objects.ts';

/** What turns a record of a tree into cells. */
export interface RecordScan {
  readonly keys: readonly string[];
  posts(tree: JsonTree, record: JsonNode, add: (post: Json) => void): void;
  /** A function for each column that the query reads. */
  readonly readers: ReadonlyMap<string, (tree: JsonTree, post: Json) => ScannedValue>;
}

/** Each object of a tree has room for every key, so with more of them a tree is no faster than objects. */
const MAX_KEYS = 512;

/** Returns a function that finds the node at a path. A null has a node too. */
function finderOf(path: string, keys: readonly string[]): (tree: JsonTree, record: JsonNode) => JsonNode {
  const whole = keys.indexOf(path);
  const steps = path.split('.').map((name) => ({ name, key: keys.indexOf(name) }));
  return (tree, record) => {
    if (tree.has(record, whole)) return tree.member(record, whole);
    let node = record;
    for (const { name, key } of steps) {
      if (!tree.isList(node)) node = tree.member(node, key);
      else if (/^(?:0|[1-9]\d*)$/.test(name)) node = tree.items(node)[Number(name)] ?? 0;
      else node = name === 'length' ? tree.unusual() : 0;
    }
    return node;
  };
}

function cellOf(tree: JsonTree, node: JsonNode, parse: (text: string) => unknown): ScannedValue {
  if (tree.isString(node)) return node;
  if (tree.isMissing(node)) return undefined;
  // The quick parser rounds a long integer, unless something else in the line makes it give way to the exact one.
  const keepsDigits = parse !== parseQuickly;
  if (keepsDigits && tree.isDigits(node)) return node;
  const json = tree.text(node)!;
  if (json === 'true' || json === 'false' || json === '[]') return node;
  return keepsDigits || !/\d{16}/.test(json) ? cellText((parse(`[${json}]`) as unknown[])[0]) : tree.unusual();
}

/**
 * A record is a post if it has one of the `marks`. With `knownKeys`, a record that has any other key is unusual.
 * `within` are the keys that lead to the records. Returns undefined if the keys are too many.
 */
export function pathScan(
  columns: readonly string[],
  marks: readonly string[],
  within: readonly string[],
  knownKeys: ReadonlySet<string> | undefined,
  parse: (text: string) => unknown,
): RecordScan | undefined {
  const inPaths = [...columns, ...marks].flatMap((path) => [path, ...path.split('.')]);
  const keys = [...new Set([...inPaths, ...within, ...(knownKeys ? [...knownKeys, OTHER_KEYS] : [])])];
  if (keys.length > MAX_KEYS) return undefined;
  const unknown = keys.flatMap((key, index) => (knownKeys && !knownKeys.has(key) ? index : []));
  const markFinders = marks.map((path) => finderOf(path, keys));
  return {
    keys,
    posts(tree, record, add) {
      for (const key of unknown) if (tree.has(record, key)) tree.unusual();
      if (markFinders.some((find) => find(tree, record) !== 0)) add(record);
    },
    readers: new Map(
      columns.map((path) => {
        const find = finderOf(path, keys);
        return [path, (tree, record) => cellOf(tree, find(tree, record), parse)];
      }),
    ),
  };
}
