import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { pythonWith } from '../../../scripts/python-environment.ts';

const PHRASES = [
  'Mañana hablamos del #Agua',
  'It’s a "great" day &amp; night',
  '\ufeff¿Qué pasó\nen #México?',
  '日本語 🙂',
];
const unless = (isNull, value) => (isNull ? null : value);

/** Every column but the id has nulls, some of them in stretches that fill a page. */
export const POSTS = Array.from({ length: 400 }, (_, index) => ({
  id: String(1_500_000_000_000_000_000n + BigInt((index * 7919) % 1000) * 2n ** 50n + BigInt(index)),
  date: unless(index % 97 === 50, Date.UTC(2022, 2, 1) + index * 3_600_017),
  author: unless(index % 11 === 3, `user${index % 9}`),
  text: unless(index % 13 === 5, `${PHRASES[index % 4]} ${'very '.repeat(index % 31)}#tag${index % 7} ${index}`),
  likes: unless(index > 100 && index < 300, index % 2 ? index : 2 ** 31 - 1 - index),
  score: unless(index % 5 === 1, index / 8 - 3),
  verified: unless(index % 17 === 2, index % 3 === 0 || index > 350),
  place: unless(index % 6 === 4, { name: unless(index % 4 === 1, `town ${index % 5}`), rank: index % 10 }),
  tags: unless(
    index % 8 === 7,
    Array.from({ length: index % 4 }, (_, item) => unless(item === 2, `t${index + item}`)),
  ),
}));

export const VARIANTS = [
  ...['none', 'snappy', 'gzip', 'brotli', 'lz4', 'zstd']
    .concat('dictionaries', 'delta lengths', 'delta prefixes', 'split streams', 'checksums')
    .flatMap((name) => [`${name} v1`, `${name} v2`]),
  ...['dictionary fallback', 'format 1', 'int96', 'microseconds', 'nanoseconds without a zone', 'unsigned ids'],
  ...['authors as bytes', 'required', 'no statistics', 'page index', 'empty groups'],
];

/** Has pyarrow write the posts as `<variant>.parquet` in a scratch folder. */
export function writeVariants(files) {
  const script = fileURLToPath(new URL('write_variants.py', import.meta.url));
  execFileSync(pythonWith('pyarrow'), [script, files.write(JSON.stringify(POSTS), 'posts.json'), files.folder]);
}
