import { readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { globSync } from 'tinyglobby';
import { expect, test } from 'vitest';

// A folder may import from itself and from those after it.
const ORDER =
  'cli explorer report whistlerlib api analyses transforms executors diagnostics engine operators learning sources text functions batch wasm charts time writers common generated';

/** What each file imports from the project, including types and imports on demand. */
const imports = new Map(
  globSync(['src/*/**/*.{ts,tsx}', 'kernels/**/*.ts']).map((file) => [
    join(file),
    [...readFileSync(file, 'utf8').matchAll(/(?:from |import\(|import )'(\.[^']+)'/g)].map(([, path]) =>
      join(dirname(file), path.endsWith('.tsx') ? path : path.replace(/(?:\.ts)?$/, '.ts')),
    ),
  ]),
);

function findCircles(graph) {
  const circles = [];
  const done = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(' → '));
    else if (!done.has(file)) {
      for (const target of graph.get(file) ?? []) visit(target, [...path, file]);
      done.add(file);
    }
  };
  for (const file of graph.keys()) visit(file, []);
  return circles;
}

test('imports between folders point one way', () => {
  const rank = (path) => ORDER.split(' ').indexOf(relative('src', path).split(sep)[0]);
  const files = [...imports.keys()].filter((file) => file.startsWith('src'));
  const backwards = files.flatMap((file) =>
    imports
      .get(file)
      .filter((target) => rank(target) < rank(file))
      .map((target) => `${file} imports ${target}`),
  );
  expect(files.filter((file) => rank(file) < 0)).toEqual([]);
  expect(backwards).toEqual([]);
});

test('no files import each other in a circle', () => {
  expect(findCircles(new Map(Object.entries({ a: ['b'], b: ['c'], c: ['b'] })))).toEqual(['b → c → b']);
  expect(findCircles(imports)).toEqual([]);
});

test("the workers' code imports nothing from a client's folder", () => {
  const isIn = (folder, file) => file.split(sep).includes(folder);
  const crossings = [...imports].flatMap(([file, targets]) =>
    isIn('worker', file) || isIn('operators', file) ? targets.filter((target) => isIn('client', target)) : [],
  );
  expect(crossings).toEqual([]);
});
