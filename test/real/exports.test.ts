import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { onEveryExecutor } from '../support/executors.ts';
import { all } from '../support/files.ts';
import { readTable, realFile } from '../support/real-data.ts';

const EXPORTS = readTable('exports/expected.csv');

/** The files that deserve a warning. Every other must be read without one. */
const WARNINGS = {
  'excel-es-csv/chile-tweets.csv': ['GUESSED_ENCODING', 'ROUNDED_IDS'],
  'twarc2-stream/streaming_output_with_error.jsonl': ['SKIPPED_RECORDS'],
  'twint/tweets_latinR.csv': ['ROUNDED_IDS'],
};

onEveryExecutor((env) => {
  const load = (file, options) => env.ctx.load(realFile(`exports/${file}`), options);

  test.each(EXPORTS)('$file gives its posts and days', async ({ file, posts, first_day_utc, last_day_utc }) => {
    const dataset = await load(file);
    const run = dataset.rows();
    const rows = await all(run);
    const days = rows.map(({ date }) => date.toISOString().slice(0, 10)).sort();
    expect([rows.length, days[0], days.at(-1)]).toEqual([Number(posts), first_day_utc, last_day_utc]);
    expect(run.warnings.map(({ code }) => code)).toEqual(WARNINGS[file] ?? []);
    expect(rows.filter(({ author }) => !author)).toEqual([]);
    expect(await dataset.repartition(5).tweetCount()).toBe(Number(posts));
  });

  test('a workbook and its CSV give the same tables', async () => {
    const tables = async (file) => {
      const posts = await load(file);
      return env.ctx.compute([
        posts.hashtagHistogram({ k: 0 }),
        posts.mentionHistogram({ k: 0 }),
        posts.ngramHistogram({ n: 2, k: 0 }),
        posts.groupByDate({ by: 'hour' }),
      ]);
    };
    expect(await tables('xlsx/alferdez.xlsx')).toEqual(await tables('tweepy-csv/alferdez.csv'));
  });

  test('retweets in pages of the API have the text of their originals', async () => {
    const file = 'twarc2-pages/2sets.jsonl';
    const pages = readFileSync(realFile(`exports/${file}`), 'utf8')
      .trim()
      .split('\n')
      .map(JSON.parse);
    const originals = new Map(pages.flatMap((page) => page.includes.tweets).map(({ id, text }) => [id, text]));
    const expected = pages
      .flatMap((page) => page.data)
      .map(({ text, referenced_tweets: references = [] }) => {
        const original = originals.get(references.find(({ type }) => type === 'retweeted')?.id);
        return original ? text.slice(0, text.indexOf(': ') + 2) + original : text;
      });
    const letters = (text) => text.normalize('NFC').replace(/&(?:amp|lt|gt);|[&<>]/g, '');
    expect((await all((await load(file)).rows())).map(({ text }) => letters(text))).toEqual(expected.map(letters));
  });

  test('a post of the year 0000 is reported, and leaves the timeline short', async () => {
    const timeline = (await load('bluesky/bluesky-posts.json')).groupByDate({ by: 'day' });
    expect((await timeline).length).toBeLessThan(2000);
    expect(timeline.warnings).toHaveLength(1);
  });
});
