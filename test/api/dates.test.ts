import { expect, test } from 'vitest';
import { onEveryExecutor } from '../support/executors.ts';
import { csvOf, scratchFolder } from '../support/files.ts';

const files = scratchFolder();

onEveryExecutor((env) => {
  const load = (dates, options) =>
    env.ctx.load(files.write(csvOf(dates.map((date) => ({ date, text: '#a' })))), { partitions: 3, ...options });
  const timeline = async (dates, options) =>
    (await (await load(dates)).groupByDate(options)).map(({ date, count }) => `${date} ${count}`);

  test('days are counted in UTC or in the zone given, never in that of the machine', async () => {
    expect(await timeline(['2022-03-02T03:30Z', '2022-03-02T23:30Z'])).toEqual(['2022-03-02 2']);
    expect(await timeline(['2022-03-02T03:30Z'], { timeZone: 'America/Mexico_City' })).toEqual(['2022-03-01 1']);
  });

  test.each([
    ['day', ['2020-03-01', '2020-02-28'], ['2020-02-28 1', '2020-02-29 0', '2020-03-01 1']],
    ['week', ['2021-01-03', '2021-01-11'], ['2020-12-28 1', '2021-01-04 0', '2021-01-11 1']],
    ['month', ['2019-12-31', '2020-03-01'], ['2019-12-01 1', '2020-01-01 0', '2020-02-01 0', '2020-03-01 1']],
    [
      'hour',
      ['2020-01-01T23:59Z', '2020-01-02T01:00Z'],
      ['2020-01-01T23:00Z 1', '2020-01-02T00:00Z 0', '2020-01-02T01:00Z 1'],
    ],
  ])('empty periods are filled, by %s', async (by, dates, expected) => {
    expect(await timeline(dates, { by })).toEqual(expected);
  });

  test('the hour that clocks repeat is two hours', async () => {
    const hours = await timeline(['2021-11-07T05:30Z', '2021-11-07T06:30Z'], {
      by: 'hour',
      timeZone: 'America/New_York',
    });
    expect(hours).toEqual(['2021-11-07T01:00-04:00 1', '2021-11-07T01:00-05:00 1']);
  });

  test('a post of year 0 is kept and reported, without the empty days after it', async () => {
    const query = (await load(['0000-10-14T00:00Z', '2025-01-01T00:00Z', '2025-01-03T00:00Z'])).groupByDate();
    expect((await query).map(({ date }) => date)).toEqual(['0000-10-14', '2025-01-01', '2025-01-02', '2025-01-03']);
    expect(query.warnings).toMatchObject([{ code: 'OUTLYING_DATES', message: expect.stringContaining('0000-10-14') }]);
  });

  test('a range includes both ends, and all of a bare end date', async () => {
    const dates = ['2019-05-31T23:59:59.999', '2019-06-01T00:00', '2019-06-30T23:59:59.999', '2019-07-01T00:00'];
    const posts = await load(dates, { timeZone: 'America/Mexico_City' });
    const ranges = [['2019-06-01', '2019-06-30'], ['2019-06-01', '2019-07-01T00:00'], [new Date('2019-07-01T05:00Z')]];
    expect(await env.ctx.compute(ranges.map((range) => posts.rangeByDates(...range).tweetCount()))).toEqual([2, 3, 1]);
  });

  test('a post without a readable date counts as text, and is reported once where dates are needed', async () => {
    const posts = await load(['2020-01-01', 'soon', '2020-01-01']);
    const text = posts.hashtagHistogram();
    expect([await text, text.warnings]).toEqual([[{ token: '#a', count: 3 }], []]);
    const dated = env.ctx.compute([posts.groupByDate(), posts.rangeByDates('2020-01-01').tweetCount()]);
    expect(await dated).toEqual([[{ date: '2020-01-01', count: 2 }], 2]);
    expect(dated.warnings).toMatchObject([{ code: 'UNREADABLE_DATES', count: 1, lines: [3] }]);
  });
});
