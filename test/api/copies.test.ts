import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TableQuery } from '../../src/api/query.ts';
import { sortedRows } from '../../src/engine/build/exchanges.ts';
import { mappedTable } from '../../src/engine/build/tables.ts';
import { similarPosts } from '../../src/transforms/similar-posts.ts';
import * as plain from '../oracles/coordination.ts';
import { seeded } from '../support/arbitraries.ts';
import { whistler } from '../support/cli.ts';
import { inlineContext, onEveryExecutor } from '../support/executors.ts';
import { all, csvOf, scratchFolder } from '../support/files.ts';

const files = scratchFolder();
const ctx = inlineContext();

const word = fc.oneof(
  fc.nat(11).map((number) => `w${number}`),
  fc.nat(400).map((number) => `é${number}`),
);
/** Posts are edits of a few originals, so that many pairs lie near any threshold. */
const corpora = fc
  .tuple(
    fc.array(fc.array(word, { minLength: 1, maxLength: 16, size: 'max' }), { minLength: 1, maxLength: 4 }),
    fc.array(
      fc.record({
        original: fc.nat(),
        cut: fc.nat(2),
        added: fc.array(word, { maxLength: 2 }),
        tagged: fc.nat(20),
        day: fc.nat(9),
        author: fc.constantFrom('ana', 'bo', 'cy'),
      }),
      { minLength: 2, maxLength: 60, size: 'max' },
    ),
  )
  .map(([originals, edits]) =>
    edits.map(({ original, cut, added, tagged, day, author }, index) => {
      const words = [...originals[original % originals.length].slice(cut), ...added];
      const text = `${words.map((one, at) => (at === tagged ? `#${one.toUpperCase()}` : one)).join(' ')} @user${index} https://t.co/${index}`;
      return { id: `p${index}`, date: `2025-03-1${day}`, author, text, words: new Set(words) };
    }),
  );
const settings = fc.record({
  similarity: fc.constantFrom(0.1, 1 / 3, 0.5, 0.7, 0.8, 0.9, 1),
  minWords: fc.constantFrom(1, 5),
});

const load = (context, posts, partitions) =>
  context.load(files.write(csvOf(posts.map(({ words, ...post }) => post))), { partitions });
const plainPairs = (posts, { similarity, minWords }) =>
  plain.similarPairs(
    posts.filter(({ words }) => words.size >= minWords),
    similarity,
  );

function plainMembers(posts, pairs) {
  return plain
    .components(pairs)
    .map((ids) => posts.filter(({ id }) => ids.has(id)).sort((a, b) => a.date.localeCompare(b.date)))
    .sort(
      (a, b) => b.length - a.length || a[0].date.localeCompare(b[0].date) || posts.indexOf(a[0]) - posts.indexOf(b[0]),
    );
}

const plainEvidence = (posts, pairs) =>
  plainMembers(posts, pairs).flatMap((own, index) =>
    own.map(({ date, author, id, text }) => ({ group: index + 1, date: new Date(date), author, id, text })),
  );

function plainGroups(posts, pairs) {
  return plainMembers(posts, pairs).map((own, index) => ({
    group: index + 1,
    posts: own.length,
    accounts: new Set(own.map(({ author }) => author)).size,
    first: new Date(own[0].date),
    last: new Date(own.at(-1).date),
    firstAuthor: own[0].author,
    text: own[0].text,
  }));
}

onEveryExecutor((env) => {
  test('pairs, groups, evidence and distinct posts equal brute force', async () => {
    const check = async (posts, options, partitions) => {
      const dataset = await load(env.ctx, posts, partitions);
      const pairs = plainPairs(posts, options);
      const query = dataset.copies(options);
      expect(await env.ctx.compute([query.pairs(), query, query.evidence()])).toEqual([
        pairs,
        plainGroups(posts, pairs),
        plainEvidence(posts, pairs),
      ]);
      const later = new Set(plain.components(pairs).flatMap((ids) => posts.filter(({ id }) => ids.has(id)).slice(1)));
      const kept = await all(dataset.distinct({ by: 'similar', ...options }).rows());
      expect(kept.map(({ id }) => id)).toEqual(posts.filter((post) => !later.has(post)).map(({ id }) => id));
    };
    await fc.assert(
      fc.asyncProperty(corpora, settings, fc.integer({ min: 1, max: 4 }), check),
      seeded(env.name === 'sync' ? 60 : 2),
    );
  });
});

test('words beyond the vocabulary change no pair', async () => {
  const check = async (posts, options, vocabulary) => {
    const { session, plan } = await load(ctx, posts, 2);
    const rows = sortedRows(similarPosts(plan, options, ['id'], vocabulary).pairs(), 0);
    const table = mappedTable([], rows, ({ source, target, similarity }) => ({ source, target, similarity }));
    expect(await new TableQuery(session, table)).toEqual(plainPairs(posts, options));
  };
  await fc.assert(fc.asyncProperty(corpora, settings, fc.integer({ min: 1, max: 12 }), check), seeded(40));
});

const TEXT = 'the river is rising again near the old bridge tonight';

test('retweets and short posts are left out by default, and dates and authors are not needed', async () => {
  const posts = await ctx.fromRows([TEXT, `RT @ana: ${TEXT}`, `${TEXT} #old_bridge`, 'good morning', 'good morning']);
  const group = { group: 1, posts: 2, accounts: 0, first: null, last: null, firstAuthor: null, text: TEXT };
  expect(await posts.copies({ similarity: 1 })).toEqual([group]);
  expect(await posts.copies({ includeRetweets: true, minWords: 2 })).toMatchObject([{ posts: 3 }, { posts: 2 }]);
  expect(await posts.copies({ minWords: 2, k: 1 })).toEqual([group]);
  expect(() => posts.copies().pairs()).toThrow(/no id column/);
  expect(() => posts.copies({ similarity: 80 })).toThrow('at most 1');
});

test('the evidence is that of one group, or of the k largest, and a group must exist', async () => {
  const posts = await ctx.fromRows(['good morning', TEXT, TEXT, 'Good morning', TEXT]);
  const rows = (group, ...texts) => texts.map((text) => ({ group, date: null, author: null, id: null, text }));
  const largest = posts.copies({ minWords: 2, k: 1 });
  expect(await posts.copies({ minWords: 2 }).evidence({ group: 2 })).toEqual(rows(2, 'good morning', 'Good morning'));
  expect(await largest.evidence()).toEqual(rows(1, TEXT, TEXT, TEXT));
  await expect(largest.evidence({ group: 2 })).rejects.toThrow('There is no group 2: these options give 1 group.');
  expect(() => largest.evidence({ group: 0 })).toThrow(/group must be/);
});

test('a flood of equal or nearly equal posts makes one group without its pairs, and listing those is refused', async () => {
  const flood = Array.from({ length: 60_000 }, (_, id) => `${id},${TEXT}${id % 2 ? ` w${id.toString(36)}` : ''}`);
  const posts = await ctx.load(files.write(`id,text\n${flood.join('\n')}\n${flood[0]}\n`));
  const groups = posts.copies();
  expect(await groups).toMatchObject([{ posts: 60_001 }]);
  expect(groups.warnings).toMatchObject([{ code: 'REPEATED_POSTS' }]);
  await expect(posts.copies().pairs()).rejects.toMatchObject({
    code: 'LIMIT_EXCEEDED',
    message: expect.stringContaining('--distinct text'),
  });
});

test('the commands list groups and pairs, and drop copies', async () => {
  const path = files.write(csvOf([TEXT, 'something else entirely, in other words', `${TEXT} too`]));
  const output = async (...args) => (await whistler([...args, path])).stdout;
  expect(await output('copies')).toBe(`group,posts,accounts,first,last,firstAuthor,text\n1,2,0,,,,${TEXT}\n`);
  expect(await output('copies', '--pairs')).toBe('source,target,similarity\n1,3,0.9\n');
  expect(await output('count', '--distinct', 'similar')).toBe('count\n2\n');
});

test('long posts are compared exactly up to the limit, and repeated records and lost dates are reported', async () => {
  const words = (first, length) =>
    Array.from({ length }, (_, index) => `w${((first + index) * 7919).toString(36)}`).join(' ');
  const post = (id, text, date = '2025-03-01T10:00:07Z') => ({ id, author: `a${id}`, date, text });
  const load = (...rows) => ctx.load(files.write(csvOf(rows)));
  const long = await load(post(1, words(0, 128)), post(2, words(0, 160)), post(3, `${words(0, 160)} ${words(0, 40)}`));
  expect((await long.copies().pairs()).map(({ similarity }) => similarity)).toEqual([0.8, 0.8, 1]);
  await expect((await load(post(1, words(0, 10_001)))).copies()).rejects.toThrow(/line 2.*10,000 distinct words/);

  const dirty = await load(...Array(9).fill(post(1, words(0, 6))), post(2, words(0, 6), 'soon'));
  const codesOf = async (query) => (await query) && query.warnings.map(({ code }) => code).sort();
  expect(await codesOf(dirty.copies())).toEqual(['LOST_DATES', 'REPEATED_POSTS']);
  expect(await codesOf(dirty.copies().pairs())).toContain('REPEATED_POSTS');
  const atOnce = await load(...[1, 2].map((id) => ({ ...post(id, words(0, 6)), author: 'ana' })));
  expect(await codesOf(atOnce.copies())).toEqual([]);
});

test('a retweet that its file marks only by the id of the original is a retweet everywhere', async () => {
  const text = 'one two three four five';
  const posts = await ctx.fromRows([
    { author: 'ana', text },
    ...['7', '7'].map((retweetOfId) => ({ author: 'bo', text, retweetOfId })),
  ]);
  const found = await ctx.compute([
    posts.copies(),
    posts.where({ retweet: true }).tweetCount(),
    posts.accounts({ k: 1 }),
  ]);
  expect(found).toMatchObject([[], 2, [{ author: 'bo', retweets: 2 }]]);
});
