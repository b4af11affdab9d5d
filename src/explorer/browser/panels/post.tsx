import type { ComponentChild, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { harmless } from '../../../writers/harmless.ts';
import type { Mark, Row } from '../../answers.ts';
import { groupingColumns, timeLabel } from '../labels.ts';
import { add } from '../state/place.ts';

const SHOWN_CHARACTERS = 700;
const MAX_FACTS = 5;

/** The marks are in order, and may overlap. */
function marked(text: string, marks: readonly Mark[]): ComponentChild[] {
  const parts: ComponentChild[] = [];
  let done = 0;
  for (const [start, end] of marks) {
    if (end <= Math.max(done, start) || start >= text.length) continue;
    parts.push(text.slice(done, start), <mark>{text.slice(Math.max(start, done), end)}</mark>);
    done = end;
  }
  return [...parts, text.slice(done)];
}

export function Post({ post, marks }: { post: Row; marks: readonly Mark[] }): VNode {
  const [isWhole, setWhole] = useState(false);
  const text = String(post.text);
  const isCut = !isWhole && text.length > SHOWN_CHARACTERS;
  const facts = ['likes', 'reposts', ...groupingColumns()]
    .filter(
      (column) =>
        !['author', 'lang', 'detectedLang'].includes(column) && Object.hasOwn(post, column) && post[column] !== null,
    )
    .slice(0, MAX_FACTS);
  return (
    <li>
      <p class="byline">
        {post.author ? (
          <button
            type="button"
            class="link"
            title="Keep this author's posts"
            onClick={() => add({ kind: 'author', values: [String(post.author)] })}
          >
            <bdi>{harmless(String(post.author))}</bdi>
          </button>
        ) : null}
        <time>{timeLabel(post.date, 'short')}</time>
        {facts.map((column) => (
          <bdi key={column}>{harmless(`${column}: ${post[column]}`)}</bdi>
        ))}
      </p>
      <p class="text" dir="auto">
        {marked(isCut ? text.slice(0, SHOWN_CHARACTERS).replace(/\p{Cs}$/u, '') : text, marks)}
        {isCut && (
          <button type="button" class="link" onClick={() => setWhole(true)}>
            … Show all
          </button>
        )}
      </p>
    </li>
  );
}

export function ConcordanceLine({ line: { date, author, left, match, right } }: { line: Row }): VNode {
  return (
    <li title={harmless([author, timeLabel(date, 'short')].filter(Boolean).join(', '))}>
      <span>
        <bdi>{harmless(String(left))}</bdi>
      </span>
      <mark>{harmless(String(match))}</mark>
      <span>
        <bdi>{harmless(String(right))}</bdi>
      </span>
    </li>
  );
}
