// Fetches the tables that the page shows. A table is known by its whole question, so no panel can show another's answer.
import { type Signal, signal } from '@preact/signals';
import { useLayoutEffect } from 'preact/hooks';
import { type Failure, isQuick, type Table } from '../../answers.ts';
import { LIMITS } from '../../limits.ts';
import type { Question } from '../../requests.ts';
import { keyOf } from './address.ts';
import { place } from './place.ts';
import { answerOf, post } from './server.ts';

/** Undefined while the table is awaited. */
export type Outcome = Table | Failure | undefined;

export interface Entry {
  readonly question: Question;
  readonly outcome: Signal<Outcome>;
  users: number;
}

/** With this many answers kept, Back is immediate. */
const REMEMBERED_TABLES = 200;
const SLOW_AT_ONCE = 2;

/** The one that was used last comes last. */
const entries = new Map<string, Entry>();
const requests = new Map<AbortController, readonly Entry[]>();
const used = signal<readonly Entry[]>([]);
let isScheduled = false;

function cancel(controller: AbortController): void {
  controller.abort();
  requests.delete(controller);
}

async function send(asked: readonly Entry[]): Promise<void> {
  const controller = new AbortController();
  requests.set(controller, asked);
  const response = await post(
    'tables',
    asked.map(({ question }) => question),
    controller.signal,
  );
  const answers = await answerOf<(Table | Failure)[]>(response);
  if (!requests.delete(controller)) return;
  for (const [index, { outcome }] of asked.entries()) outcome.value = Array.isArray(answers) ? answers[index] : answers;
  schedule();
}

/** Cancels the work that is no longer wanted. The quick tables then go first, together, and the others follow. */
function dispatch(): void {
  isScheduled = false;
  for (const [controller, asked] of requests) if (asked.some(({ users }) => users === 0)) cancel(controller);
  for (const [key, { users, outcome }] of entries) {
    const answer = outcome.peek();
    if (users === 0 && (!answer || 'error' in answer || entries.size > REMEMBERED_TABLES)) entries.delete(key);
  }
  used.value = [...entries.values()].filter(({ users }) => users > 0);
  const running = [...requests.values()].flat();
  const waiting = [...entries.values()].filter((entry) => !entry.outcome.peek() && !running.includes(entry));
  const quick = waiting.filter(({ question }) => isQuick(question));
  if (running.some(({ question }) => isQuick(question))) return;
  // The pinned selection gets a pass of its own, which keeps its warnings apart.
  const { selection } = place.peek();
  const own = quick.filter(
    ({ question }) => keyOf(question.selection) === keyOf(selection.slice(0, question.selection.length)),
  );
  if (quick.length > 0) void send((own.length > 0 ? own : quick).slice(0, LIMITS.tables));
  else for (const entry of waiting.slice(0, Math.max(SLOW_AT_ONCE - running.length, 0))) void send([entry]);
}

/** Waits until every panel has said what it wants. */
function schedule(): void {
  if (!isScheduled) setTimeout(dispatch);
  isScheduled = true;
}

export function stop(stopped: readonly Entry[]): void {
  const together = [...requests].filter(([, asked]) => asked.some((entry) => stopped.includes(entry)));
  for (const [controller] of together) cancel(controller);
  for (const { outcome } of stopped) outcome.value ??= { error: 'Stopped.' };
  schedule();
}

export const stopAll = (): void => stop([...entries.values()]);

export function retry(failed: readonly Entry[]): void {
  for (const { outcome } of failed) if (outcome.value && 'error' in outcome.value) outcome.value = undefined;
  schedule();
}

export const retryAll = (): void => retry([...entries.values()]);

export function useTables(questions: readonly Question[]): Entry[] {
  const keys = questions.map((question) => JSON.stringify(question));
  const own = keys.map((key, index) => {
    const entry = entries.get(key) ?? { question: questions[index]!, outcome: signal(undefined), users: 0 };
    entries.delete(key);
    entries.set(key, entry);
    return entry;
  });
  useLayoutEffect(() => {
    for (const entry of own) entry.users++;
    schedule();
    return () => {
      for (const entry of own) entry.users--;
      schedule();
    };
  }, [keys.join()]);
  return own;
}

export function tableOf({ outcome: { value } }: Entry): Table | undefined {
  return value && 'rows' in value ? value : undefined;
}

/** A warning of a shared pass may concern any of its tables, so it is shown once, for the selection. */
export const hasSharedWarnings = ({ question }: Entry): boolean =>
  isQuick(question) && keyOf(question.selection) === keyOf(place.value.selection);

export function sharedWarnings(): string[] {
  // A chip's count may come from the pass of a narrower selection.
  const own = used.value.filter((entry) => hasSharedWarnings(entry) && entry.question.panel.kind !== 'count');
  return [...new Set(own.flatMap((entry) => tableOf(entry)?.warnings ?? []))];
}
