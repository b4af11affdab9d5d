import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { Menu } from './parts/controls.tsx';
import { conditionOf } from './search-syntax.ts';
import { add, changeable, place, replace } from './state/place.ts';
import { corpus } from './state/server.ts';

const EXAMPLES = [
  ['climate change', 'this word or phrase'],
  ['flood, drought', 'either of them'],
  ['vaccin*', 'words that start so'],
  ['#water, @ana', 'a hashtag or a mention'],
  ['from:ana', 'posts by this author'],
  ['likes>=100', 'a condition on any column'],
  ['date>=2020-03', 'posts from this date on'],
  ['/colou?r/', 'a regular expression'],
  ['-football', 'leaves those posts out'],
];

export function Search(): VNode {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    addEventListener('keydown', (event) => {
      if (event.key !== '/' || (event.target as Element).closest('input, select, dialog')) return;
      event.preventDefault();
      input.current!.focus();
    });
  }, []);
  const submit = (event: Event): void => {
    event.preventDefault();
    const condition = conditionOf(input.current!.value, corpus().columns);
    if (condition) add(condition);
    input.current!.value = '';
  };
  return (
    <search>
      <form onSubmit={submit}>
        <input
          ref={input}
          type="search"
          class="control"
          autocomplete="off"
          aria-label="Search the selected posts"
          placeholder={`Search: a word or phrase, #hashtag, ${corpus().isPseudonymised ? '@pseudonym, from:pseudonym' : '@mention, from:author'}`}
        />
      </form>
      <button type="button" class="control" popovertarget="syntax" aria-label="How to search" title="How to search">
        ?
      </button>
      <div id="syntax" popover="auto">
        <dl>{EXAMPLES.map(([typed, meaning]) => [<dt key={typed}>{typed}</dt>, <dd key={meaning}>{meaning}</dd>])}</dl>
        <p class="note">Each search narrows the selection further. The key / goes to the search box.</p>
      </div>
    </search>
  );
}

export function RetweetMenu(): VNode {
  const condition = place.value.selection[changeable('retweet')];
  return (
    <Menu
      label="Retweets"
      choices={[
        ['all', 'With retweets'],
        ['none', 'No retweets'],
        ['only', 'Only retweets'],
      ]}
      value={condition?.kind === 'retweet' ? (condition.not ? 'none' : 'only') : 'all'}
      onChange={(choice) =>
        replace('retweet', choice === 'all' ? undefined : { kind: 'retweet', not: choice === 'none' })
      }
    />
  );
}
