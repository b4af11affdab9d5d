import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { campaignPosts } from '../../bench/campaigns.ts';
import { isSignificant, poissonTail } from '../../src/operators/keyed/chance-model.ts';
import { withoutTracking } from '../../src/text/tracking-parameters.ts';
import * as plain from '../oracles/coordination.ts';
import { seeded } from '../support/arbitraries.ts';
import { whistler } from '../support/cli.ts';
import { inlineContext, onEveryExecutor } from '../support/executors.ts';
import { csvOf, scratchFolder } from '../support/files.ts';

const files = scratchFolder();
const ctx = inlineContext();
const START = Date.UTC(2025, 2, 1);
const dateAt = (seconds) => new Date(START + seconds * 1000).toISOString();
const namesOf = ({ edges }) => edges.map(({ source, target, weight }) => `${source} ${target} ${weight}`);

const corpora = fc.array(
  fc.record({
    author: fc.constantFrom('ana', 'bo', 'cy', 'di', 'ed', 'flo'),
    time: fc.nat(30).map((step) => START + (step % 10) * 10_000 + Math.floor(step / 10) * 600_000),
    objects: fc.array(fc.constantFrom('#a', '#b', '#c', '#d'), { maxLength: 3 }),
  }),
  { minLength: 1, maxLength: 40, size: 'max' },
);

onEveryExecutor((env) => {
  test('edges, evidence and groups equal brute force', async () => {
    const check = async (posts, within, minWeight, partitions) => {
      const rows = posts.map(({ author, time, objects }, id) => ({
        id: `p${id}`,
        date: new Date(time).toISOString(),
        author: id % 2 ? author : `@${author.toUpperCase()}`,
        text: `post ${objects.join(' ')}`,
      }));
      const query = (await env.ctx.load(files.write(csvOf(rows)), { partitions })).coordination({
        same: 'hashtag',
        within,
        minWeight,
      });
      const [{ edges }, evidence, groups] = await env.ctx.compute([query, query.evidence(), query.groups()]);
      const expected = plain.edges(posts, within).filter(({ weight }) => weight >= minWeight);
      expect(edges).toMatchObject(expected);

      const accounts = plain
        .components(expected)
        .map((names) => [...names].sort())
        .sort((a, b) => b.length - a.length || a[0].localeCompare(b[0]));
      const groupOf = ({ author }) => accounts.findIndex((names) => names.includes(author)) + 1;
      const kept = plain
        .matches(posts, within)
        .filter(({ a, b }) => expected.some(({ source, target }) => source === a.author && target === b.author));
      const behind = kept.flatMap(({ a, b, objects }) =>
        objects.flatMap((object) => [a, b].map((post) => `${groupOf(post)} ${object} p${posts.indexOf(post)}`)),
      );
      expect(evidence.map(({ group, object, id }) => `${group} ${object} ${id}`).sort()).toEqual(
        [...new Set(behind)].sort(),
      );
      expect(groups).toMatchObject(
        accounts.map((names, index) => {
          const times = [...new Set(kept.flatMap(({ a, b }) => (groupOf(a) === index + 1 ? [a, b] : [])))].map(
            ({ time }) => time,
          );
          return {
            group: index + 1,
            size: names.length,
            accounts: names.join(', '),
            posts: times.length,
            first: new Date(Math.min(...times)),
            last: new Date(Math.max(...times)),
          };
        }),
      );
    };
    await fc.assert(
      fc.asyncProperty(
        corpora,
        fc.constantFrom(0, 10, 60),
        fc.integer({ min: 1, max: 4 }),
        fc.integer({ min: 1, max: 4 }),
        check,
      ),
      seeded(env.name === 'sync' ? 50 : 2),
    );
  });
});

test('an account with thousands of partners, and a dense burst, equal brute force', async () => {
  const post = (author, seconds, ...objects) => ({ author, time: START + seconds * 1000, objects });
  const fans = Array.from({ length: 1200 }, (_, fan) =>
    [0, 1].flatMap((turn) => {
      const [seconds, tags] = [(turn * 1200 + fan) * 100, [`#t${fan}`, `#u${turn}`]];
      return [post('hub', seconds, ...tags), post(`f${fan}`, seconds + 1, ...tags)];
    }),
  );
  const burst = Array.from({ length: 150 }, (_, second) => post(`b${second % 3}`, second, '#a', `#b${second % 2}`));
  const rows = [...fans.flat(), ...burst].map(({ author, time, objects }) => ({
    author,
    date: new Date(time).toISOString(),
    text: objects.join(' '),
  }));
  const { edges } = await (await ctx.load(files.write(csvOf(rows)))).coordination({ same: 'hashtag' });
  const apart = [burst, ...fans].flatMap((posts) => plain.edges(posts, 60));
  expect(edges).toMatchObject(apart.sort((a, b) => Number(a.source > b.source) - Number(a.source < b.source)));
});

/** Each post is by another account, a second after the one before. */
async function linked(same, posts) {
  const rows = posts.map((post, index) => ({ date: dateAt(index), author: `a${index}`, text: 'some text', ...post }));
  const query = (await ctx.fromRows(rows)).coordination({ same, minWeight: 1 });
  return { pairs: namesOf(await query), warnings: query.warnings.map(({ code }) => code) };
}

test('each kind of object matches what it should, and a post without one matches nothing', async () => {
  const texts = (...list) => list.map((text) => ({ text }));
  const only = (pair, ...warnings) => ({ pairs: [`${pair} 1`], warnings });
  expect(
    await linked(
      'link',
      texts('https://a.org/x?utm_source=t&p=1', 'https://A.org/x?p=1&fbclid=9', 'https://a.org/x?p=2', 'no', 'no'),
    ),
  ).toEqual(only('a0 a1'));
  expect(await linked('text', texts('Vote  now', 'vote now ', 'vote', '', '', 'RT @x: hi', 'RT @x: hi'))).toEqual(
    only('a0 a1'),
  );
  expect(
    await linked('similar-text', texts('one two three four five @x', 'one two three four five six', 'one two')),
  ).toEqual(only('a0 a1'));
  expect(await linked('retweet', texts('RT @x: hi', 'RT @x: hi', 'RT @y: hi', 'hi', 'hi'))).toEqual(
    only('a0 a1', 'RETWEETS_MATCHED_BY_TEXT'),
  );
  expect(
    await linked(
      'retweet',
      ['7', '8', '7', null, null].map((retweetOfId) => ({ retweetOfId })),
    ),
  ).toEqual(only('a0 a2'));
  expect(
    await linked(
      'reply',
      ['7', '7', null, null].map((replyToId) => ({ replyToId })),
    ),
  ).toEqual(only('a0 a1'));
  expect(
    await linked(
      'image',
      ['x', 'x', 'NA', 'NA', '1.5E+18', '1.5E+18'].map((image) => ({ image })),
    ),
  ).toEqual(only('a0 a1', 'ROUNDED_OBJECTS'));
  expect(await linked('retweet', texts('hi', 'hi'))).toEqual({ pairs: [], warnings: ['NOTHING_SHARED'] });
  await expect(linked('reply', texts('hi'))).rejects.toThrow('--same replyTo');
  await expect(linked('retweets', texts('hi'))).rejects.toThrow('similar-text, reply or a column');
  for (const [same, post] of [
    ['media', { media: '[]' }],
    ['text', { text: '[removed]' }],
    ['text', { retweetOfId: '7' }],
  ])
    expect(await linked(same, [post, post])).toEqual({ pairs: [], warnings: ['NOTHING_SHARED'] });
});

test('coarse dates, repeated records and ids that belong to a chat get a warning', async () => {
  const warningsAt = async (...dates) =>
    (
      await linked(
        'text',
        dates.map((date) => ({ date })),
      )
    ).warnings;
  expect(await warningsAt('2025-03-01', '2025-03-01', '2025-03-02', '2025-03-02')).toEqual(['COARSE_DATES']);
  expect(await warningsAt(...[60, 120, 120, 420].map(dateAt))).toEqual(['COARSE_DATES']);
  expect(await warningsAt(...[1, 2, 2, 60].map(dateAt))).toEqual([]);
  expect((await linked('text', [{}, { author: 'a0', date: dateAt(0) }])).warnings).toEqual(['REPEATED_POSTS']);
  const twice = (...ids) => ids.map((id) => ({ id, author: 'a0', date: dateAt(7) }));
  expect((await linked('text', twice('1', '2'))).warnings).toEqual([]);
  expect((await linked('text', twice('1', '2', '1'))).warnings).toEqual(['REPEATED_POSTS']);
  const daily = twice('1', '2', '3', '1').map((post) => ({ ...post, date: '2025-03-01' }));
  expect((await linked('text', daily)).warnings).toEqual(['COARSE_DATES', 'REPEATED_POSTS']);
  const chat = files.write(`id,date,sender_id,message,reply_to_msg_id\n2,${dateAt(1)},5,hi,1\n`);
  const query = (await ctx.load(chat)).coordination({ same: 'reply' });
  await query;
  expect(query.warnings.map(({ code }) => code)).toContain('IDS_OF_CHATS');
});

test('posts without a date or an author are reported', async () => {
  const { pairs, warnings } = await linked(
    'hashtag',
    [{}, {}, { author: null }, { author: null }, { date: null }].map((post) => ({ text: '#a', ...post })),
  );
  expect([pairs, warnings.length, warnings.includes('MISSING_AUTHORS')]).toEqual([['a0 a1 1'], 2, true]);
});

test.each([
  ['https://a.org/?utm_medium=x#top', 'https://a.org/#top'],
  ['https://x.com/ana/status/1?s=20&t=abc', 'https://x.com/ana/status/1'],
  ['https://blog.org/x.com/?s=water', 'https://blog.org/x.com/?s=water'],
  ['https://www.youtube.com/watch?v=1&si=a&t=30', 'https://www.youtube.com/watch?v=1&t=30'],
])('%s without tracking is %s', (link, expected) => {
  expect(withoutTracking(link)).toBe(expected);
});

test('a viral burst is refused with its name and the remedy, which works', async () => {
  const burst = Array.from(
    { length: 11_000 },
    (_, index) => `${dateAt(index % 50)},a${index},#viral${index < 2 ? ' #small' : ''}`,
  );
  const posts = await ctx.load(files.write(`date,author,text\n${burst.join('\n')}\n`));
  await expect(posts.coordination({ same: 'hashtag' })).rejects.toMatchObject({
    code: 'LIMIT_EXCEEDED',
    message: expect.stringMatching(/#viral.*11,000 posts.*--max-shares 10000/),
  });
  const query = posts.coordination({ same: 'hashtag', maxShares: 10_000, minWeight: 1 });
  expect(namesOf(await query)).toEqual(['a0 a1 1']);
  expect(query.warnings).toMatchObject([{ code: 'VIRAL_OBJECTS', count: 1 }]);
  expect(await query.evidence()).toMatchObject([{ object: '#small' }, { object: '#small' }]);
});

test("the Poisson tail agrees with R's ppois", () => {
  // ppois(count - 1, mean, lower.tail = FALSE)
  for (const [count, mean, expected] of [
    [1, 1e-7, 9.9999995e-8],
    [3, 0.02, 1.31349244824e-6],
    [2, 2.5, 0.712702504816],
    [40, 3, 8.00309509252e-31],
    [900, 1000, 0.999377402216],
    [1200, 1000, 4.68420385587e-10],
  ])
    expect(poissonTail(count, mean) / expected).toBeCloseTo(1, 8);
});

test.each([
  ['planted groups', 12],
  ['nothing planted', 0],
])('among busy accounts, viral bursts and threads, and accounts that repeat themselves, with %s', async (_, groups) => {
  const { lines, planted } = campaignPosts({ posts: 60_000, groups, seed: 5 });
  const posts = await ctx.load(files.write([...lines].join('')));
  const [everything, { edges }] = await ctx.compute(
    [false, true].map((significant) => posts.coordination({ same: 'retweetOfId', significant })),
  );
  const found = edges.filter(({ source, target }) => planted.has(`${source} ${target}`)).length;
  expect(everything.edges.length - planted.size).toBeGreaterThan(500);
  expect(found).toBeGreaterThanOrEqual(0.95 * planted.size);
  expect(edges.length - found).toBeLessThanOrEqual(Math.max(0.05 * edges.length, 3));
});

const SMALL = files.write(
  csvOf(
    ['ana #a', 'bo #a', 'cy #a', 'ana #b', 'bo #b', 'di #c', 'ed #c'].map((line, id) => ({
      id,
      date: dateAt(id),
      author: line.split(' ')[0],
      text: line.split(' ')[1],
    })),
  ),
);

test("an edge's expected value follows the documented model", async () => {
  const { edges } = await (await ctx.load(SMALL)).coordination({ same: 'hashtag' });
  // Ana and Bo match twice in one sitting. Each then has 2 occasions and 2 shares, of 8 occasions and 7 shares in all.
  const mean = (2 * (2 + 5 * 2)) / (8 + 5 * 7);
  expect(edges).toMatchObject([
    { objects: 2, occasions: 1, expected: expect.closeTo(mean, 5), pValue: expect.closeTo(1 - Math.exp(-mean), 5) },
  ]);
});

test('it is pruned, measured and written like the other networks', async () => {
  const posts = await ctx.load(SMALL);
  const query = (options) => posts.coordination({ same: 'hashtag', minWeight: 1, ...options });
  expect(namesOf(await query({ largestComponent: true }))).toEqual(['ana bo 2', 'ana cy 1', 'bo cy 1']);
  expect((await query({ topNodes: 2 })).edges).toMatchObject([{ source: 'ana', target: 'bo', objects: 2 }]);
  expect((await query().nodes()).map(({ node, frequency }) => node + frequency)).toEqual([
    'ana3',
    'bo3',
    'cy2',
    'di1',
    'ed1',
  ]);
  await expect(query().evidence({ group: 3 })).rejects.toThrow('2 groups');

  const command = (...flags) => whistler(['coordination', SMALL, '--same', 'hashtag', '--min-weight', '1', ...flags]);
  await command('-o', files.path('accounts.graphml'));
  expect(readFileSync(files.path('accounts.graphml'), 'utf8').match(/<edge /g)).toHaveLength(4);
  expect((await command('--groups')).stdout).toContain(`1,3,3,5,${dateAt(0)},${dateAt(4)},"ana, bo, cy",#a | #b\n`);
  expect((await command('--group', '2')).stdout).toBe(
    `group,object,date,author,id,text\n2,#c,${dateAt(5)},di,5,#c\n2,#c,${dateAt(6)},ed,6,#c\n`,
  );
});

test('two busy accounts that share somewhat more than expected are not significant, however small the p-value', () => {
  const totals = { accounts: 60_000, strength: 3e6, shares: 1e6 };
  expect([isSignificant(357, 242, 3e-12, totals), isSignificant(20, 1, 3e-12, totals)]).toEqual([false, true]);
});
