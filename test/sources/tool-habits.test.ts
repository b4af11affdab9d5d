// Small habits of collection tools that would otherwise change a count.
import { expect, test } from 'vitest';
import { inlineContext } from '../support/executors.ts';
import { scratchFolder } from '../support/files.ts';

const files = scratchFolder();
const ctx = inlineContext();
const load = (...lines) => ctx.load(files.write(`${lines.join('\n')}\n`));

test("Reddit's permalink gets its host", async () => {
  const posts = await load(
    'id,subreddit,created_utc,body,permalink',
    'c1,sea,1741000000,hello,/r/sea/comments/a/tide/c1/',
  );
  expect(await posts.page()).toMatchObject([{ url: 'https://www.reddit.com/r/sea/comments/a/tide/c1/' }]);
});

test("the message number in 4CAT's reply_to is not an account", async () => {
  const header = 'id,thread_id,chat,author,author_username,body,reply_to,unix_timestamp';
  const posts = await load(header, 'sea-12,sea,sea,123456,ana,hello,11,1741000000');
  expect((await posts.network({ of: 'author-reply' })).edges).toEqual([]);
});

test("CrowdTangle's short:=:expanded is the expanded link", async () => {
  const text = 'Read https://bit.ly/43z:=:https://news.example/a.html';
  const posts = await load(
    'Page Name,Post Created,Message,URL',
    `Sea,2024-03-24 10:00:00 EDT,${text},https://www.facebook.com/1/posts/2`,
  );
  expect(await posts.urlHistogram()).toEqual([{ token: 'https://news.example/a.html', count: 1 }]);
});

test("Telegram's messages with one id stay apart if their dates have no time, and an edited one counts once", async () => {
  const distinctAt = async (date) =>
    (await load('id,date,text,platform', `1,${date},first,Telegram`, `1,${date},second,Telegram`))
      .distinct()
      .tweetCount();
  expect([await distinctAt('2025-01-01'), await distinctAt('2025-01-01T10:11:12Z')]).toEqual([2, 1]);
});

test("a table of YouTube's replies warns of words that are glued to handles", async () => {
  const codesFor = async (text) => {
    const query = (await load('text,platform', `${text},YouTube`)).mentionHistogram();
    await query;
    return query.warnings.map(({ code }) => code);
  };
  expect([await codesFor('@@anaNo way'), await codesFor('Ask @ana')]).toEqual([['GLUED_HANDLES'], []]);
});

test.each([
  ['youtube-comment-downloader', { cid: 'a.1', text: '@@anaNo way', votes: '0' }],
  ["the API's list of replies", { id: 'a.1', snippet: { textOriginal: '@@anaNo way', parentId: 'a' } }],
])('a reply from %s gets that warning too', async (_, reply) => {
  const query = (await load(JSON.stringify(reply))).mentionHistogram();
  expect([await query, query.warnings]).toMatchObject([[{ token: '@anano' }], [{ code: 'GLUED_HANDLES' }]]);
});
