import { effect } from '@preact/signals';
import { render, type VNode } from 'preact';
import { counted, formatBytes } from '../../common/wording.ts';
import { switchTheme } from '../../report/browser/shell/page.ts';
import { harmless } from '../../writers/harmless.ts';
import type { Status } from '../answers.ts';
import { Chips } from './chips.tsx';
import { selectionLabel } from './labels.ts';
import { Posts } from './panels/posts.tsx';
import { Timeline } from './panels/timeline.tsx';
import { Warnings } from './parts/card.tsx';
import { SaveButtons } from './save.tsx';
import { RetweetMenu, Search } from './search.tsx';
import { followAddress, place } from './state/place.ts';
import { followReading, status } from './state/server.ts';
import { sharedWarnings } from './state/tables.ts';
import { Tabs } from './tabs.tsx';

function Reading({ now }: { now: Exclude<Status, { state: 'ready' }> }): VNode {
  return (
    <main class="reading">
      <h2>{now.state === 'failed' ? 'The posts could not be read' : 'Reading the posts'}</h2>
      {now.state === 'failed' ? (
        <p class="failure" role="alert">
          {harmless(now.error)}
        </p>
      ) : (
        <>
          {now.totalBytes > 0 ? (
            <progress aria-label="Reading" max={now.totalBytes} value={now.bytes} />
          ) : (
            <progress aria-label="Reading" />
          )}
          <p class="note">
            {now.totalBytes > 0
              ? `${counted(now.posts, 'post')}, ${formatBytes(now.bytes)} of ${formatBytes(now.totalBytes)}`
              : 'Opening the files…'}
          </p>
        </>
      )}
      {now.warnings.map((warning) => (
        <p key={warning} class="caution">
          {harmless(warning)}
        </p>
      ))}
    </main>
  );
}

const SelectionWarnings = (): VNode => <Warnings warnings={sharedWarnings()} about="about this selection" />;

function Page(): VNode | null {
  const now = status.value;
  if (!now) return null;
  return (
    <>
      <header class="top">
        <div>
          <p class="kind">Explore</p>
          <h1 dir="auto" title={now.title}>
            {harmless(now.title)}
          </h1>
        </div>
        {now.state === 'ready' && (
          <>
            <Search />
            <RetweetMenu />
            <SaveButtons />
          </>
        )}
        <button
          type="button"
          class="theme"
          aria-label="Switch between light and dark"
          title="Light or dark"
          onClick={switchTheme}
        >
          ◐
        </button>
      </header>
      {now.state === 'ready' ? (
        <>
          <Chips />
          <button
            type="button"
            class="control skip"
            onClick={() => document.querySelector<HTMLElement>('.posts .card')!.focus()}
          >
            Skip to the posts
          </button>
          <main class="workspace">
            <div class="analyses">
              <Warnings warnings={now.warnings} about="from reading the files" />
              <SelectionWarnings />
              <Timeline />
              <Tabs />
            </div>
            <Posts />
          </main>
        </>
      ) : (
        <Reading now={now} />
      )}
    </>
  );
}

followAddress();
// The title names the bookmarks, and the entries of the history.
effect(() => {
  document.title = `${selectionLabel(place.value.selection)} · ${status.value?.title ?? 'whistler explore'}`;
});
render(<Page />, document.body.appendChild(document.createElement('div')));
void followReading();
