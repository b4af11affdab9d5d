import { describe, expect, test } from 'vitest';
import { normalisedMutualInformation } from '../../training/cluster-metrics.ts';
import { whistler } from '../support/cli.ts';
import { inlineContext, onEveryExecutor } from '../support/executors.ts';
import { csvOf, scratchFolder } from '../support/files.ts';
import { plantedPosts, plantedWord } from '../support/planted-topics.ts';

const { write } = scratchFolder();
const ctx = inlineContext();
const planted = plantedPosts();
const file = write(csvOf(planted));
const load = (posts, options) => ctx.load(write(csvOf(posts)), options);
const topicsOf = async (posts) => (await posts.list({ columns: ['topic'] })).map(({ topic }) => topic);

async function withWarnings(query) {
  const warnings = [];
  const rows = await query.run({ onWarning: (warning) => warnings.push(warning) });
  return { rows, warnings, codes: warnings.map(({ code }) => code) };
}

// More topics than stories leave the model choices, which any difference in its input would change.
const everything = (posts, options = { topics: 9, seed: 3 }) =>
  Promise.all([posts.topics(options), posts.topics({ ...options, by: 'month' }), topicsOf(posts.withTopics(options))]);

let expected: Promise<unknown>;
onEveryExecutor((env) => {
  test('topics do not depend on the executor or on partitions', async () => {
    expected ??= ctx.load(file, { partitions: 1 }).then(everything);
    expect(await everything(await env.ctx.load(file, { partitions: 7 }))).toEqual(await expected);
  });
});

test('planted stories are found, with their words, hashtags and a typical post', async () => {
  const posts = await ctx.load(file);
  const { rows, warnings } = await withWarnings(posts.topics({ topics: 5 }));
  const assigned = await topicsOf(posts.withTopics({ topics: 5 }));
  const stories = planted.map(({ story }) => story);
  expect(normalisedMutualInformation(assigned, stories)).toBeGreaterThan(0.99);
  expect(assigned.map((topic) => topic === null)).toEqual(stories.map((story) => story === 'none'));
  expect(warnings).toMatchObject([{ code: 'POSTS_WITHOUT_TOPIC', count: 60 }]);

  expect(rows.map(({ topic }) => topic)).toEqual([1, 2, 3, 4, 5]);
  expect(rows).toEqual(rows.toSorted((left, right) => right.posts - left.posts));
  for (const { topic, posts: count, share, words, hashtags, text } of rows) {
    expect(count).toBe(assigned.filter((own) => own === topic).length);
    expect(share).toBe(count / planted.length);
    const typical = planted.findIndex((post) => post.text === text);
    expect(assigned[typical]).toBe(topic);
    const story = Number(stories[typical].slice(1));
    expect(words).toMatch(new RegExp(`^${plantedWord(story, 0)}(, ${plantedWord(story, 0).slice(0, -1)}\\w+){9}$`));
    expect(hashtags).toBe(`#story${story}`);
  }
});

test('the greatest number of topics gives no warning about groups', async () => {
  const texts = Array.from({ length: 400 }, (_, post) => {
    const story = post % 100;
    return `${plantedWord(story, 0)} ${plantedWord(story, 1)} ${plantedWord(post, 2)} #tag${story}`;
  });
  const { rows, codes } = await withWarnings((await load(texts)).topics({ topics: 100, language: 'en' }));
  expect(rows.length).toBeGreaterThan(90);
  expect(codes).not.toContain('SIMILAR_GROUPS');
});

test('the seed decides the topics', async () => {
  const posts = await ctx.load(file);
  const [first, again, other] = await Promise.all([1, 1, 2].map((seed) => posts.topics({ topics: 9, seed })));
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});

test('groups have a row for every topic, also in an empty period', async () => {
  const posts = await ctx.load(file);
  const assigned = await topicsOf(posts.withTopics({ topics: 5 }));
  const overall = await posts.topics({ topics: 5 });
  const rows = ['01', '02', '03', '04'].flatMap((month) =>
    ['green', 'red'].flatMap((group) => {
      const own = assigned.filter((_, at) => planted[at].date.slice(5, 7) === month && planted[at].party === group);
      return overall.map(({ topic, words }) => {
        const count = own.filter((one) => one === topic).length;
        const share = own.length === 0 ? null : count / own.length;
        return { date: `2025-${month}-01`, group, topic, posts: count, share, words };
      });
    }),
  );
  expect(await posts.topics({ topics: 5, by: 'month,party' })).toEqual(rows);
});

test('any analysis can follow, and the topics are learnt only once', async () => {
  const posts = await ctx.load(file);
  const rows = await posts.topics({ topics: 5 });
  const labelled = posts.withTopics({ topics: 5 });
  const passes = (query) => query.explain().layers.filter(({ kind }) => kind === 'read').length;
  expect(passes(labelled.tweetCount())).toBe(1);
  const second = labelled.where({ columns: { topic: 2 } });
  expect(passes(second.tweetCount())).toBe(3);
  expect(await second.tweetCount()).toBe(rows[1].posts);
  expect(passes(second.repartition(5).hashtagHistogram())).toBe(1);
  expect(await labelled.groupByDate({ by: 'topic' })).toEqual([
    { group: '', count: 60 },
    ...rows.map(({ topic, posts: count }) => ({ group: String(topic), count })),
  ]);
});

test("the file's own column topic is kept under another name", async () => {
  const posts = await load(planted.map(({ story, ...post }) => ({ ...post, topic: story })));
  const { rows, codes } = await withWarnings(posts.withTopics({ topics: 5 }).list({ k: 1 }));
  expect(rows).toMatchObject([{ topic: expect.any(Number), topic_2: planted[0].story }]);
  expect(codes).toEqual(['RENAMED_COLUMN']);
});

test('copies of a post are counted, but teach the model nothing more', async () => {
  const copies = Array.from({ length: 900 }, (_, at) => ({ ...planted[0], text: `RT @user${at}: ${planted[0].text}` }));
  const rows = await (await load([...planted, ...copies])).topics({ topics: 5 });
  const plain = await (await ctx.load(file)).topics({ topics: 5 });
  expect(rows.map(({ words }) => words).sort()).toEqual(plain.map(({ words }) => words).sort());
  expect(rows[0].posts).toBe(plain.find(({ words }) => words === rows[0].words).posts + 900);
});

test('a word counts once in a post, however often it is repeated', async () => {
  const [one, ...others] = [plantedWord(0, 0), ...[0, 1, 2, 3].map((rank) => plantedWord(1, rank))];
  const texts = [`${`${one} `.repeat(30)}${others.join(' ')}`, others.join(' '), `${one} ${one}`];
  const posts = await load([...texts, ...planted.map(({ text }) => text)]);
  const [repeating, plain, alone] = await topicsOf(posts.withTopics({ topics: 5, language: 'en' }));
  expect([plain, repeating, alone]).toEqual([expect.any(Number), plain, null]);
});

describe('stop words', () => {
  const texts = planted.slice(0, 500).map(({ story, text }) => (story === 's0' ? `${text} pour l'économie` : text));
  const wordsOf = async (lang, options) => {
    const posts = await load(texts.map((text, at) => ({ lang: lang(at), text })));
    const { rows, codes } = await withWarnings(posts.topics({ topics: 5, ...options }));
    return { words: rows.flatMap(({ words }) => words.split(', ')), codes };
  };
  const french = (words) => words.filter((word) => !word.startsWith('z')).sort();

  test('follow the languages found, unless some are given', async () => {
    const mixed = (at) => (at % 2 ? 'en' : 'fr');
    expect(french((await wordsOf(mixed)).words)).toEqual(['économie']);
    expect(french((await wordsOf(mixed, { language: 'en' })).words)).toEqual(["l'économie", 'pour']);
    expect(french((await wordsOf(mixed, { stopwords: ['Économie'] })).words)).toEqual([]);
  });

  test('that cannot be found give a warning', async () => {
    expect((await wordsOf(() => 'cy')).codes).toContain('NO_STOP_WORDS');
    expect((await wordsOf(() => 'cy', { language: 'en' })).codes).not.toContain('NO_STOP_WORDS');
  });
});

describe('small and odd input', () => {
  test.each([
    ['no posts', []],
    ['one post', ['river flood warning']],
    ['no words', ['#agua @ana', '🙂', 'https://example.org/a', '12 34']],
    ['only stop words', ['the and of', 'of the and', 'and of the']],
    ['one text many times', new Array(50).fill('river flood warning')],
    ['one shared word', ['river alpha', 'river beta', 'river gamma']],
  ])('%s gives no topics, and says so', async (_, texts) => {
    const posts = await load(texts);
    for (const by of [undefined, 'id']) {
      expect(await withWarnings(posts.topics({ by, language: 'en' }))).toMatchObject({
        rows: [],
        codes: ['NO_TOPICS'],
      });
    }
    expect(await topicsOf(posts.withTopics())).toEqual(texts.map(() => null));
  });

  test('fewer posts or words than topics give fewer topics, also in a later run', async () => {
    const texts = ['river flood', 'match goal'].flatMap((text) => ['a1', 'b2', 'c3'].map((end) => `${text} ${end}`));
    const query = (await load(texts)).topics({ language: 'en' });
    for (const _ of ['first', 'second']) {
      const { rows, warnings } = await withWarnings(query);
      expect(rows.map(({ words, posts }) => [words, posts])).toEqual([
        ['river, flood', 3],
        ['match, goal', 3],
      ]);
      expect(warnings).toMatchObject([
        { code: 'FEWER_TOPICS', message: expect.stringContaining('2 topics of the 20') },
      ]);
    }
  });

  test('a single topic has its commonest words', async () => {
    const posts = await load([...['a1', 'b2', 'c3'].map((end) => `river flood ${end}`), 'flood d4']);
    expect(await posts.topics({ language: 'en' })).toMatchObject([{ topic: 1, posts: 3, words: 'flood, river' }]);
  });

  test('long posts are learnt from their start, and shown whole', async () => {
    const long = plantedPosts({ posts: 60, stories: 2, length: 400 }).map(({ text }) => text.replaceAll('zq', 'ñé'));
    const rows = await (await load(long)).topics({ topics: 2, language: 'en' });
    expect(rows).toHaveLength(2);
    for (const { text, words } of rows) {
      expect(long).toContain(text);
      expect(new Set(words.match(/ñé./g)).size).toBe(1);
    }
  });

  test('long posts give all the topics asked for, even if they tell fewer stories', async () => {
    const posts = await load(plantedPosts({ posts: 120, stories: 2, length: 100 }).map(({ text }) => text));
    expect(await posts.topics({ topics: 8, language: 'en' })).toHaveLength(8);
  });

  test.each([
    [{ topics: 1 }, 'topics must be a whole number from 2 to 100'],
    [{ topics: 101 }, 'topics must be a whole number from 2 to 100'],
    [{ seed: -1 }, 'seed must be'],
    [{ language: 'klingon' }, 'no stop words for "klingon"'],
    [{ k: 5 }, 'has no option "k"'],
  ])('%o is refused before anything is read', async (options, message) => {
    const posts = await ctx.load(file);
    expect(() => posts.topics(options)).toThrow(message);
    expect(() => posts.withTopics(options)).toThrow(message);
  });
});

test('a corpus larger than the sample, with many unknown words, gets the same topics in any partitions', async () => {
  const posts = plantedPosts({ posts: 54_000, length: 4 });
  const path = write(csvOf(posts.map(({ id, text }) => `${text} once${id} twice${id}`)));
  const [whole, split] = await Promise.all(
    [1, 5].map(async (partitions) =>
      topicsOf((await ctx.load(path, { partitions })).withTopics({ topics: 5, language: 'en' })),
    ),
  );
  expect(split.join()).toBe(whole.join());
  const stories = posts.map(({ story }) => story);
  expect(normalisedMutualInformation(whole, stories)).toBeGreaterThan(0.99);
});

test('the command gives what the library does', async () => {
  const posts = await ctx.load(file);
  const run = async (...flags) => {
    const common = ['--topics', '9', '--seed', '3', '--format', 'json', '--scheduler', 'sync'];
    return JSON.parse((await whistler(['topics', file, ...common, ...flags])).stdout);
  };
  const [rows, months, perPost] = await Promise.all([run(), run('--by', 'month'), run('--per-post')]);
  expect([rows, months, perPost.map(({ topic }) => topic)]).toEqual(await everything(posts));
  expect(perPost.map(({ text }) => text)).toEqual(planted.map(({ text }) => text));
});
