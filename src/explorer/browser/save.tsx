// Saves the selected posts, or a report of them.
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { save } from '../../report/browser/shell/downloads.ts';
import { harmless } from '../../writers/harmless.ts';
import type { Failure } from '../answers.ts';
import type { FilePanel, Question } from '../requests.ts';
import { selectionLabel } from './labels.ts';
import { Dialog, Menu } from './parts/controls.tsx';
import { RecipeOf } from './parts/recipe.tsx';
import { place } from './state/place.ts';
import { answerOf, post } from './state/server.ts';

type Format = Extract<FilePanel, { kind: 'convert' }>['format'];

const FORMATS = [
  ['csv', 'CSV'],
  ['xlsx', 'Excel'],
  ['jsonl', 'JSON Lines'],
  ['parquet', 'Parquet'],
] as const;

/** Returns what to tell the user. */
async function download(question: Question<FilePanel>, name: string, signal: AbortSignal): Promise<string> {
  const response = await post('file', question, signal);
  if (response.headers.get('Content-Type')?.includes('json')) return (await answerOf<Failure>(response)).error;
  const file = await response.blob().catch(() => undefined);
  if (!file) return 'The download broke off, and nothing was saved.';
  save(name, 'application/octet-stream', [file]);
  return `Saved as ${name}.`;
}

function Saving({ isReport, onClose }: { isReport: boolean; onClose(): void }): VNode {
  const [format, setFormat] = useState<Format>('csv');
  const [work, setWork] = useState<AbortController>();
  const [message, setMessage] = useState('');
  useEffect(() => () => work?.abort(), [work]);
  const { selection } = place.value;
  const question: Question<FilePanel> = {
    selection,
    panel: isReport ? { kind: 'report' } : { kind: 'convert', format },
  };
  const start = async (): Promise<void> => {
    const controller = new AbortController();
    setWork(controller);
    setMessage('Working…');
    const outcome = await download(question, isReport ? 'report.html' : `selection.${format}`, controller.signal);
    setMessage(controller.signal.aborted ? 'Stopped.' : outcome);
    setWork(undefined);
  };
  return (
    <Dialog title={isReport ? 'Make a report of the selection' : 'Download the selected posts'} onClose={onClose}>
      <p>
        {selectionLabel(selection)}.{' '}
        {isReport &&
          'The report is one HTML file that opens offline. It quotes some posts, and your searches as you typed them.'}
      </p>
      <div class="actions">
        {!isReport && <Menu<Format> label="Format" choices={FORMATS} value={format} onChange={setFormat} />}
        <button type="button" class="control primary" onClick={work ? () => work.abort() : start}>
          {work ? 'Stop' : 'Save'}
        </button>
        <span role="status">{harmless(message)}</span>
      </div>
      <RecipeOf question={question} />
    </Dialog>
  );
}

export function SaveButtons(): VNode {
  const [open, setOpen] = useState<'posts' | 'report'>();
  return (
    <>
      <button type="button" class="control" onClick={() => setOpen('posts')}>
        Download posts
      </button>
      <button type="button" class="control" onClick={() => setOpen('report')}>
        Make a report
      </button>
      {open && <Saving isReport={open === 'report'} onClose={() => setOpen(undefined)} />}
    </>
  );
}
