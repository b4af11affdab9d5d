// With --pseudonymise, no command prints or writes a handle, or the key.
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { createProgram } from '../../src/cli/program.ts';
import { serve } from '../explorer/served.ts';
import { whistler } from '../support/cli.ts';
import { scratchFolder } from '../support/files.ts';
import { HANDLE, KEY, namedPosts, writeKey } from '../support/named-posts.ts';

const files = scratchFolder();
const keyFile = writeKey(files);
const path = files.write(namedPosts(), 'posts.jsonl');
const table = files.write('author,name,side\nzorro1,Zorro One,left\n', 'accounts.csv');
const run = (args, options) => whistler([args[0], path, '--scheduler', 'sync', ...args.slice(1)], options);

const model = files.path('party.model');

beforeAll(async () => {
  const { code, stderr } = await run(['train', '--label', 'party', '-o', model]);
  expect(code, stderr).toBe(0);
});

/** Each of these repeats a real name, in a flag or a warning, unless it is withheld. */
const SELECTION = [
  ...['--without-author', 'zorro2,zorro99', '--without-mention', 'zorro98', '--without-word', '@zorro97'],
  ...['--not-matching', 'zorro96', '--join', table, '--where', 'name!=zorro95', '--distinct', 'id'],
];

/** The flags that make a command show the most. A command that is not listed runs without any. */
const CALLS = {
  ngrams: [['-k', '0']],
  compare: [
    ['--of', 'mentions', '--with-author', 'zorro1'],
    ['--of', 'authors', '--against-mention', 'zorro3'],
  ],
  concordance: [['--with-mention', 'zorro3']],
  timeline: [
    ['--token', '@zorro3,@zorro1'],
    ['--token', '@zorro3,@zorro1', '--format', 'svg'],
  ],
  network: [['--of', 'author-retweet', '--format', 'gexf']],
  coordination: [['--same', 'link', '--min-weight', '1', '--evidence']],
  copies: [['--evidence']],
  report: [['-o', 'report.html', '--trace', 'trace.json', '--profile-html', 'profile.html']],
  train: [['--label', 'party', '-o', 'party.model']],
  classify: [['--model', model]],
  count: [['--explain']],
  inspect: [[], ['--format', 'json', '-n', '200']],
};

const commands = createProgram().commands.filter(({ options }) =>
  options.some(({ long }) => long === '--pseudonymise'),
);

test('every command that selects posts can pseudonymise them', () => {
  const selecting = createProgram().commands.filter(({ options }) =>
    options.some(({ long }) => long === '--with-author'),
  );
  expect(selecting.length).toBeGreaterThan(15);
  expect(commands.map((command) => command.name())).toEqual(
    expect.arrayContaining(selecting.map((command) => command.name())),
  );
});

describe.concurrent('no handle is in the output of', () => {
  const ending = commands.filter((command) => command.name() !== 'explore');
  const calls = ending.flatMap((command) => {
    const selection = command.options.some(({ long }) => long === '--with-author') ? SELECTION : [];
    return (CALLS[command.name()] ?? [[]]).map((flags) => [command.name(), [...flags, ...selection]]);
  });
  test.for(calls)('%s', async ([name, flags], { expect }) => {
    const cwd = files.path(name);
    mkdirSync(cwd, { recursive: true });
    const { code, stdout, stderr } = await run([name, ...flags, '--pseudonymise', keyFile], { cwd });
    expect(code, stderr).toBe(0);
    expect(stdout.trim().split('\n').length, stdout).toBeGreaterThan(1);
    for (const output of [stdout, stderr, ...readdirSync(cwd).map((file) => readFileSync(`${cwd}/${file}`, 'utf8'))]) {
      expect(output.match(/.{0,80}zorro.{0,40}/gi)).toBeNull();
      expect(output).not.toContain(KEY);
      expect(output).not.toContain(keyFile);
    }
  });
});

test('no handle is in what the explorer serves or prints', async () => {
  const server = await serve([path, '--workers', '1', ...SELECTION, '--pseudonymise', keyFile]);
  onTestFinished(() => server.stop());
  await server.ready();
  const outputs = [JSON.stringify(await server.ask('status'))];
  for (const panel of [
    { kind: 'posts', page: 1 },
    ...['authors', 'mentions', 'words', 'urls'].map((of) => ({ kind: 'ranking', of, k: 100 })),
    { kind: 'edges', of: 'author-retweet' },
  ]) {
    const table = await server.table([], panel);
    expect(table.rows.length).toBeGreaterThan(0);
    outputs.push(JSON.stringify([table, await server.ask('recipe', { selection: [], panel })]));
  }
  const { stdout, stderr } = await server.stop();
  for (const output of [...outputs, stdout, stderr]) {
    expect(output.match(/.{0,80}zorro.{0,40}/gi)).toBeNull();
    expect(output).not.toContain(KEY);
    expect(output).not.toContain(keyFile);
  }
});

describe.concurrent('the command line', () => {
  test('shows handles in the report without the flag, so the search above could find them', async () => {
    const { stdout } = await run(['report', '-o', '-', ...SELECTION]);
    for (const name of ['zorro1', 'zorro99', 'zorro96']) expect(stdout).toContain(name);
  });

  test.for([
    ['KEYFILE', ['--pseudonymise', 'KEYFILE']],
    ['WITHHELD', ['--without-author', 'zorro1,WITHHELD', '--pseudonymise', 'new.key']],
    ['WITHHELD', ['--where', 'party!=WITHHELD', '--pseudonymise', 'new.key']],
  ])('refuses the placeholder %s of a copied command, and makes no key', async ([placeholder, flags], { expect }) => {
    const cwd = files.path('copied');
    mkdirSync(cwd, { recursive: true });
    const { code, stderr } = await run(['count', ...flags], { cwd });
    expect([code, stderr, readdirSync(cwd)]).toEqual([
      2,
      expect.stringContaining(`${placeholder} is a placeholder`),
      [],
    ]);
  });

  test('selects by real names, exempts a list, and keeps the columns that are asked for', async () => {
    const exempt = `file:${files.write('zorro1\n', 'public.txt')}`;
    const flags = [
      '--with-author',
      'zorro1,zorro3',
      '--columns',
      'author,party',
      '--format',
      'json',
      '--exempt',
      exempt,
    ];
    const { stdout, stderr } = await run(['posts', ...flags, '--pseudonymise', files.path('made.key')]);
    const rows = new Set(JSON.parse(stdout).map(({ author, party }) => `${author.toLowerCase()} ${party}`));
    expect([...rows]).toEqual(['zorro1 verde', expect.stringMatching(/^u[a-z2-7]{14} verde$/)]);
    expect(stderr).toMatch(/"party" is not pseudonymised.*a new key was made/s);
  });

  test('reads --columns and --token from lists, and keeps the columns that a list names', async () => {
    const list = (text, name) => `file:${files.write(text, name)}`;
    const [posts, timeline, missing] = await Promise.all([
      run(['posts', '-k', '1', '--columns', list('author\nparty\n', 'columns.txt'), '--pseudonymise', keyFile]),
      run(['timeline', '--by', 'year', '--token', list('@zorro1\n@zorro3\n', 'tokens.txt')]),
      run(['timeline', '--token', 'file:nothing.txt']),
    ]);
    expect(posts.stdout).toMatch(/^author,party\nu[a-z2-7]{14},\w+\n$/);
    expect(timeline.stdout).toMatch(/@zorro1,[1-9]\d*\n.*@zorro3,[1-9]/);
    expect(missing.stderr).toMatch(/nothing.txt.*file: names a list/);
  });

  test.for([
    [['--pseudonymise', keyFile, '--strict'], 'line 151: "…" is not valid JSON'],
    [['--pseudonymise', files.path('both.csv'), '-o', files.path('both.csv')], 'is also an input'],
    [['--exempt', 'ana'], 'need --pseudonymise'],
  ])('refuses %j', async ([flags, message], { expect }) => {
    const { code, stderr } = await run(['count', ...flags]);
    expect([code > 0, stderr]).toEqual([true, expect.stringContaining(message)]);
    expect(stderr).not.toMatch(HANDLE);
  });
});
