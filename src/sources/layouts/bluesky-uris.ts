import type { Json } from './layout.ts';

export const POST = 'app.bsky.feed.post';
export const POST_URI = /^at:\/\/([^/]+)\/app\.bsky\.feed\.post\//;

export const accountIn = (uri: Json): string | undefined => /^at:\/\/([^/]+)/.exec(uri)?.[1];

/** The address at which a browser shows a post. */
export const addressOf = (uri: Json): string | undefined =>
  POST_URI.test(uri) ? uri.replace(POST_URI, 'https://bsky.app/profile/$1/post/') : undefined;
