import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

function exportedNames(file) {
  const source = readFileSync(file, 'utf8');
  const all = (pattern) => [...source.matchAll(pattern)].map(([, found]) => found);
  return [
    ...all(/^export \* from '(.+)'/gm).flatMap((path) => exportedNames(join(dirname(file), `${path}.ts`))),
    ...all(/^export \{([^}]*)\}/gm).flatMap((list) => list.match(/\w+(?=\s*(?:,|$))/g) ?? []),
    ...all(/^export (?:function|const) (\w+)/gm),
  ];
}

// With `export *`, the compiler lets one function hide another of the same name, and the host then calls the wrong one.
test('no two kernels are exported under one name', () => {
  const names = exportedNames('kernels/index.ts');
  expect(names).toEqual(expect.arrayContaining(['allocate', 'scanCsv', 'extractWords']));
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});
