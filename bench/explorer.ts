// npm run bench:explorer -- [FILE] [--rounds N] [--selections N]
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { formatBytes, formatCount } from '../src/common/wording.ts';
import type { CorpusFacts, Failure, Status, Table } from '../src/explorer/answers.ts';
import { periodsFor, within } from '../src/explorer/browser/panels/periods.ts';
import type { Condition, Panel, Question, Selection, Tokens } from '../src/explorer/requests.ts';
import { generatedPosts } from './generate.ts';
import { describeMachine, median, printTable, race, whistler } from './measure.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '5' }, selections: { type: 'string', default: '200' } },
});
const file = positionals[0] ?? generatedPosts(2_000_000);
const [rounds, selections] = [Number(values.rounds), Number(values.selections)];
const MEMORY_READINGS = 8;

// Brings the file into the page cache.
race({ count: whistler('count', file) }, 1);
console.log(`${describeMachine()}\n${formatBytes(statSync(file).size)}`);

const started = performance.now();
const server = spawn(process.execPath, ['dist/cli.js', 'explore', file, '--no-open', '--port', '0'], {
  stdio: ['ignore', 'pipe', 'ignore'],
});
process.on('exit', () => server.kill('SIGINT'));
const address = new URL(String(await once(server.stdout, 'data')));
const secondsSince = (start: number): number => (performance.now() - start) / 1000;
const toAddress = secondsSince(started);

async function send<Answer>(path: string, body?: unknown): Promise<Answer> {
  // A connection that stays open would time out while a command is being timed.
  const headers = { 'Content-Type': 'application/json', Connection: 'close' };
  const options = body ? { method: 'POST', body: JSON.stringify(body) } : {};
  return (await fetch(`${address.origin}/api/${path}${address.search}`, { headers, ...options })).json();
}

async function read(): Promise<CorpusFacts> {
  for (; ; await sleep(20)) {
    const status = await send<Status>('status');
    if (status.state === 'failed') throw new Error(status.error);
    if (status.state === 'ready') return status.corpus;
  }
}

async function ask(questions: readonly Question[]): Promise<Table[]> {
  const answers = await send<(Table | Failure)[] | Failure>('tables', questions);
  for (const answer of [answers].flat()) if ('error' in answer) throw new Error(answer.error);
  return answers as Table[];
}

const corpus = await read();
console.log(
  `The address came after ${toAddress.toFixed(2)} s, and the posts were read after ${secondsSince(started).toFixed(2)} s.`,
);
const [from, to] = corpus.days!;

/** What the page asks for first. The server keeps no answers, so a repeated selection is as new as any. */
function firstPanels(selection: Selection): Promise<Table[]> {
  const panels: Panel[] = [
    { kind: 'count' },
    { kind: 'volume', period: periodsFor([within({ from, to }, selection)])[0] },
    ...(['hashtags', 'mentions', 'authors'] as const).map((of): Panel => ({ kind: 'ranking', of, k: 10 })),
    { kind: 'posts', sort: 'date', page: 1 },
  ];
  return ask(panels.map((panel) => ({ selection, panel })));
}

async function commonest(of: Tokens): Promise<string[]> {
  const [table] = await ask([{ selection: [], panel: { kind: 'ranking', of, k: 100 } }]);
  return table!.rows.map(({ token }) => String(token));
}

const [words, hashtags, authors] = [await commonest('words'), await commonest('hashtags'), await commonest('authors')];
const [months] = await ask([{ selection: [], panel: { kind: 'volume', period: 'month' } }]);
const busiest = months!.rows.toSorted((a, b) => Number(b.count) - Number(a.count)).map(({ date }) => String(date));
const nth = (items: readonly string[], rank: number): string => items[rank % items.length]!;
const KINDS: Record<string, (rank: number) => Condition> = {
  'A word': (rank) => ({ kind: 'word', values: [nth(words, rank)] }),
  'A hashtag': (rank) => ({ kind: 'hashtag', values: [nth(hashtags, rank)] }),
  'An author': (rank) => ({ kind: 'author', values: [nth(authors, rank)] }),
  'A month': (rank) => ({ kind: 'dates', from: nth(busiest, rank), to: nth(busiest, rank).slice(0, 7) }),
  'All but an author': (rank) => ({ kind: 'author', values: [nth(authors, rank)], not: true }),
  'All but a word': (rank) => ({ kind: 'word', values: [nth(words, rank)], not: true }),
};
const cases: [string, Selection][] = [
  ...Object.entries(KINDS).map(([name, conditionOf]): [string, Selection] => [name, [conditionOf(0)]]),
  ['All posts', []],
];

// The command and the selections take turns, so that a slow spell of the machine falls on all of them.
const commandSeconds: number[] = [];
const results = cases.map(([name, selection]) => ({ name, selection, posts: 0, seconds: [] as number[] }));
for (let round = 0; round < rounds; round++) {
  commandSeconds.push(race({ hashtags: whistler('hashtags', file) }, 1).hashtags.seconds);
  for (const result of results) {
    const start = performance.now();
    result.posts = Number((await firstPanels(result.selection))[0]!.rows[0]!.count);
    result.seconds.push(secondsSince(start));
  }
}
const command = median(commandSeconds);
printTable(
  `Six panels for the commonest value of each kind, median of ${rounds}. "whistler hashtags" took ${command.toFixed(2)} s.`,
  results.map(({ name, posts, seconds }) => ({
    Selection: name,
    Posts: formatCount(posts),
    Time: `${median(seconds).toFixed(2)} s`,
    'Of the command': `${(median(seconds) / command).toFixed(2)}×`,
  })),
);

const residentBytes = (): number => 1024 * Number(execFileSync('ps', ['-o', 'rss=', '-p', String(server.pid)]));
const kinds = Object.values(KINDS);
const readings = [{ Selections: '0', Memory: formatBytes(residentBytes()) }];
for (let done = 1; done <= selections; done++) {
  await firstPanels([kinds[done % kinds.length]!(Math.ceil(done / kinds.length))]);
  if (done % Math.ceil(selections / MEMORY_READINGS) === 0)
    readings.push({ Selections: String(done), Memory: formatBytes(residentBytes()) });
}
printTable("The server's resident memory, over different selections in a row", readings);
server.kill('SIGINT');
