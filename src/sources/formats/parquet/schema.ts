import type { SchemaTree } from 'hyparquet';

/** A column that holds values. Lists, maps and structs are groups of these. */
export interface Leaf {
  readonly node: SchemaTree;
  /** The nodes from the root to this one. */
  readonly lineage: SchemaTree[];
  /** The definition level of a value that is not null. */
  readonly maxDefinition: number;
  /** How many lists it is in. */
  readonly maxRepetition: number;
}

/** A name may hold dots, so they cannot join the names of a path. */
export const keyOf = (path: readonly string[]): string => path.join('\0');

function leafAt(lineage: SchemaTree[]): Leaf {
  const kinds = lineage.slice(1).map(({ element }) => element.repetition_type);
  return {
    node: lineage.at(-1)!,
    lineage,
    maxDefinition: kinds.filter((kind) => kind !== 'REQUIRED').length,
    maxRepetition: kinds.filter((kind) => kind === 'REPEATED').length,
  };
}

/** The leaves at or below the last node of a lineage. */
export function leavesOf(lineage: SchemaTree[]): Leaf[] {
  const { children, element } = lineage.at(-1)!;
  if (children.length === 0) return element.type ? [leafAt(lineage)] : [];
  return children.flatMap((child) => leavesOf([...lineage, child]));
}

const childNamed = (node: SchemaTree, name: string): SchemaTree | undefined =>
  node.children.find(({ element }) => element.name === name);

/** Whether the keys of its values are known only once they are read. */
function isOpen({ element }: SchemaTree): boolean {
  const annotations = `${element.converted_type} ${element.logical_type?.type}`;
  return element.repetition_type === 'REPEATED' || /LIST|MAP|JSON|VARIANT|GEO/.test(annotations);
}

/**
 * Finds what a name or a dotted path refers to. That is a leaf with one value in each row, or else something in a
 * top-level column whose values must be assembled as objects.
 */
export function placeOf(root: SchemaTree, path: string): { leaf?: Leaf; column?: SchemaTree } {
  const lineage = [root];
  for (const name of childNamed(root, path) ? [path] : path.split('.')) {
    const child = childNamed(lineage.at(-1)!, name);
    if (!child) return {};
    lineage.push(child);
    if (isOpen(child)) return { column: lineage[1] };
  }
  return lineage.at(-1)!.element.type ? { leaf: leafAt(lineage) } : { column: lineage[1] };
}

/** What must be read to give some paths. */
export interface Selection {
  /** The paths that are read straight from a leaf. */
  readonly direct: ReadonlyMap<string, Leaf>;
  /** The top-level columns that are assembled as objects. */
  readonly assembled: readonly SchemaTree[];
  /** The leaves of both, each once. */
  readonly leaves: readonly Leaf[];
}

/** Without paths, every column is assembled. */
export function selectionOf(root: SchemaTree, paths: readonly string[] | undefined): Selection {
  const direct = new Map<string, Leaf>();
  const assembled = new Set(paths ? [] : root.children);
  for (const path of paths ?? []) {
    const { leaf, column } = placeOf(root, path);
    if (leaf) direct.set(path, leaf);
    if (column) assembled.add(column);
  }
  const leaves = [...direct.values(), ...[...assembled].flatMap((column) => leavesOf([root, column]))];
  return { direct, assembled: [...assembled], leaves: [...new Map(leaves.map((leaf) => [leaf.node, leaf])).values()] };
}
