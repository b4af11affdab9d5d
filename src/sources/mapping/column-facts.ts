import { MISSING } from '../../batch/ids.ts';
import { DERIVED } from '../layouts/layout.ts';
import { isDeletedAccount } from './deleted-accounts.ts';
import { meaningsOf } from './name-words.ts';
import type { Sample } from './sample.ts';
import { plainId } from './values.ts';
import type { Meaning } from './vocabulary.ts';

const MAX_VALUES = 200;

/** What the first records show of one column. Its values are read only when they are needed. */
export class ColumnFacts {
  readonly path: string;
  readonly meanings: readonly Meaning[];
  readonly #sample: Sample;
  #cells: readonly string[] | undefined;
  #values: readonly string[] | undefined;

  constructor(sample: Sample, path: string, name = path) {
    this.path = path;
    this.meanings = path.startsWith(DERIVED) ? [] : meaningsOf(name);
    this.#sample = sample;
  }

  get #filled(): readonly string[] {
    this.#cells ??= this.#sample.values(this.path);
    return this.#cells;
  }

  /** The first values that are not missing. */
  get values(): readonly string[] {
    this.#values ??= this.#filled
      .slice(0, MAX_VALUES)
      .map((value) => value.trim())
      .filter((value) => value !== '' && !MISSING.test(value));
    return this.#values;
  }

  get distinct(): number {
    return new Set(this.values).size;
  }

  /** The share of the values that are distinct. */
  get variety(): number {
    return this.distinct / Math.max(this.values.length, 1);
  }

  means(...meanings: Meaning[]): boolean {
    return meanings.some((meaning) => this.meanings.includes(meaning));
  }

  /** Whether the values are small integers that mostly go up by one or start again, as row numbers do. */
  countsRows(): boolean {
    if (this.values.length < 2 || !this.values.every((value) => /^\d{1,6}$/.test(plainId(value)))) return false;
    const numbers = this.values.map(plainId);
    const follows = (value: number, previous: number): boolean =>
      value === previous + 1 || (value === Number(numbers[0]) && value <= 1 && previous > value + 1);
    const steps = numbers.slice(1).filter((value, row) => follows(Number(value), Number(numbers[row])));
    return steps.length >= 0.8 * (numbers.length - 1);
  }

  /** Whether each author has one value for all their posts, and different authors have different values. */
  belongsTo(authors: ColumnFacts | undefined): boolean {
    // The sample leaves out empty cells, so two columns can be compared row by row only if they have as many.
    if (!authors || authors.#filled.length !== this.#filled.length) return false;
    const byAuthor = new Map<string, string>();
    const repeated = new Set<string>();
    for (const [row, author] of authors.#filled.slice(0, MAX_VALUES).entries()) {
      const value = this.#filled[row]!;
      if (MISSING.test(author) || isDeletedAccount(author)) continue;
      if (!byAuthor.has(author)) byAuthor.set(author, value);
      else if (byAuthor.get(author) === value) repeated.add(value);
      else return false;
    }
    return repeated.size > 0 && this.distinct > 1 && this.distinct >= 0.8 * byAuthor.size;
  }
}
