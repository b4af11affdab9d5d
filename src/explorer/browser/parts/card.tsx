// What every panel has: its waiting and failure, its warnings, its downloads, and the commands that reproduce it.
import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Caption } from '../../../charts/frame.ts';
import { counted } from '../../../common/wording.ts';
import { saveCsv, saveSvg } from '../../../report/browser/shell/downloads.ts';
import { harmless } from '../../../writers/harmless.ts';
import type { Failure, Table } from '../../answers.ts';
import type { Question } from '../../requests.ts';
import { selectionLabel } from '../labels.ts';
import { answerOf, post } from '../state/server.ts';
import { type Entry, hasSharedWarnings, retry, stop, tableOf, useTables } from '../state/tables.ts';
import { Dialog } from './controls.tsx';
import { RecipeOf } from './recipe.tsx';

export interface Source {
  readonly question: Question;
  /** Tells a panel's tables apart, if it has several. */
  readonly name?: string;
}

export interface Drawing extends Omit<Caption, 'title'> {
  draw(): SVGSVGElement;
}

interface CardProps {
  /** The file name of the downloads, without an extension. */
  readonly name: string;
  readonly title: string;
  /** Stands in place of the title. */
  readonly heading?: ComponentChildren;
  readonly controls?: ComponentChildren;
  readonly note?: ComponentChildren;
  readonly sources: readonly Source[];
  /** What to say if the tables have no rows. */
  readonly empty: string;
  figure?(tables: Table[]): Drawing;
  children(tables: Table[]): ComponentChildren;
}

/** A panel may show only some rows, or sort them by group, but its CSV has all that its command gives. */
async function wholeTableOf(entry: Entry): Promise<Table | Failure> {
  const shown = tableOf(entry)!;
  const { panel } = entry.question;
  const isRegrouped = panel.kind === 'values' || ('split' in panel && panel.split !== undefined);
  if (shown.rows.length === shown.total && !isRegrouped) return shown;
  const answers = await answerOf<[Table | Failure]>(await post('tables', [{ ...entry.question, isWhole: true }]));
  return Array.isArray(answers) ? answers[0] : answers;
}

export function Warnings({ warnings, about = '' }: { warnings: readonly string[]; about?: string }): VNode | null {
  if (warnings.length === 0) return null;
  return (
    <details class="warnings">
      <summary>
        {counted(warnings.length, 'warning')} {about}
      </summary>
      {warnings.map((warning) => (
        <p key={warning}>{harmless(warning)}</p>
      ))}
    </details>
  );
}

function Unfinished({ entries }: { entries: readonly Entry[] }): VNode {
  const failure = entries.map(({ outcome }) => outcome.value).find((outcome) => outcome && 'error' in outcome);
  return failure && 'error' in failure ? (
    <p class="failure" role="alert">
      {harmless(failure.error)}{' '}
      <button type="button" class="link" onClick={() => retry(entries)}>
        Try again
      </button>
    </p>
  ) : (
    <p class="waiting">
      Counting…{' '}
      <button type="button" class="link" onClick={() => stop(entries)}>
        Stop
      </button>
    </p>
  );
}

export function Card({ name, title, heading, controls, note, sources, empty, figure, children }: CardProps): VNode {
  const entries = useTables(sources.map(({ question }) => question));
  const [isExplained, setExplained] = useState(false);
  const [problem, setProblem] = useState<string>();
  const tables = entries.flatMap((entry) => tableOf(entry) ?? []);
  const warnings = entries.flatMap((entry) => (hasSharedWarnings(entry) ? [] : (tableOf(entry)?.warnings ?? [])));
  const isDone = tables.length === entries.length;
  const hasRows = isDone && tables.some(({ rows }) => rows.length > 0);

  const downloadCsv = async (index: number): Promise<void> => {
    const table = await wholeTableOf(entries[index]!);
    if ('error' in table) setProblem(table.error);
    else await saveCsv([name, sources[index]!.name?.toLowerCase()].filter(Boolean).join('-'), table);
  };
  const downloadSvg = (): void => {
    const { draw, legend, note } = figure!(tables);
    const about = `${selectionLabel(sources[0]!.question.selection)}. ${note ?? ''}`.trim();
    saveSvg(name, draw(), { title, legend, note: about });
  };
  const action = (label: string, purpose: string, isEnabled: boolean, onClick: () => unknown): VNode => (
    <button
      key={label}
      type="button"
      aria-label={`${purpose}: ${title}`}
      title={purpose}
      disabled={!isEnabled}
      onClick={onClick}
    >
      {label}
    </button>
  );

  return (
    <article
      class="card"
      data-panel={name}
      aria-label={title}
      aria-busy={entries.some(({ outcome }) => !outcome.value)}
      tabIndex={-1}
    >
      <header>
        {heading ?? <h3>{title}</h3>}
        {controls && <div class="settings">{controls}</div>}
        <div class="downloads">
          {sources.map(({ name: own }, index) => {
            const label = own ? `${own} CSV` : 'CSV';
            return action(label, `Download ${label}`, isDone, () => downloadCsv(index));
          })}
          {figure && action('SVG', 'Download SVG', hasRows, downloadSvg)}
          {action('Code', 'Show the command and the library call', true, () => setExplained(true))}
        </div>
      </header>
      {note && <p class="note">{note}</p>}
      <div class="body" data-fleeting>
        {!isDone ? <Unfinished entries={entries} /> : hasRows ? children(tables) : <p class="empty">{empty}</p>}
      </div>
      <Warnings warnings={[...new Set(warnings)]} />
      {isExplained && (
        <Dialog title={`Reproduce: ${title}`} onClose={() => setExplained(false)}>
          <p class="note">Run these in the folder where you started the explorer.</p>
          {sources.map(({ question, name: own }, index) => {
            const table = tableOf(entries[index]!);
            return (
              <div key={own}>
                {own && <h3>{own}</h3>}
                <RecipeOf question={question} />
                {table && table.rows.length < table.total && (
                  <p class="note">
                    The panel shows {table.rows.length} of its {counted(table.total, 'row')}.
                  </p>
                )}
              </div>
            );
          })}
        </Dialog>
      )}
      {problem && (
        <Dialog title="The table was not saved" onClose={() => setProblem(undefined)}>
          <p class="failure">{harmless(problem)}</p>
        </Dialog>
      )}
    </article>
  );
}

export function EmptyCard({ name, title, reason }: { name: string; title: string; reason: string }): VNode {
  return (
    <article class="card" data-panel={name} aria-label={title}>
      <h3>{title}</h3>
      <p class="empty">{reason}</p>
    </article>
  );
}
