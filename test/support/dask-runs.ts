import { execFileSync } from 'node:child_process';
import * as tables from '../oracles/tables.ts';

/** A CSV of about `megabytes`, and its whole hashtag histogram. */
export function taggedPosts(megabytes) {
  const filler = 'some words that take up room '.repeat(6);
  const tags = Array.from({ length: megabytes * 5000 }, (_, index) => [`#a${(index * index) % 997}`, `#b${index % 7}`]);
  const csv = `id,text\n${tags.map((pair, index) => `${index},"${filler}\n${pair.join(' ')}"\n`).join('')}`;
  return { csv, count: tags.length, histogram: tables.histogram(tags) };
}

/** Makes a context send its files as if no worker saw them. The namespace test has the real thing. */
export function withoutSharedStorage(posts) {
  posts.session.executor.canRead = async () => false;
  return posts;
}

/** The ids of a process's living children. */
export function childrenOf(pid) {
  return processes()
    .filter(({ parent }) => parent === pid)
    .map(({ id }) => id);
}

export const isRunning = (pid) => processes().some(({ id }) => id === pid);

function processes() {
  return execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith('Z'))
    .map(([id, parent]) => ({ id: Number(id), parent: Number(parent) }));
}

/** An `onProgress` that acts once, when so many posts have been read. `hasActed` says that the run got there. */
export function afterPosts(count, act) {
  const onProgress = ({ posts }) => {
    if (onProgress.hasActed || posts < count) return;
    onProgress.hasActed = true;
    act();
  };
  onProgress.hasActed = false;
  return onProgress;
}

export const descendantsOf = (pid) => childrenOf(pid).flatMap((child) => [child, ...descendantsOf(child)]);

/** For `vi.waitUntil`. */
export const SOON = { timeout: 20_000 };
