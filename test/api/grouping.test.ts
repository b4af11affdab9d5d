import { expect, test } from 'vitest';
import { marginOfMean } from '../../src/analyses/parts/confidence.ts';
import { duckdb } from '../support/duckdb.ts';
import { inlineContext, onEveryExecutor } from '../support/executors.ts';
import { csvOf, scratchFolder } from '../support/files.ts';
import { studyCsv, withPosts } from '../support/study.ts';

const files = scratchFolder();
const path = files.write(studyCsv(600));
const ctx = inlineContext();
const sql = (rest, hours) => duckdb(`${withPosts(path, hours)} ${rest}`);
const period = (unit) => `strftime(date_trunc('${unit}', "at"), '%Y-%m-%d')`;
const TAGS = `, tags as (select *, unnest(regexp_extract_all(text, '#\\w+')) as token from posts)`;
const roughly = (rows) =>
  rows.map((row) =>
    Object.fromEntries(
      Object.entries(row).map(([key, value]) => [key, typeof value === 'number' ? expect.closeTo(value, 9) : value]),
    ),
  );

onEveryExecutor((env) => {
  const load = () => env.ctx.load(path, { partitions: 3, timeZone: 'Etc/GMT+6' });

  test('a histogram by a period and a column agrees with SQL', async () => {
    expect(await (await load()).hashtagHistogram({ by: 'quarter,party', k: 2 })).toEqual(
      await sql(
        `${TAGS} select ${period('quarter')} as date, party as "group", token, count(*) as count from tags where "at" is not null
        group by 1, 2, 3 qualify row_number() over (partition by date, party order by count(*) desc, token) <= 2
        order by 1, 2, 4 desc, 3`,
        -6,
      ),
    );
  });

  test('a timeline has every period for every group, with shares', async () => {
    const grid = `, grid as (select * from (select distinct party from posts), (select unnest(generate_series(
      date_trunc('month', min("at")), max("at"), interval 1 month)) as month from posts)),
      cells as (select strftime(month, '%Y-%m-%d') as date, grid.party as "group", count(id) as n,
        count(id) filter (text like '%#agua%') as tagged
      from grid left join posts on grid.party = posts.party and month = date_trunc('month', "at") group by 1, 2)`;
    const posts = await load();
    expect(await posts.groupByDate({ by: ['party', 'month'], shares: true })).toEqual(
      await sql(
        `${grid} select date, "group", n as count, n / nullif(sum(n) over (partition by date), 0) as share from cells order by 1, 2`,
        -6,
      ),
    );
    expect(await posts.groupByDate({ by: 'month,party', tokens: '#agua', shares: true })).toEqual(
      await sql(
        `${grid} select date, "group", '#agua' as token, tagged as count, tagged / nullif(n, 0) as share from cells order by 1, 2`,
        -6,
      ),
    );
  });

  test('the mean sentiment of groups, and its interval, agree with SQL over the scores', async () => {
    const posts = await load();
    const scored = files.path(`${env.name}.csv`);
    await posts.sentimentRange().write(scored, { raw: true });
    const rows = await duckdb(`select coalesce(party, '') as "group", avg(score) as mean, count(*) as n,
      count(*) filter (score < 0.4) as negative, count(*) filter (score between 0.4 and 0.6) as neutral,
      count(*) filter (score > 0.6) as positive, sum(score) as sum, sum(score * score) as squares from '${scored}' group by 1 order by 1`);
    const expected = rows.map(({ n, sum, squares, ...row }) => {
      const margin = marginOfMean(n, sum, squares);
      return { ...row, low: row.mean - margin, high: row.mean + margin };
    });
    expect(await posts.sentimentByDate({ by: 'party' })).toEqual(roughly(expected));
  });

  test('the networks of groups agree with SQL', async () => {
    const posts = await load();
    expect((await posts.network({ by: 'year,party', minWeight: 2 })).edges).toEqual(
      await sql(
        `${TAGS}, once as (select distinct id, ${period('year')} as date, party, token from tags where "at" is not null)
        select a.date, a.party as "group", a.token as source, b.token as target, count(*) as weight
        from once a join once b on a.id = b.id and a.token < b.token group by all having count(*) >= 2 order by 1, 2, 3, 4`,
        -6,
      ),
    );
    expect((await posts.network({ of: 'author-hashtag', by: 'party' })).edges).toEqual(
      await sql(`${TAGS} select party as "group", '@' || account as source, token as target, count(distinct id) as weight
        from tags where account is not null group by all order by 1, 2, 3`),
    );
  });

  test('each party is compared with the others of its period, as SQL counts them', async () => {
    const rows = await sql(
      `${TAGS}, counts as (select ${period('year')} as date, party, token, count(*) as a from tags where "at" is not null group by all),
      sides as (select *, sum(a) over (partition by date, token) - a as b, sum(a) over (partition by date, party) as c,
        sum(a) over (partition by date) - c as d from counts)
      select date, party as "group", token, a as count, b as "otherCount", log2(a / c / (greatest(b, 0.5) / d)) as "logRatio",
        2 * (a * ln(a / (c * (a + b) / (c + d))) + if(b = 0, 0, b * ln(b / (d * (a + b) / (c + d))))) as "logLikelihood"
      from sides where a >= 2 and a * d > b * c order by 1, 2, 7 desc, 3`,
      -6,
    );
    expect(rows.length).toBeGreaterThan(10);
    expect(await (await load()).compare({ by: 'year,party', of: 'hashtags', k: 0 })).toEqual(roughly(rows));
  });
});

/** What an analysis gives for the posts of each party, one party at a time. */
async function partyByParty(posts, analyse) {
  const rows = [];
  for (const group of ['', 'azul', 'rojo, unido', 'verde']) {
    const own = posts.mapPartitions((all, party) => all.filter((post) => (post.party ?? '') === party), { arg: group });
    rows.push(...(await analyse(own)).map((row) => ({ group, ...row })));
  }
  expect(rows.length).toBeGreaterThan(3);
  return rows;
}

test.each([
  { of: 'words', topNodes: 4 },
  { of: 'mentions', topNodes: 9, minWeight: 3, largestComponent: true },
  { of: 'author-retweet', topNodes: 6 },
])('each group is pruned and measured on its own: %j', async (options) => {
  const posts = await ctx.load(path, { partitions: 2 });
  const grouped = posts.network({ ...options, by: 'party' });
  expect((await grouped).edges).toEqual(await partyByParty(posts, async (own) => (await own.network(options)).edges));
  expect(await grouped.nodes()).toEqual(await partyByParty(posts, (own) => own.network(options).nodes()));
});

test.each([{}, { topNodes: 2 }])(
  'a group whose value holds a NUL keeps its name and its edges: %j',
  async (pruning) => {
    const groups = ['a', 'a\0b', 'a\x01a', 'a\x01b', 'a\x02', 'a\ufffdb'];
    const posts = await ctx.fromRows(groups.map((party) => ({ party, text: '#x #y' })));
    const network = posts.hashtagCoonet({ by: 'party', ...pruning });
    expect((await network).edges).toEqual(groups.map((group) => ({ group, source: '#x', target: '#y', weight: 1 })));
    expect((await network.nodes()).map(({ frequency }) => frequency)).toEqual(Array(12).fill(1));
  },
);

test('a network of your own tokens can be grouped too', async () => {
  const posts = await ctx.load(path);
  const own = await posts.coonet((post) => post.text.match(/#\w+/g), { by: 'party', columns: ['text'] });
  expect(own.edges).toEqual((await posts.hashtagCoonet({ by: 'party' })).edges);
});

test('a grouped network is no single graph', async () => {
  const network = (await ctx.load(path)).hashtagCoonet({ by: 'year' });
  await expect(network.write(files.path('years.gexf'))).rejects.toThrow(/a network for each group/);
  const result = await network;
  expect(() => result.graph).toThrow(/a network for each group/);
});

test('emotions by a column are those of each group', async () => {
  const posts = await ctx.load(path, { partitions: 2 });
  const expected = await partyByParty(posts, async (own) => {
    const total = await own.tweetCount();
    return (await own.emotionHistogram()).map((row) => ({ ...row, share: row.count / total }));
  });
  expect(await posts.emotionHistogram({ by: 'party' })).toEqual(expected);
});

test('a split sets after against before, and the moment itself is after', async () => {
  const posts = await ctx.load(path);
  const byHand = (some, k) =>
    some.rangeByDates('2019-04-10').compare({ against: some.rangeByDates(null, '2019-04-09'), k });
  expect(await posts.compare({ splitAt: '2019-04-10' })).toEqual(await byHand(posts));
  expect(await posts.compare({ splitAt: '2019-04-10', by: 'party' })).toEqual(
    await partyByParty(posts, (own) => byHand(own, 5)),
  );

  const rows = [
    { date: '2020-01-01T05:59:59.999Z', text: 'antes', party: 'a' },
    { date: '2020-01-01T06:00:00.000Z', text: 'luego', party: 'a' },
    { date: '2020-01-02T06:00:00.000Z', text: 'solo', party: 'b' },
  ];
  const edge = (await ctx.load(files.write(csvOf(rows)), { timeZone: 'Etc/GMT+6' })).compare({
    splitAt: '2020-01-01',
    minCount: 1,
    by: 'party',
  });
  expect(await edge).toMatchObject([{ group: 'a', token: 'luego', count: 1, otherCount: 0 }]);
  expect(edge.warnings).toEqual([
    { code: 'EMPTY_COMPARISON', message: expect.stringContaining('1 group, such as "b"') },
  ]);
});

test.each([
  // From R: qt(0.975, degrees).
  [1, 12.706204736174694],
  [2, 4.302652729749462],
  [3, 3.182446305283708],
  [10, 2.228138851986274],
  [99, 1.984216951586417],
  [100, 1.983971518523552],
  [1000, 1.962339080826408],
])('the interval with %i degrees of freedom is that of Student', (degrees, quantile) => {
  // These values have a mean of 0 and a standard error of 1.
  expect(marginOfMean(degrees + 1, 0, degrees * (degrees + 1))).toBeCloseTo(quantile, 8);
});

test('names of columns and periods', async () => {
  const post = { date: '2019-05-05T00:00:00Z', text: '#a', year: 'first', '"city, state"': 'Lima', '"day,night"': 'x' };
  const posts = await ctx.load(files.write(csvOf([post])));
  const groupOf = async (by) => (({ token, count, ...group }) => group)((await posts.hashtagHistogram({ by }))[0]);
  expect(await groupOf('year')).toEqual({ group: 'first' });
  expect(await groupOf('period:year')).toEqual({ group: '2019-01-01' });
  expect(await groupOf('quarter')).toEqual({ group: '2019-04-01' });
  expect(await groupOf('city, state')).toEqual({ group: 'Lima' });
  expect(await groupOf('day,night')).toEqual({ group: 'x' });
  expect(await groupOf('month,year')).toEqual({ date: '2019-05-01', group: 'first' });
  for (const by of ['month,city, state', 'city, state, month'])
    expect(await groupOf(by)).toEqual({ date: '2019-05-01', group: 'Lima' });
  expect(await posts.groupByDate({ by: 'year', shares: true })).toEqual([{ group: 'first', count: 1, share: 1 }]);
  await expect(groupOf('year,text')).rejects.toThrow(/give period:year/);
  await expect(groupOf('month,week')).rejects.toThrow(/a column, or one of each/);
  await expect(groupOf([])).rejects.toThrow(/an empty list/);
  await expect(groupOf('month,town')).rejects.toThrow(/no column "town".*"city, state"/);
  expect(() => posts.sentimentRange().groupByDate({ by: 'town' })).toThrow(/no column "town".*"score"/);
  expect(() => posts.compare({ by: 'month', splitAt: '2019-01-01' })).toThrow(/group by a column alone/);
  expect(() => posts.compare({ against: posts, splitAt: '2019-01-01' })).toThrow(/takes no --against/);
});

test('with very many groups, empty periods are left out with a warning, and no post is lost', async () => {
  const posts = await ctx.load(files.write(studyCsv(15_000, { authors: 40_000 })), { partitions: 1 });
  const months = posts.groupByDate({ by: 'month,author' });
  const counts = (await months).map(({ date, group, count }) => [date, group, count].join());
  expect(months.warnings.map(({ code }) => code)).toContain('EMPTY_PERIODS_LEFT_OUT');
  expect((await months).reduce((sum, { count }) => sum + count, 0)).toBe(
    await posts.rangeByDates('2000-01-01').tweetCount(),
  );
  const moods = await posts.sentimentByDate({ by: 'month,author' });
  expect(moods.map((row) => [row.date, row.group, row.negative + row.neutral + row.positive].join())).toEqual(counts);
});
