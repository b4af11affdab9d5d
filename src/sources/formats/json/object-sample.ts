import type { Sample } from '../../mapping/sample.ts';
import { cellText, getterOf, isObject } from './objects.ts';

const MAX_PATH_DEPTH = 8;
const MAX_PATHS = 20_000;

/**
 * `offers` accepts the paths that the sample cannot rule out: those into a list, or below a key that is always null.
 */
export function objectSample(records: readonly object[]): { sample: Sample; offers(path: string): boolean } {
  const types = new Map<string, Set<string>>();
  const columns = new Set<string>();
  const visit = (object: object, prefix: string, depth: number): void => {
    for (const key of Object.keys(object)) {
      const value = (object as Record<string, unknown>)[key];
      const path = prefix + key;
      if (!types.has(path) && types.size >= MAX_PATHS) continue;
      if (depth === 1) columns.add(key);
      const seen = types.get(path) ?? types.set(path, new Set()).get(path)!;
      if (value !== null && value !== undefined)
        seen.add(isObject(value) ? 'keys' : Array.isArray(value) ? 'list' : typeof value);
      if (isObject(value) && depth < MAX_PATH_DEPTH) visit(value, `${path}.`, depth + 1);
    }
  };
  for (const record of records) visit(record, '', 1);
  const paths = [...types.keys()];
  const holdsOnly = (path: string, type: string): boolean => types.get(path)!.size === 1 && types.get(path)!.has(type);
  const unknownBelow = paths.filter((path) => types.get(path)!.size === 0);
  const lists = paths.filter((path) => types.get(path)!.has('list'));
  const values = new Map<string, readonly string[]>();
  return {
    sample: {
      columns: [...columns],
      paths,
      objects: new Set(paths.filter((path) => holdsOnly(path, 'keys'))),
      numbers: paths.filter((path) => holdsOnly(path, 'number')),
      isOpen: true,
      isNamed: true,
      values(path) {
        if (!values.has(path)) values.set(path, records.map(getterOf(path)).map(cellText).filter(Boolean));
        return values.get(path)!;
      },
      recordsWith: (path) => records.map(getterOf(path)).filter((value) => value !== undefined).length,
    },
    offers: offering(unknownBelow, lists),
  };
}

/** This is a separate function so that its closure does not keep the records in memory. */
function offering(unknownBelow: readonly string[], lists: readonly string[]): (path: string) => boolean {
  return (path) =>
    unknownBelow.some((parent) => path.startsWith(`${parent}.`)) ||
    lists.some((list) => path.startsWith(list) && /^\.\d+(?:\.|$)/.test(path.slice(list.length)));
}
