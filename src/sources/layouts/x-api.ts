// Posts as X's own servers and archive give them.
import { DERIVED_COLUMNS, type Json, type Layout, listOf, under, withFields } from './layout.ts';
import { xV2Scan } from './x-api-scan.ts';

const V1_TEXT = ['extended_tweet.full_text', 'full_text', 'text'];
const V1_LINKS = ['extended_tweet.entities.urls', 'entities.urls'];

export const xV1: Layout = {
  name: 'x-v1',
  title: "X API v1.1, or X's archive",
  platform: 'x',
  marks: [
    'user.screen_name text id_str',
    'user.screen_name full_text',
    'id_str full_text entities',
    'retweeted_status.text',
    'extended_tweet.full_text',
    'user.screen_name text entities',
  ],
  columns: {
    id: ['id_str', 'id'],
    date: ['created_at'],
    author: ['user.screen_name'],
    lang: ['lang'],
    text: V1_TEXT,
    original: under(['retweeted_status.'], V1_TEXT),
    retweetOf: ['retweeted_status.user.screen_name'],
    replyTo: ['in_reply_to_screen_name'],
    links: under(['retweeted_status.', ''], V1_LINKS),
    likes: ['favorite_count'],
    reposts: ['retweet_count'],
    retweetOfId: under(['retweeted_status.'], ['id_str', 'id']),
    replyToId: ['in_reply_to_status_id_str', 'in_reply_to_status_id'],
    quoteOfId: ['quoted_status_id_str', 'quoted_status_id'],
  },
  prefixesRetweets: true,
};

function v2Post(post: Json, users: Map<string, Json>, posts: Map<string, Json>): object {
  const referenced = (type: string): Json => {
    const reference = listOf(post.referenced_tweets).find((other) => other.type === type);
    return reference && { ...posts.get(reference.id), ...reference };
  };
  const authorOf = (some: Json): Json => some?.author ?? users.get(some?.author_id);
  const whole = (some: Json): Json => (some?.note_tweet?.text ? some.note_tweet : some);
  const original = referenced('retweeted');
  const retweetOf = authorOf(original)?.username ?? /^RT @(\w+): /.exec(post.text)?.[1];
  const source = whole(retweetOf && original?.text ? original : post);
  const author = authorOf(post);
  const repliedTo = post.in_reply_to_user ?? users.get(post.in_reply_to_user_id);
  return withFields(
    { author, ...post },
    {
      id: post.id,
      date: post.created_at,
      author: author?.username ?? author ?? post.username ?? post.author_id,
      lang: post.lang,
      text: source === whole(post) ? source.text : `RT @${retweetOf}: ${source.text}`,
      retweetOf,
      replyTo: repliedTo?.username ?? post.in_reply_to_user_id,
      links: source.entities?.urls,
      likes: post.public_metrics?.like_count,
      reposts: post.public_metrics?.retweet_count,
      retweetOfId: original?.id,
      replyToId: referenced('replied_to')?.id,
      quoteOfId: referenced('quoted')?.id,
      url: post.id && `https://x.com/${author?.username ?? 'i'}/status/${post.id}`,
    },
  );
}

export const xV2: Layout = {
  name: 'x-v2',
  title: 'X API v2, as twarc2 saves it',
  platform: 'x',
  marks: [
    'data includes.users',
    'data includes.tweets',
    'meta.result_count',
    'data.text matching_rules',
    'data.text data.author_id',
    'data __twarc',
    'text public_metrics',
    'text referenced_tweets',
    'text edit_history_tweet_ids',
    'text __twarc',
  ],
  columns: DERIVED_COLUMNS,
  expand(record) {
    const byId = (list: Json): Map<string, Json> => new Map(listOf(list).map((item) => [item.id, item]));
    const users = byId(record.includes?.users);
    const posts = byId(record.includes?.tweets);
    return listOf(record.data ?? record)
      .filter((post) => typeof post.text === 'string')
      .map((post) => v2Post(post, users, posts));
  },
  scan: xV2Scan,
};

const NOTE = 'note_tweet.note_tweet_results.result.';
const WEB_TEXT = [`${NOTE}text`, 'legacy.full_text'];
const WEB_AUTHOR = [
  ...under(['core.user_results.result.'], ['core.screen_name', 'legacy.screen_name']),
  'user.screen_name',
];

function webLayout(wrapper: string): Layout {
  // A post that carries a visibility warning is nested one level deeper.
  const shown = under([wrapper], ['', 'tweet.']);
  const original = under(under(shown, ['legacy.retweeted_status_result.result.']), ['', 'tweet.']);
  return {
    name: 'zeeschuimer',
    title: "Zeeschuimer, from X's web site",
    platform: 'x',
    marks: under(shown, ['legacy.full_text']),
    columns: {
      id: under(shown, ['rest_id', 'legacy.id_str']),
      date: under(shown, ['legacy.created_at']),
      author: under(shown, WEB_AUTHOR),
      lang: under(shown, ['legacy.lang']),
      text: under(shown, WEB_TEXT),
      original: under(original, WEB_TEXT),
      retweetOf: under(original, WEB_AUTHOR),
      replyTo: under(shown, ['legacy.in_reply_to_screen_name']),
      links: under([...original, ...shown], [`${NOTE}entity_set.urls`, 'legacy.entities.urls']),
      likes: under(shown, ['legacy.favorite_count']),
      reposts: under(shown, ['legacy.retweet_count']),
      retweetOfId: under(original, ['rest_id', 'legacy.id_str']),
      replyToId: under(shown, ['legacy.in_reply_to_status_id_str']),
      quoteOfId: under(shown, ['legacy.quoted_status_id_str']),
    },
    prefixesRetweets: true,
  };
}

/** Zeeschuimer wraps each post in `data`, and 4CAT's NDJSON has the same posts without that wrapper. */
export const ZEESCHUIMER_LAYOUTS = ['data.', ''].map(webLayout);
