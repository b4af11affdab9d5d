import { checkKeys } from '../common/options.ts';
import { mapStage } from '../engine/build/compose.ts';
import { exchange, sortedRows } from '../engine/build/exchanges.ts';
import { mappedTable, streamedTable, type TableStage } from '../engine/build/tables.ts';
import type { RunContext } from '../engine/client/run-context.ts';
import { fieldsOf } from '../engine/plan/dataset-plan.ts';
import { mapRows, type RowStream } from '../engine/plan/row-stream.ts';
import { sideInput } from '../engine/plan/side-inputs.ts';
import type { DatasetPlan } from '../engine/plan/stages.ts';
import { SIMILARITY_OPTIONS, type SimilarityOptions, similarPosts } from '../transforms/similar-posts.ts';
import { checkGroupExists, chosenGroup, type EvidenceOptions } from './coordination/evidence.ts';
import { type Repeats, repeatWarnings } from './coordination/match-warnings.ts';
import { checkK } from './histogram.ts';

export interface CopiesOptions extends SimilarityOptions {
  /** How many groups to keep, the largest first. The default, 0, keeps all. */
  readonly k?: number;
}

export interface CopyGroup {
  /** Counts from 1, for the group with the most posts. */
  group: number;
  posts: number;
  /** How many distinct authors wrote them. */
  accounts: number;
  /** Null if none of the posts has a date. */
  first: Date | null;
  last: Date | null;
  /** The author of the earliest post. */
  firstAuthor: string | null;
  /** The text of the earliest post. */
  text: string;
}

export interface CopyPair {
  /** The id of the post that comes first in the files. */
  source: string | null;
  target: string | null;
  /** The Jaccard index of their sets of words. */
  similarity: number;
}

export interface CopyEvidence {
  group: number;
  date: Date | null;
  author: string | null;
  id: string | null;
  text: string;
}

const dateOrNull = (time: number): Date | null => (Number.isNaN(time) ? null : new Date(time));

async function* warningOfRepeats<Row>(
  stream: RowStream<Row>,
  run: RunContext,
  repeatsIn: (row: Row) => Repeats,
): RowStream<Row> {
  const all = { repeatedIds: 0, repeatsWithoutId: 0 };
  for await (const rows of stream) {
    for (const { repeatedIds, repeatsWithoutId } of rows.map(repeatsIn)) {
      all.repeatedIds += repeatedIds;
      all.repeatsWithoutId += repeatsWithoutId;
    }
    yield rows;
  }
  for (const warning of repeatWarnings(all)) run.warn(warning);
}

export function copyGroups(dataset: DatasetPlan, options: CopiesOptions): TableStage<CopyGroup> {
  checkKeys('copies', options, [...SIMILARITY_OPTIONS, 'k']);
  const members = similarPosts(dataset, options, ['date', 'author', 'id', 'text']).members();
  const rows = mapStage(sortedRows(exchange(members, 'summariseCopyGroups'), checkK(options.k ?? 0)), (stream, run) => {
    let group = 0;
    return mapRows(
      warningOfRepeats(stream, run, (repeats) => repeats),
      ({ posts, accounts, first, last, firstAuthor, text }) => ({
        group: ++group,
        posts,
        accounts,
        first: dateOrNull(first),
        last: dateOrNull(last),
        firstAuthor: firstAuthor || null,
        text,
      }),
    );
  });
  return streamedTable(['group', 'posts', 'accounts', 'first', 'last', 'firstAuthor', 'text'], rows);
}

export function copyEvidence(
  dataset: DatasetPlan,
  options: CopiesOptions,
  choice: EvidenceOptions,
): TableStage<CopyEvidence> {
  const only = chosenGroup(choice);
  const members = similarPosts(dataset, options, ['date', 'author', 'id', 'text']).members();
  const groups = sortedRows(exchange(members, 'summariseCopyGroups'), checkK(options.k ?? 0));
  const numbering = mapStage(groups, async (stream, run) => {
    const numbers = new Map<number, number>();
    let count = 0;
    for await (const rows of warningOfRepeats(stream, run, (repeats) => repeats)) {
      for (const { group } of rows) {
        count++;
        if (only === undefined || only === count) numbers.set(group, count);
      }
    }
    checkGroupExists(only, count);
    return { numbers: sideInput(numbers) };
  });
  return mappedTable(
    ['group', 'date', 'author', 'id', 'text'],
    sortedRows(exchange(members, 'listCopyEvidence', numbering), 0),
    ({ group, time, account, id, text }) => ({
      group,
      date: dateOrNull(time),
      author: account || null,
      id: id || null,
      text,
    }),
  );
}

export function copyPairs(dataset: DatasetPlan, options: SimilarityOptions): TableStage<CopyPair> {
  if (!fieldsOf(dataset).includes('id')) dataset.source.requireField('id');
  const pairs = mapStage(sortedRows(similarPosts(dataset, options, ['id']).pairs(), 0), (stream, run) =>
    warningOfRepeats(stream, run, ({ source, target, similarity }) => ({
      repeatedIds: Number(source !== '' && source === target && similarity === 1),
      repeatsWithoutId: 0,
    })),
  );
  const table = mappedTable(['source', 'target', 'similarity'], pairs, ({ source, target, similarity }) => ({
    source: source || null,
    target: target || null,
    similarity,
  }));
  return { ...table, fractional: ['similarity'] };
}
