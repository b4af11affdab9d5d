import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Context, fromModule } from '../../src/index.ts';
import { LIBRARY, node } from '../support/cli.ts';
import { onEveryExecutor } from '../support/executors.ts';
import { all, csvOf, scratchFolder } from '../support/files.ts';

const files = scratchFolder();
const POSTS = [
  { date: '2020-01-01', author: 'ana', text: 'red fox &amp;lt; red' },
  { date: '2020-01-02', author: 'bo', text: 'red hen' },
  { date: '2020-01-02', author: 'ana', text: 'owl' },
];
const path = files.write(csvOf(POSTS));

files.write('{ "name": "shout", "main": "index.js" }', 'code/node_modules/shout/package.json');
files.write("exports.shout = (text) => require('node:util').format('%s!', text);", 'code/node_modules/shout/index.js');
files.write('export const split = (text: string): string[] => text.split(" ");', 'code/split.ts');
files.write('?', 'code/mark.txt');
const moduleSource = (log) => `import { appendFileSync, readFileSync } from 'node:fs';
import { shout } from 'shout';
import { split } from './split.ts';
let mark: string;
export async function setup() {
  mark = readFileSync(new URL('./mark.txt', import.meta.url), 'utf8');
  appendFileSync(${JSON.stringify(log)}, 'setup\\n');
}
export const teardown = () => appendFileSync(${JSON.stringify(log)}, 'teardown\\n');
export default (post: { text: string }) => split(post.text).map((word) => shout(word) + mark);
export function fail(): never {
  throw new RangeError('no more');
}`;

onEveryExecutor((env) => {
  const load = (options) => env.ctx.load(path, { partitions: 2, ...options });

  test('the four primitives take inline functions with arguments', async () => {
    const posts = await load();
    const words = (post, dropped) => post.text.split(' ').filter((word) => !dropped.has(word));
    const arg = new Set(['&lt;', 'owl']);
    const result = await env.ctx.compute({
      histogram: posts.histogram(words, { arg, k: 2 }),
      otherArg: posts.histogram(words, { arg: new Set(['red', '&lt;']), k: 1 }),
      network: posts.coonet((post) => [post.author, ...post.text.split(' ').slice(0, 1)], { minWeight: 1 }),
      matrix: posts.matrixSum(async (post) => (post.author === 'bo' ? { bo: -1.5, all: 0 } : { all: 0.1 })),
      range: posts.range((post) => post.text.length, { min: 3, max: 7, columns: ['text'] }).page(),
    });
    expect(result.histogram).toEqual([
      { token: 'red', count: 3 },
      { token: 'fox', count: 1 },
    ]);
    expect(result.otherArg).toEqual([{ token: 'fox', count: 1 }]);
    expect(result.network.edges.map(({ source, target }) => `${source}-${target}`)).toEqual([
      'ana-owl',
      'ana-red',
      'bo-red',
    ]);
    expect(result.matrix).toEqual([
      { column: 'all', count: 2, sum: 0.2 },
      { column: 'bo', count: 1, sum: -1.5 },
    ]);
    expect(result.range.map(({ text, score }) => [text, score])).toEqual([
      ['red hen', 7],
      ['owl', 3],
    ]);
  });

  test('filter and map feed any analysis, and new columns keep their types', async () => {
    const posts = (await load())
      .filter((post, day) => post.date <= day, { arg: new Date('2020-01-01') })
      .map((post) => ({ text: `${post.text} #${post.author}`, isLong: true, seen: new Date(5), size: 2 }), {
        adds: ['isLong', 'seen', 'size'],
      });
    const expected = {
      date: new Date('2020-01-01'),
      author: 'ana',
      text: 'red fox &lt; red #ana',
      isLong: true,
      seen: new Date(5),
      size: 2,
    };
    expect(await all(posts.rows())).toEqual([expected]);
    expect(await (await posts.persist()).page()).toEqual([expected]);
    expect(await posts.hashtagHistogram({ by: 'isLong', weight: 'size' })).toEqual([
      { group: 'true', token: '#ana', count: 2 },
    ]);
  });

  test("a file's own column names outlast map, and are refused after mapPartitions", async () => {
    const posts = await env.ctx.load(files.write('username,text\nana,#a\n'));
    expect(await posts.map(() => ({})).hashtagHistogram({ by: 'username' })).toMatchObject([{ group: 'ana' }]);
    const query = posts.mapPartitions((all) => all).hashtagHistogram({ by: 'username' });
    await expect(query).rejects.toMatchObject({ code: 'UNKNOWN_COLUMN' });
  });

  test('replies after map do not depend on partitions', async () => {
    const replies = files.write('author,text,replyTo\nana,@bo hi,\nana,@cy hi,\nana,hi,di\n');
    for (const partitions of [1, 3]) {
      const posts = (await env.ctx.load(replies, { partitions })).map(() => ({}));
      expect((await posts.network({ of: 'author-reply' })).edges).toHaveLength(3);
    }
  });

  test('undated posts of a whole partition are not charged to its last file', async () => {
    const dated = (count, date) => `${date},a\n`.repeat(count);
    const paths = [dated(45, '2020-01-01') + dated(5, ''), dated(2, '2020-01-01')].map((rows) =>
      files.write(`date,text\n${rows}`),
    );
    const query = (await env.ctx.load(paths, { partitions: 1 })).mapPartitions((all) => all).groupByDate();
    expect(await query).toEqual([{ date: '2020-01-01', count: 47 }]);
    expect(query.warnings).toMatchObject([{ file: 'the posts', count: 5 }]);
  });

  test('a function can have the text as the file has it', async () => {
    expect(await (await load()).histogram((post) => post.text.match(/&\S+/g), { rawText: true })).toEqual([
      { token: '&amp;lt;', count: 1 },
    ]);
  });

  test('mapPartitions sees each partition whole, the same in every query', async () => {
    const many = await env.ctx.load(files.write(`text\n${'a\n'.repeat(30_000)}`), { partitions: 3 });
    const sizes = many.mapPartitions((posts) => [{ text: `#n${posts.length}` }]);
    const [tags] = await env.ctx.compute([sizes.hashtagHistogram(), many.repartition(7).tweetCount()]);
    expect(tags).toEqual([{ token: '#n10000', count: 3 }]);
    expect(await all(sizes.rows())).toHaveLength(3);
  });

  test("a module's export runs with its imports, and each worker sets it up and tears it down once", async () => {
    const log = files.write('', `${env.name}.log`);
    const code = fromModule(files.write(moduleSource(log), `code/${env.name}.ts`));
    const ctx = new Context(env.options);
    const posts = await ctx.load(path, { partitions: 12 });
    for (const _ of [1, 2]) expect(await posts.histogram(code, { k: 1 })).toEqual([{ token: 'red!?', count: 3 }]);
    await ctx.close();
    const count = (line) =>
      readFileSync(log, 'utf8')
        .split('\n')
        .filter((each) => each === line).length;
    expect(count('setup')).toSatisfy((setups) => setups >= 1 && setups <= (env.name === 'sync' ? 1 : 2));
    await expect.poll(() => count('teardown'), { timeout: 20_000 }).toBe(count('setup'));
  });

  test("an exception comes back with its place and the user's own stack", async () => {
    const module = files.write(moduleSource(files.path('unused.log')), 'code/failing.ts');
    await expect(
      (await load()).where({ author: 'bo' }).histogram(fromModule(module, { export: 'fail' })),
    ).rejects.toMatchObject({
      code: 'USER_CODE_FAILED',
      message: `${path}, line 3: your function threw RangeError: no more`,
      stack: expect.stringMatching(/at fail \(.*failing\.ts:12:\d+\)$/),
    });
  });

  const outer = 3;
  test.each([
    [(posts) => posts.filter((post) => post.text.length > outer).tweetCount(), /line 2: .*uses outer.*fromModule/],
    [(posts) => posts.histogram((post) => post.text), /a list of tokens/],
    [(posts) => posts.histogram(() => [1]), /tokens that are strings, not 1/],
    [(posts) => posts.range(() => 'high').tweetCount(), /finite numbers/],
    [(posts) => posts.map(() => ({ mood: 1 })).tweetCount(), /adds: \["mood"\]/],
    [(posts) => posts.map(() => ({ date: 'today' })).groupByDate(), /"date" a date/],
    [(posts) => posts.mapPartitions(() => Promise.reject('no')).tweetCount(), /the partition from line 2: .* threw no/],
    [(posts) => posts.histogram(fromModule(files.path('code/split.ts'))), /exports are: split/],
    [
      (posts) => posts.histogram(fromModule(files.write('import "nowhere";', 'code/lost.js'))),
      /Cannot bundle.*nowhere/s,
    ],
  ])('explains the mistake in %s', async (query, message) => {
    await expect(load().then(query)).rejects.toMatchObject({
      code: 'USER_CODE_FAILED',
      message: expect.stringMatching(message),
    });
  });

  test('a function that never answers can be cancelled', async () => {
    const controller = new AbortController();
    const onEvent = ({ type }) => type === 'task-start' && setTimeout(() => controller.abort(), 100);
    const run = (await load())
      .filter(() => new Promise(() => {}))
      .tweetCount()
      .run({ signal: controller.signal, onEvent });
    await expect(run).rejects.toMatchObject({ code: 'ABORTED' });
  });

  test('code works from TypeScript run with tsx', async () => {
    const script = files.write(
      `import { Context, fromModule } from '${LIBRARY}';
      const ctx = new Context(${JSON.stringify(env.options)});
      const posts = await ctx.load(${JSON.stringify(path)});
      const inline = posts.histogram((post: { text: string }) => {
        const first = (text: string): string => text[0];
        return [first(post.text)];
      });
      const exported = ctx.submit(fromModule(new URL('./split.ts', import.meta.url), { export: 'split' }), 'a b');
      console.log(JSON.stringify([(await inline)[0], await exported]));
      await ctx.close();`,
      'code/script.mts',
    );
    expect(await node(['--import', 'tsx', script])).toMatchObject({
      stdout: '[{"token":"r","count":2},["a","b"]]\n',
      stderr: '',
    });
  });

  test('futures can be passed to other calls, also inside lists', async () => {
    const squares = env.ctx.map((value) => value * value, [1, 2, 3]);
    const total = env.ctx.submit(
      ({ parts }, first) => new Map([[parts.reduce((a, b) => a + b), first]]),
      { parts: squares },
      squares[0],
    );
    expect(await total).toEqual(new Map([[14, 1]]));
    expect(await Promise.all(squares)).toEqual([1, 4, 9]);
  });

  test('futures are read as they complete', async () => {
    const slow = env.ctx.submit(() => 'first');
    const waiting = env.ctx.submit((word) => new Promise((resolve) => setTimeout(resolve, 50, `after ${word}`)), slow);
    await slow;
    expect(await all(env.ctx.asCompleted([waiting, slow]))).toEqual([
      { index: 1, value: 'first' },
      { index: 0, value: 'after first' },
    ]);
  });

  test('a cancelled or failed future takes those that wait for it along', async () => {
    const endless = env.ctx.submit(() => new Promise(() => {}));
    const failing = env.ctx.submit(function broken() {
      throw new Error('oh');
    });
    const [afterEndless, afterFailing] = env.ctx.map((value) => value, [endless, failing]);
    setTimeout(() => endless.cancel(), 100);
    await expect(afterEndless).rejects.toMatchObject({ code: 'ABORTED' });
    await expect(afterFailing).rejects.toMatchObject({
      code: 'USER_CODE_FAILED',
      message: 'broken: your function threw Error: oh',
    });
  });
});

test.each(['threads', 'processes'])(
  'on %s, code that exits is a crash, and an endless loop can be cancelled',
  async (scheduler) => {
    await using ctx = new Context({ scheduler, workers: 1 });
    await expect(ctx.submit(() => process.exit(3))).rejects.toMatchObject({
      code: 'WORKER_CRASHED',
      message: expect.stringContaining('exit code 3'),
    });
    const endless = ctx.submit(() => {
      while (true);
    });
    setTimeout(() => endless.cancel(), 500);
    await expect(endless).rejects.toMatchObject({ code: 'ABORTED' });
    expect(await ctx.submit(() => 1)).toBe(1);
  },
);

test('an inline function can import a module on a thread, which starts from the code cache', async () => {
  // It is made from text, because Vitest would rewrite the import.
  const extensionOf = new Function("return async (path) => (await import('node:path')).extname(path)")();
  await using ctx = new Context({ scheduler: 'threads', workers: 1 });
  expect(await ctx.submit(extensionOf, 'posts.csv')).toBe('.csv');
});
