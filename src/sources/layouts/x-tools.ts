// Posts from X as collection tools save them.
import { judgedValues, mostly } from '../mapping/sample.ts';
import { type Layout, under } from './layout.ts';

export const twarcCsv: Layout = {
  name: 'twarc-csv',
  title: 'twarc-csv',
  marks: ['text author.username public_metrics.like_count', 'text referenced_tweets.retweeted.id'],
  columns: {
    id: ['id'],
    date: ['created_at'],
    author: ['author.username'],
    text: ['text'],
    retweetOf: ['retweeted_username', 'retweeted_user_id'],
    replyTo: ['in_reply_to_username', 'in_reply_to_user_id'],
    links: ['entities.urls'],
    likes: ['public_metrics.like_count'],
    reposts: ['public_metrics.retweet_count'],
  },
  repairs: ['escapedBreaks'],
  prefixesRetweets: true,
};

export const rtweet: Layout = {
  name: 'rtweet',
  title: 'rtweet',
  marks: ['screen_name text is_retweet is_quote', 'screen_name text retweet_screen_name'],
  columns: {
    id: ['status_id'],
    text: ['text'],
    original: ['retweet_text'],
    retweetOf: ['retweet_screen_name'],
    links: ['urls_expanded_url'],
  },
  prefixesRetweets: true,
};

const SNSCRAPE_TEXT = ['rawContent', 'content'];

export const snscrape: Layout = {
  name: 'snscrape',
  title: 'snscrape',
  marks: ['renderedContent user.username', 'rawContent user.username', 'content user.username retweetedTweet'],
  columns: {
    id: ['id_str', 'id'],
    date: ['date'],
    author: ['user.username'],
    text: SNSCRAPE_TEXT,
    original: under(['retweetedTweet.'], SNSCRAPE_TEXT),
    retweetOf: ['retweetedTweet.user.username'],
    replyTo: ['inReplyToUser.username'],
    links: under(['retweetedTweet.', ''], ['links', 'outlinks']),
    likes: ['likeCount'],
    reposts: ['retweetCount'],
  },
  prefixesRetweets: true,
};

export const twint: Layout = {
  name: 'twint',
  title: 'twint',
  marks: ['tweet conversation_id username', 'tweet id_conversacion nombre_usuario'],
  columns: { text: ['tweet'] },
  repairs: ['gluedLinks'],
  prefixesRetweets: true,
};

export const getOldTweets: Layout = {
  name: 'getoldtweets',
  title: 'GetOldTweets',
  marks: ['text permalink username retweets favorites'],
  columns: { text: ['text'], replyTo: ['to'] },
  repairs: ['gluedLinks'],
  prefixesRetweets: true,
};

export const tags: Layout = {
  name: 'tags',
  title: 'TAGS',
  marks: ['id_str from_user text'],
  columns: { date: ['created_at'], author: ['from_user'], text: ['text'], links: ['entities_str'] },
  prefixesRetweets: true,
};

export const minet: Layout = {
  name: 'minet',
  title: 'minet',
  marks: ['timestamp_utc user_screen_name text'],
  columns: { date: ['timestamp_utc'], text: ['text'], retweetOf: ['retweeted_user'], replyTo: ['to_username'] },
  prefixesRetweets: true,
};

export const sentiment140: Layout = {
  name: 'sentiment140',
  title: 'Sentiment140',
  marks: [],
  recognises(sample) {
    const has = (column: string, pattern: RegExp): boolean =>
      mostly(judgedValues(sample, column), (value) => pattern.test(value));
    const fits =
      !sample.isNamed && sample.columns.length === 6 && has('column1', /^[024]$/) && has('column3', / 2009$/);
    return fits ? 'six columns without a header: a polarity, an id and a date of 2009 come first' : undefined;
  },
  columns: { id: ['column2'], date: ['column3'], author: ['column5'], text: ['column6'] },
};
