import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';

/** A folder that lasts as long as the test file. Call it at the top level. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'whistler-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  let files = 0;
  return {
    folder,
    path: (name) => join(folder, name),
    write(content, name = `file-${++files}.csv`) {
      const path = join(folder, name);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, content);
      return path;
    },
  };
}

export const quote = (text) => `"${String(text ?? '').replaceAll('"', '""')}"`;

/** A CSV of posts, given as texts or as objects with the same keys. */
export function csvOf(posts) {
  const rows = posts.map((post, index) => (typeof post === 'string' ? { id: index + 1, text: post } : post));
  const columns = Object.keys(rows[0] ?? { id: 0, text: 0 });
  return `${[columns.join(), ...rows.map((row) => columns.map((column) => quote(row[column])).join())].join('\n')}\n`;
}

export async function all(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}
