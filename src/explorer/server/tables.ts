// Answers the page's questions by calling the library.
import { type Query, TableQuery } from '../../api/query.ts';
import { messageOf, throwIfAborted, WhistlerError } from '../../common/errors.ts';
import type { Warning } from '../../common/warnings.ts';
import { formatCount } from '../../common/wording.ts';
import { type Failure, isQuick, type Row, type Table } from '../answers.ts';
import { LIMITS } from '../limits.ts';
import { analysisOf, selectingCalls } from '../recipes/analysis.ts';
import { makeCalls } from '../recipes/calls.ts';
import type { Question } from '../requests.ts';
import type { Corpus } from './corpus.ts';
import { marksOf } from './marks.ts';
import { pageMessage } from './messages.ts';
import { shownRows } from './shown-rows.ts';

interface Job {
  readonly query: Query<unknown>;
  tableOf(rows: readonly Row[], warnings: readonly Warning[]): Promise<Table>;
}

function jobOf(corpus: Corpus, question: Question): Job {
  const { panel, isWhole } = question;
  const analysis = analysisOf(question, corpus.setting);
  const posts = corpus.select(selectingCalls(analysis));
  const query = makeCalls<Query<unknown>>(posts, analysis.calls, corpus.select);
  return {
    query,
    async tableOf(all, warnings) {
      const rows = isWhole ? all : shownRows(panel, all);
      const hasMarks = !isWhole && (panel.kind === 'posts' || panel.kind === 'sample');
      return {
        columns: query instanceof TableQuery ? query.columns : ['count'],
        rows,
        total: all.length,
        marks: hasMarks
          ? await marksOf(
              posts.plan,
              rows.map(({ text }) => String(text)),
            )
          : undefined,
        // Every run repeats the warnings of the reading, which the page shows once.
        warnings: warnings
          .filter((warning) => !posts.plan.source.warnings?.includes(warning))
          .map(({ message }) => pageMessage(message)),
      };
    },
  };
}

const rowsOf = (value: unknown): Row[] => (typeof value === 'number' ? [{ count: value }] : (value as Row[]));

async function alone({ query, tableOf }: Job, signal: AbortSignal): Promise<Table> {
  if (!(query instanceof TableQuery)) return tableOf(rowsOf(await query.run({ signal })), query.warnings);
  const run = query.rows({ signal });
  const rows: Row[] = [];
  for await (const row of run) {
    if (rows.push(row) <= LIMITS.rows) continue;
    const message = `The table has over ${formatCount(LIMITS.rows)} rows. Choose a longer period, another column or fewer posts, or run its command.`;
    throw new WhistlerError('LIMIT_EXCEEDED', message);
  }
  return tableOf(rows, run.warnings);
}

async function together(corpus: Corpus, jobs: readonly Job[], signal: AbortSignal): Promise<Table[]> {
  const run = corpus.context.compute(jobs.map(({ query }) => query)).run({ signal });
  const values = await run;
  return Promise.all(jobs.map((job, index) => job.tableOf(rowsOf(values[index]), run.warnings)));
}

/** Quick tables share one pass. A table that fails gets a message, and does not keep the others from their rows. */
export async function answer(
  corpus: Corpus,
  questions: readonly Question[],
  signal: AbortSignal,
): Promise<(Table | Failure)[]> {
  if (questions.length > 1 && questions.every(isQuick)) {
    try {
      return await together(
        corpus,
        questions.map((question) => jobOf(corpus, question)),
        signal,
      );
    } catch {
      // Running them one by one shows which have failed.
    }
  }
  const answers: (Table | Failure)[] = [];
  for (const question of questions) {
    throwIfAborted(signal);
    try {
      answers.push(await alone(jobOf(corpus, question), signal));
    } catch (error) {
      answers.push({ error: pageMessage(messageOf(error)) });
    }
  }
  return answers;
}
