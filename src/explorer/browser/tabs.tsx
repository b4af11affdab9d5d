import type { VNode } from 'preact';
import { Coordination } from './panels/coordination.tsx';
import { Copies } from './panels/copies.tsx';
import { Differences } from './panels/differences.tsx';
import { Networks } from './panels/networks.tsx';
import { Rankings } from './panels/rankings.tsx';
import { Topics } from './panels/topics.tsx';
import { moveAmongButtons } from './parts/controls.tsx';
import { setting } from './state/place.ts';

/** Only the open tab's panels are computed. */
const TABS = {
  rankings: ['Rankings', Rankings],
  differences: ['What sets it apart', Differences],
  networks: ['Networks', Networks],
  topics: ['Topics', Topics],
  copies: ['Copies', Copies],
  coordination: ['Coordination', Coordination],
} as const;

export function Tabs(): VNode {
  const names = Object.keys(TABS) as (keyof typeof TABS)[];
  const [open, setOpen] = setting('tab', names);
  const [label, Content] = TABS[open];
  const choose = (name: keyof typeof TABS, tab: Element): void => {
    setOpen(name);
    // On a laptop's screen, the timeline leaves too little room for a network.
    if (name === 'networks') tab.scrollIntoView({ block: 'start' });
  };
  return (
    <>
      <div
        class="tabs"
        role="tablist"
        aria-label="Analyses"
        onKeyDown={(event) => moveAmongButtons(event, { ArrowLeft: -1, ArrowRight: 1 })}
      >
        {names.map((name) => (
          <button
            key={name}
            type="button"
            role="tab"
            aria-selected={name === open}
            tabIndex={name === open ? 0 : -1}
            onClick={({ currentTarget }) => choose(name, currentTarget)}
          >
            {TABS[name][0]}
          </button>
        ))}
      </div>
      <div role="tabpanel" aria-label={label}>
        <Content />
      </div>
    </>
  );
}
