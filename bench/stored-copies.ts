// The benchmark file's posts in the forms in which large corpora are stored. Other programs write them, once.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { writeBlueskyViews } from './bluesky-views.ts';
import { bytesOf } from './generate.ts';
import { duckdb, sqlText } from './peers.ts';

const BLUESKY_BYTES = 440e6;

function cachedCopy(file: string, name: string, write: (path: string) => void): string {
  const path = `.cache/bench/${basename(file, '.csv')}-${statSync(file).size}-${name}`;
  if (existsSync(path)) return path;
  mkdirSync('.cache/bench', { recursive: true });
  rmSync(`${path}.part`, { recursive: true, force: true });
  write(`${path}.part`);
  renameSync(`${path}.part`, path);
  return path;
}

function copyByDuckdb(file: string, name: string, options: string, limit = ''): string {
  return cachedCopy(file, name, (path) => {
    const [program, ...args] = duckdb(file, `COPY (FROM posts ${limit}) TO ${sqlText(path)} (${options})`);
    execFileSync(program, args, { stdio: 'pipe' });
  });
}

export const asParquet = (file: string, codec: 'snappy' | 'zstd'): string =>
  copyByDuckdb(file, `${codec}.parquet`, `FORMAT parquet, COMPRESSION ${codec}`);

export const asJsonLines = (file: string): string => copyByDuckdb(file, 'all.jsonl', 'FORMAT json');
export const asZstdJsonLines = (file: string): string =>
  copyByDuckdb(file, 'all.jsonl.zst', 'FORMAT json, COMPRESSION zstd');
export const asGzipCsv = (file: string): string => copyByDuckdb(file, 'all.csv.gz', 'FORMAT csv, COMPRESSION gzip');
export const firstPosts = (file: string, count: number): string =>
  copyByDuckdb(file, `first-${count}.csv`, 'FORMAT csv', `LIMIT ${count}`);

/** Reads in blocks, because on Linux a child's peak memory starts at its parent's. */
function* linesOf(path: string): Generator<Buffer> {
  let rest = Buffer.alloc(0);
  for (const block of bytesOf(path)) {
    rest = Buffer.concat([rest, block]);
    for (let end = rest.indexOf('\n'); end >= 0; end = rest.indexOf('\n')) {
      yield rest.subarray(0, end + 1);
      rest = rest.subarray(end + 1);
    }
  }
}

/** A folder of `.jsonl.gz` files, which are numbered from 000. */
export function asGzipParts(file: string, count: number): string {
  return cachedCopy(file, `${count}-parts`, (folder) => {
    const whole = asJsonLines(file);
    const partBytes = statSync(whole).size / count;
    let [lines, bytes, part] = [[] as Buffer[], 0, 0];
    mkdirSync(folder);
    for (const line of linesOf(whole)) {
      lines.push(line);
      bytes += line.length;
      if (bytes < Math.floor(partBytes * (part + 1))) continue;
      writeFileSync(join(folder, `${String(part++).padStart(3, '0')}.jsonl.gz`), gzipSync(Buffer.concat(lines)));
      lines = [];
    }
  });
}

export function asBlueskyViews(file: string): string {
  function* posts(): Generator<{ id: string; date: string; author: string; lang: string; text: string }> {
    for (const line of linesOf(asJsonLines(file))) {
      const { id, date, author, lang, text } = JSON.parse(line.toString());
      yield { id: String(id), date: new Date(date).toISOString(), author, lang, text: text ?? '' };
    }
  }
  return cachedCopy(file, 'bluesky.jsonl', (path) => writeBlueskyViews(path, posts(), BLUESKY_BYTES));
}
