import { expect, test } from 'vitest';
import { sampleCsv } from '../../sample/generate.ts';
import { duckdb } from '../support/duckdb.ts';
import { onEveryExecutor } from '../support/executors.ts';
import { all, csvOf, scratchFolder } from '../support/files.ts';

const files = scratchFolder();
const sample = files.write(sampleCsv());
// The sample's hashtags are all set off by spaces, so a simple pattern finds them.
const TAGS = `(SELECT *, unnest(regexp_extract_all(lower(text), '#\\pL+')) AS token FROM read_csv('${sample}'))`;

const ids = async (posts) => (await all(posts.rows())).map(({ id }) => Number(id));

onEveryExecutor((env) => {
  const load = (posts, options) => env.ctx.load(files.write(csvOf(posts)), { partitions: 3, ...options });

  test.each([
    [{ by: 'month' }, "strftime(date AT TIME ZONE 'UTC', '%Y-%m-01')", 'count(*)'],
    [{ by: 'lang', countPosts: true }, 'lang', 'count(DISTINCT id)'],
    [{ by: 'author', weight: 'likes' }, 'author', 'sum(likes)'],
  ])('hashtags with %j agree with DuckDB', async (options, group, count) => {
    const expected = await duckdb(`
      FROM (SELECT ${group} AS "group", token, ${count} AS count FROM ${TAGS} GROUP BY ALL)
      QUALIFY row_number() OVER (PARTITION BY "group" ORDER BY count DESC, token) <= 3 ORDER BY 1, 3 DESC, 2`);
    expect(await (await env.ctx.load(sample, { partitions: 5 })).hashtagHistogram({ ...options, k: 3 })).toEqual(
      expected,
    );
  });

  test('distinct posts agree with DuckDB, across files and partitions', async () => {
    const posts = await env.ctx.load([sample, files.write(sampleCsv())], { partitions: 7 });
    const firsts = await duckdb(`SELECT min(id) AS id FROM read_csv('${sample}') GROUP BY text ORDER BY 1`);
    expect(await ids(posts.distinct({ by: 'text' }))).toEqual(firsts.map(({ id }) => id));
    const [total, byId] = await env.ctx.compute([posts.tweetCount(), posts.distinct().repartition(2).tweetCount()]);
    expect(byId).toBe(total / 2);
  });

  test('posts are never de-duplicated by a rounded or missing id', async () => {
    const written = ['1500000000000000001', '1500000000000000002', '1500000000000000001', '1.5E+18', '1.5E+18', '', ''];
    const query = (await load(written.map((id) => ({ id, text: 'a' })))).distinct().tweetCount();
    expect(await query).toBe(6);
    expect(query.warnings).toContainEqual(expect.objectContaining({ code: 'UNUSABLE_IDS', count: 4 }));
  });

  test.each([
    ['in other float forms', ['1.5e18', '1,5E18', '1500000000000000000.0']],
    ['that say they are missing', ['nan', 'None', 'NULL', '#N/A']],
    ['that a spreadsheet filled with zeros', Array.from({ length: 20 }, (_, row) => `1321540000000${row + 10}0000`)],
  ])('ids %s de-duplicate nothing, also once persisted', async (_, written) => {
    const posts = await load([...written, ...written].map((id) => ({ id, text: 'a' })));
    const counts = [posts, await posts.persist()].map((each) => each.distinct().tweetCount());
    expect(await Promise.all(counts)).toEqual([written.length * 2, written.length * 2]);
  });

  test('a sample depends on its seed, and not on partitions', async () => {
    const posts = await env.ctx.load(sample);
    const drawn = await ids(posts.sample({ size: 500, seed: 1 }));
    expect(drawn).toHaveLength(500);
    expect(await ids(posts.repartition(13).sample({ size: 500, seed: 1 }))).toEqual(drawn);
    expect(await ids(posts.sample({ size: 500, seed: 2 }))).not.toEqual(drawn);
    const total = await posts.tweetCount();
    expect(drawn.filter((id) => id <= total / 2).length).toSatisfy((count) => Math.abs(count - 250) < 40);
    expect(await posts.sample({ fraction: 0.25 }).tweetCount()).toBe(Math.round(total / 4));
  });

  test.each([
    [{ word: 'RÍO' }, [1, 2]],
    [{ word: ['río crece', 'nada'] }, [1, 4]],
    [{ hashtag: 'agua' }, [1, 3]],
    [{ mention: '@BO', hashtag: '#Agua' }, [3]],
    [{ author: '@ana' }, [1, 2]],
    [{ pattern: '^el\\b' }, [1]],
    [{ pattern: '\\brí\\w\\b' }, [1, 2]],
    [{ pattern: '\\#agua\\b|[\\@\\-]zz' }, [1, 3]],
    [{ pattern: /río/g }, [1, 2, 3]],
    [{ retweet: true }, [3]],
    [{ retweet: false, hashtag: 'agua' }, [1]],
    [{ hashtag: [] }, []],
  ])('where %j', async (conditions, expected) => {
    const texts = ['El río crece #Agua', 'crece el río', 'RT @bo: ríos #agua', 'nada #aguas'];
    const posts = await load(
      texts.map((text, row) => ({ id: row + 1, author: ['Ana', 'ana', 'cy', 'bo'][row], text })),
    );
    expect(await ids(posts.where(conditions))).toEqual(expected);
  });

  test('posts are selected by their language, written or detected, and by sentiment', async () => {
    const rows = [
      ['es-MX', 'ok'],
      ['', 'Qué día tan horrible, odio todo esto'],
      ['en', 'What a wonderful day, I love it'],
    ];
    const posts = await load(rows.map(([lang, text], row) => ({ id: row + 1, lang, text })));
    expect(await ids(posts.where({ language: 'Spanish' }))).toEqual([1, 2]);
    expect(await posts.where({ sentiment: { max: 0.2 } }).page()).toEqual([{ id: '2', lang: null, text: rows[1][1] }]);
  });

  test('selecting a language that detection does not know says so', async () => {
    const query = (await load(['Сегодня очень хорошая погода'])).where({ language: 'ru' }).tweetCount();
    expect(await query).toBe(0);
    expect(query.warnings).toMatchObject([{ code: 'UNDETECTED_LANGUAGE', count: 1 }]);
  });

  test('authors are counted without case or sign', async () => {
    const posts = await load(['Ana', '@ana', 'bo', ''].map((author) => ({ author, text: 'a' })));
    expect(await posts.authorHistogram()).toEqual([
      { token: 'ana', count: 2 },
      { token: 'bo', count: 1 },
    ]);
  });

  test('an empty value is a group, and weights with decimals add up exactly', async () => {
    const rows = [
      ['', 0.1],
      ['', 0.2],
      ['x', 5],
      ['x', ''],
    ];
    const posts = await load(rows.map(([place, size]) => ({ place, size, text: '#a' })));
    const query = posts.hashtagHistogram({ by: 'place', weight: 'size' });
    expect(await query).toEqual([
      { group: '', token: '#a', count: 0.3 },
      { group: 'x', token: '#a', count: 5 },
    ]);
    expect(query.warnings).toMatchObject([{ code: 'MISSING_WEIGHTS', count: 1 }]);
  });

  test('a timeline follows tokens by their posts', async () => {
    const posts = await load(
      [
        ['2020-01-01', '#a #a red fox'],
        ['2020-01-01', '#A'],
        ['2020-01-03', 'fox red'],
      ].map(([date, text]) => ({ date, text })),
    );
    const rows = await posts.groupByDate({ tokens: ['#A', 'Red fox'] });
    expect(rows.slice(0, 2)).toEqual([
      { date: '2020-01-01', token: '#a', count: 2 },
      { date: '2020-01-01', token: 'red fox', count: 1 },
    ]);
    expect(rows.slice(2).map(({ count }) => count)).toEqual([0, 0, 0, 0]);
  });

  test('a comparison agrees with a worked example, against others, the rest, or the other periods', async () => {
    // 30 of 100 against 10 of 200: E = 13.33 and 26.67, G² = 2 (30 ln 2.25 + 10 ln 0.375), ratio 6.
    const text = (river, other) => 'river '.repeat(river) + 'other '.repeat(other);
    const posts = await load([
      { date: '2020-01-01', author: 'a', text: text(30, 70) },
      { date: '2020-01-02', author: 'b', text: text(10, 190) },
    ]);
    const river = {
      token: 'river',
      count: 30,
      otherCount: 10,
      logLikelihood: expect.closeTo(29.039, 3),
      logRatio: expect.closeTo(2.585, 3),
    };
    const first = posts.where({ author: 'a' });
    expect(await first.compare()).toEqual([river]);
    expect(await first.compare({ against: posts.where({ author: 'b' }) })).toEqual([river]);
    expect(await posts.trending()).toEqual([
      { date: '2020-01-01', ...river },
      expect.objectContaining({ date: '2020-01-02', token: 'other', count: 190 }),
    ]);
  });

  test("collocations agree with Dunning's example", async () => {
    // "the swiss": 110 together, 2442 and 111 apart, 29114 of neither; G² = 270.72.
    const pairs = [
      ['the swiss', 110],
      ['the other', 2442],
      ['other swiss', 111],
      ['other other', 29_114],
    ];
    const posts = await load(pairs.flatMap(([text, count]) => new Array(count).fill(text)));
    const swiss = (await posts.collocations()).find(({ token }) => token === 'the swiss');
    expect(swiss).toEqual({
      token: 'the swiss',
      count: 110,
      logLikelihood: expect.closeTo(270.72, 2),
      pmi: expect.closeTo(2.632, 3),
    });
  });
});
