import { closeSync, existsSync, mkdirSync, openSync, readSync, renameSync, writeFileSync } from 'node:fs';
import { Random } from '../src/common/random.ts';

const SYLLABLES = {
  latin: 'de la en co ra te an ri to es un ma si lo pe ca ne di mu va ción que ás ño the ing er st ou ch al is'.split(
    ' ',
  ),
  cyrillic: 'на по ко ра ст не то ов ен ли ва ро го ка ни ер да ть ла ми со ре ти мо де за бы ча ше жи ют ия'.split(
    ' ',
  ),
};

export type Script = keyof typeof SYLLABLES;

const POSTS_PER_WRITE = 20_000;

/** A rank with a Zipf-like tail and no upper bound, so that the vocabulary keeps growing (Heaps' law). */
function rank(random: Random, scale: number, steepness: number): number {
  return Math.floor(scale * ((1 - random.next()) ** -steepness - 1)) % 2 ** 40;
}

function spell(number: number, syllables: readonly string[]): string {
  const rest = Math.floor(number / syllables.length);
  return syllables[number % syllables.length] + (rest > 0 ? spell(rest - 1, syllables) : '');
}

function row(random: Random, id: number, syllables: readonly string[]): string {
  const parts: string[] = [];
  for (let left = 8 + random.below(36); left > 0; left--) {
    parts.push(spell(rank(random, 120, 1.6), syllables) + (random.chance(0.06) ? ',' : ''));
  }
  while (random.chance(0.3)) parts.push(`#${spell(2000 + rank(random, 200, 1.4), syllables)}`);
  while (random.chance(0.3)) parts.push(`@user_${rank(random, 300, 1.4).toString(36)}`);
  if (random.chance(0.6))
    parts.push(`${random.chance(0.2) ? '\n' : ''}https://t.co/${random.below(2 ** 32).toString(36)}`);
  const date = new Date(Date.UTC(2020, 0) + random.below(730 * 86_400) * 1000).toISOString();
  return `${id},${date},user_${random.below(5000)},es,"${parts.join(' ')}"\n`;
}

/** Writes a file from parts, or finds it from an earlier run, and returns its path. */
export function cachedFile(name: string, parts: () => Iterable<string | Uint8Array>): string {
  const path = `.cache/bench/${name}`;
  if (existsSync(path)) return path;
  mkdirSync('.cache/bench', { recursive: true });
  const file = openSync(`${path}.part`, 'w');
  for (const part of parts()) writeFileSync(file, part);
  closeSync(file);
  renameSync(`${path}.part`, path);
  return path;
}

export function* bytesOf(path: string): Generator<Uint8Array> {
  const file = openSync(path, 'r');
  const buffer = Buffer.alloc(1 << 20);
  for (let length = readSync(file, buffer); length > 0; length = readSync(file, buffer))
    yield buffer.subarray(0, length);
  closeSync(file);
}

/** A CSV of made-up posts. */
export function generatedPosts(posts: number, script: Script = 'latin'): string {
  return cachedFile(`${script}-${posts}.csv`, function* () {
    const random = new Random(1);
    yield 'id,date,author,lang,text\n';
    for (let first = 0; first < posts; first += POSTS_PER_WRITE) {
      const length = Math.min(POSTS_PER_WRITE, posts - first);
      yield Array.from({ length }, (_, index) => row(random, first + index, SYLLABLES[script])).join('');
    }
  });
}

/** Like `generatedPosts`, but a tenth of the posts copy a recent one, half of them with a word added. */
export function postsWithCopies(posts: number): string {
  return cachedFile(`copies-${posts}.csv`, function* () {
    const random = new Random(1);
    yield 'id,date,author,lang,text\n';
    for (let first = 0; first < posts; first += POSTS_PER_WRITE) {
      const lines: string[] = [];
      for (let id = first; id < Math.min(first + POSTS_PER_WRITE, posts); id++) {
        const line = row(random, id, SYLLABLES.latin);
        const original = lines.length > 0 && random.chance(0.1) ? random.favour(lines) : undefined;
        const added = random.chance(0.5) ? `${spell(rank(random, 120, 1.6), SYLLABLES.latin)} ` : '';
        lines.push(original ? `${line.split('"')[0]}"${added}${original.split('"')[1]}"\n` : line);
      }
      yield lines.join('');
    }
  });
}

const WORDS_PER_POST = 31;
const BIGRAM_POSTS = 1_000_000;
export const DISTINCT_BIGRAMS = BIGRAM_POSTS * (WORDS_PER_POST - 1);
/** Every so many posts come again, far from the first time, so that their counts meet only in a merge. */
export const REPEAT_EVERY = 1000;

/** Every word is new, which is the hardest case: the dictionary grows as fast as the table. */
export function* distinctBigrams(): Generator<string> {
  const post = (index: number): string =>
    `${Array.from({ length: WORDS_PER_POST }, (_, word) => `w${(index * WORDS_PER_POST + word).toString(36)}`).join(' ')}\n`;
  yield 'text\n';
  for (let first = 0; first < BIGRAM_POSTS; first += REPEAT_EVERY)
    yield Array.from({ length: REPEAT_EVERY }, (_, index) => post(first + index)).join('');
  for (let index = 0; index < BIGRAM_POSTS; index += REPEAT_EVERY) yield post(index);
}

export const distinctBigramsFile = (): string => cachedFile('distinct-bigrams.csv', distinctBigrams);
