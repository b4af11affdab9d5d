// Invented records with every key that the layouts with a `scan` read.

const uriOf = (name, key) => `at://did:plc:${name}/app.bsky.feed.post/${key}`;
const account = (name) => ({ did: `did:plc:${name}`, handle: `${name}.bsky.social`, labels: [] });
const card = { uri: 'https://example.org/card', title: 'A "card"' };

const record = {
  text: 'Tom &amp; Ana\nsay #hola 😀',
  createdAt: '2025-03-01T10:00:00.000Z',
  langs: ['es', 'en'],
  reply: { parent: { uri: uriOf('eva', '0') } },
  facets: [{ features: [{ tag: 'hola' }, { uri: 'https://example.org/a' }] }, { features: [{ uri: card.uri }] }],
  embed: { media: { external: card }, record: { record: { uri: uriOf('leo', '9') } } },
};
const snakeRecord = {
  text: 'plain',
  created_at: '2025-03-02',
  embed: { external: card, record: { uri: uriOf('leo', '8') } },
};
const view = (key) => ({ uri: uriOf('ana', key), author: account('ana'), record, likeCount: 12, repostCount: 0 });
const change = { collection: 'app.bsky.feed.post', rkey: '3k', record };

const BLUESKY = [
  view('1'),
  { uri: uriOf('ana', '2'), value: snakeRecord, like_count: 1, repost_count: 2 },
  { uri: uriOf('ana', '3'), value: { post: view('3') } },
  { post: view('4'), reply: { parent: { author: account('eva') } } },
  { post: view('5'), reason: { by: account('leo'), indexedAt: '2025-03-03T00:00:00Z' } },
  { post: view('6'), reason: { by: account('leo'), uri: 'at://did:plc:leo/app.bsky.feed.repost/1' } },
  {
    post: view('7'),
    parent: { post: view('8'), parent: { notFound: true } },
    replies: [{ post: view('9'), replies: [] }],
  },
  { did: 'did:plc:ana', time_us: 1764929823464700, kind: 'commit', commit: { operation: 'create', ...change } },
  { did: 'did:plc:ana', kind: 'commit', commit: { operation: 'delete', ...change } },
  { did: 'did:plc:ana', kind: 'identity' },
  { type: 'record', record: { action: 'create', did: 'did:plc:eva', ...change } },
];

const user = (id) => ({ id, username: `user${id}` });
const entities = (name) => ({ urls: [{ url: 'https://t.co/a', expanded_url: `https://example.org/${name}` }] });
const tweet = (id, more) => ({
  id,
  text: `post ${id} &amp; "more"`,
  created_at: '2022-03-01T10:00:00.000Z',
  lang: 'en',
  author_id: '1',
  entities: entities(id),
  public_metrics: { like_count: 3, retweet_count: 40 },
  ...more,
});
const note = { note_tweet: { text: 'the whole text', entities: entities('note') } };
const retweet = (reference) =>
  tweet('11', { text: 'RT @cut: post…', referenced_tweets: [{ type: 'retweeted', ...reference }] });
const references = ['replied_to', 'quoted'].map((type, index) => ({ type, id: `2${index}` }));
const includes = { users: [user('1'), user('2')], tweets: [tweet('20', { author_id: '2' }), tweet('21', note)] };

const X_V2 = [
  { data: [retweet({ id: '20' }), retweet({ id: '21' }), retweet({ id: '404' }), tweet('12', note)], includes },
  { data: tweet('13', { in_reply_to_user_id: '2', referenced_tweets: references }), includes },
  tweet('14', { author: user('3'), in_reply_to_user: user('4'), in_reply_to_user_id: '4' }),
  tweet('15', { author: 'ana' }),
  tweet('16', { username: 'eva' }),
  retweet(tweet('22', { author: user('5'), ...note })),
  { meta: { result_count: 0 } },
];

const member = (id, acct) => ({ id, acct, url: `https://social.example/@${acct}` });
const status = (id, more) => ({
  id,
  created_at: '2024-03-01T10:00:00.000Z',
  url: `https://social.example/@ana/${id}`,
  language: 'es',
  account: member('1', 'ana'),
  spoiler_text: '',
  content:
    '<p><a href="https://social.example/@eva">@<span>eva</span></a> &amp;lt; <a href="https://a.org/x">a.org</a></p>',
  mentions: [member('2', 'eva'), member('3', 'leo@other.example')],
  in_reply_to_id: null,
  favourites_count: 5,
  reblogs_count: 1,
  ...more,
});

const MASTODON = [
  status('1', { spoiler_text: 'a &amp; b', quote: { quoted_status: { id: '7' } } }),
  status('2', { in_reply_to_id: '1', in_reply_to_account_id: '3', quote: { quoted_status_id: '8' } }),
  status('3', { in_reply_to_account_id: '404', quote: { id: '9' } }),
  status('4', { content: '', reblog: status('5', { account: member('2', 'eva') }) }),
];

export const LAYOUT_RECORDS = { bluesky: BLUESKY, 'x-v2': X_V2, mastodon: MASTODON };
