import { uniqueNames } from '../mapping/fields.ts';
import { isTextName } from '../mapping/usual-names.ts';
import type { Json, Layout } from './layout.ts';

function rowsOfFrame(frame: Json): object[] {
  if (Array.isArray(frame.columns)) {
    const names = uniqueNames(frame.columns.map(String));
    return frame.data.map((row: Json) => Object.fromEntries(names.map((name, at) => [name, row[at]])));
  }
  const columns: [string, Json][] = Object.entries(frame);
  return Object.keys(columns[0]![1]).map((row) =>
    Object.fromEntries(columns.map(([name, cells]) => [name, cells[row]])),
  );
}

export const dataFrame: Layout = {
  name: 'data-frame',
  title: 'a data frame in JSON, as pandas saves it',
  marks: [],
  recognises({ columns, paths, objects, values }) {
    const isList = (column: string, start: string): boolean => values(column)[0]?.startsWith(start) === true;
    if (isList('columns', '[') && isList('data', '[[')) return 'it has "columns" and "data"';
    const areLists = columns.every((key) => isList(key, '[') && !isList(key, '[{'));
    if (areLists && columns.some((key) => isTextName(key) && isList(key, '["'))) return 'each key holds a column';
    const row = paths.find((path) => path.startsWith(`${columns[0]}.`))?.slice(columns[0]!.length);
    const hasRow = (column: string): boolean => objects.has(column) && paths.includes(column + row);
    return /^\.\d+$/.test(row ?? '') && columns.every(hasRow) ? 'each key holds a column, by row number' : undefined;
  },
  columns: {},
  expand: rowsOfFrame,
};
