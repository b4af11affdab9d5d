import { protectEntities } from '../../batch/normalize.ts';
import { blueskyScan } from './bluesky-scan.ts';
import { accountIn, addressOf, POST, POST_URI } from './bluesky-uris.ts';
import { DERIVED_COLUMNS, type Json, type Layout, listOf, type PostFields, withFields } from './layout.ts';

/** Links are shortened in the text, so the full ones are taken from the post's facets and its link card. */
function recordFields(record: Json, uri: Json): PostFields {
  const features = listOf(record.facets).flatMap((facet) => listOf(facet.features));
  const card = record.embed?.external ?? record.embed?.media?.external;
  // A post can embed a list or a feed in the same way as it quotes a post.
  const embedded = record.embed?.record?.record?.uri ?? record.embed?.record?.uri;
  return {
    id: uri,
    date: record.createdAt ?? record.created_at,
    lang: listOf(record.langs)[0],
    text: protectEntities(record.text ?? ''),
    replyTo: accountIn(record.reply?.parent?.uri),
    links: [...new Set([...features, card].map((link) => link?.uri).filter(Boolean))],
    retweetOfId: undefined,
    replyToId: record.reply?.parent?.uri,
    quoteOfId: POST_URI.test(embedded) ? embedded : undefined,
    url: addressOf(uri),
  };
}

/** `change` is a commit of Jetstream, or a record event of Tap. An edit is not a new post. */
function streamedPosts(event: Json, change: Json): object[] {
  const { operation, action, collection, rkey, record, did = event.did } = change;
  if ((operation ?? action) !== 'create' || collection !== POST) return [];
  return [withFields(event, { ...recordFields(record, `at://${did}/${POST}/${rkey}`), author: did })];
}

function viewedPosts(item: Json): object[] {
  const post = item.post ?? item.value?.post ?? item;
  const record = post.record ?? post.value;
  if (typeof record?.text !== 'string') return [];
  const own = recordFields(record, post.uri);
  const fields = {
    ...own,
    author: post.author?.handle ?? accountIn(post.uri),
    replyTo: (item.reply?.parent ?? item.parent?.post)?.author?.handle ?? own.replyTo,
    likes: post.likeCount ?? post.like_count,
    reposts: post.repostCount ?? post.repost_count,
  };
  const { by, uri, indexedAt } = item.reason ?? {};
  const repost = by && {
    id: uri ?? `${post.uri}#${by.did}`,
    date: indexedAt,
    author: by.handle,
    text: `RT @${fields.author}: ${own.text}`,
    retweetOf: fields.author,
    replyTo: undefined,
    retweetOfId: post.uri,
    replyToId: undefined,
    quoteOfId: undefined,
    url: undefined,
  };
  return [withFields({ ...post, ...item }, { ...fields, ...repost })];
}

/** A thread has the chain of posts above the one that was asked for, and the tree of replies below it. */
function threadPosts(item: Json): object[] {
  const above = (view: Json): object[] => (view?.post ? [...above(view.parent), ...viewedPosts(view)] : []);
  const below = (view: Json): object[] => [...viewedPosts(view), ...listOf(view.replies).flatMap(below)];
  return [...above(item.parent), ...below(item)];
}

export const bluesky: Layout = {
  name: 'bluesky',
  title: 'Bluesky, from its API, Jetstream or Tap',
  marks: [
    'uri record.text',
    'post.uri post.record.text',
    'uri value.text',
    'uri value.post.record.text',
    'did time_us kind',
    'type record.did record.collection record.action',
  ],
  columns: DERIVED_COLUMNS,
  platform: 'bluesky',
  isExact: true,
  expand: (item) => {
    const change = item.commit ?? (item.type === 'record' ? item.record : undefined);
    return change ? streamedPosts(item, change) : threadPosts(item);
  },
  scan: blueskyScan,
};
