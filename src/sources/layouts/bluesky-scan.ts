// Reads from a tree what the `expand` of `bluesky.ts` reads from objects.
import { protectEntities } from '../../batch/normalize.ts';
import { accountIn, addressOf, POST, POST_URI } from './bluesky-uris.ts';
import { type JsonNode, type JsonTree, type LayoutScan, numbered, type ScannedValue } from './json-tree.ts';

const KEY = numbered(
  ...(['commit', 'type', 'operation', 'action', 'collection', 'rkey', 'did'] as const),
  ...([
    'post',
    'value',
    'record',
    'uri',
    'author',
    'handle',
    'parent',
    'replies',
    'reason',
    'by',
    'indexedAt',
  ] as const),
  ...(['likeCount', 'like_count', 'repostCount', 'repost_count'] as const),
  ...([
    'text',
    'createdAt',
    'created_at',
    'langs',
    'reply',
    'facets',
    'features',
    'embed',
    'external',
    'media',
  ] as const),
);

interface Post {
  /** The item of a feed or thread, and the view in it. Both are 0 for an event of a stream. */
  readonly item: JsonNode;
  readonly view: JsonNode;
  readonly record: JsonNode;
  readonly uri: JsonNode;
  /** The view's handle, or the event's DID. */
  readonly author: JsonNode;
  /** The last part of an event's URI. */
  readonly rkey: JsonNode;
  /** The account that reposted it. */
  readonly by: JsonNode;
}

const repliedUri = (tree: JsonTree, record: JsonNode): JsonNode =>
  tree.string(tree.at(tree.at(record, KEY.reply), KEY.parent), KEY.uri);

function embeddedUri(tree: JsonTree, record: JsonNode): JsonNode {
  const embedded = tree.at(tree.at(record, KEY.embed), KEY.record);
  return tree.string(tree.at(embedded, KEY.record), KEY.uri) || tree.string(embedded, KEY.uri);
}

/** Looks at the values whose type can make `expand` throw. */
function checkRecord(tree: JsonTree, record: JsonNode): void {
  tree.string(record, KEY.text);
  tree.expectObjects(record, KEY.facets);
  repliedUri(tree, record);
  embeddedUri(tree, record);
}

function streamedPost(tree: JsonTree, event: JsonNode, change: JsonNode, add: (post: Post) => void): void {
  const operation = tree.at(change, KEY.operation) || tree.at(change, KEY.action);
  if (!tree.is(operation, 'create') || !tree.is(tree.at(change, KEY.collection), POST)) return;
  const author = tree.string(tree.has(change, KEY.did) ? change : event, KEY.did);
  const rkey = tree.string(change, KEY.rkey);
  const record = tree.object(change, KEY.record);
  if (!author || !rkey || !record) tree.unusual();
  checkRecord(tree, record);
  add({ item: 0, view: 0, record, uri: 0, author, rkey, by: 0 });
}

function viewedPost(tree: JsonTree, item: JsonNode, add: (post: Post) => void): void {
  const view = tree.at(item, KEY.post) || tree.at(tree.at(item, KEY.value), KEY.post) || item;
  const record = tree.at(view, KEY.record) || tree.at(view, KEY.value);
  if (!tree.string(record, KEY.text)) return;
  checkRecord(tree, record);
  const uri = tree.string(view, KEY.uri);
  const author = tree.string(tree.at(view, KEY.author), KEY.handle);
  const by = tree.object(tree.at(item, KEY.reason), KEY.by);
  if (by && !(uri && tree.string(by, KEY.did))) tree.unusual();
  add({ item, view, record, uri, author, rkey: 0, by });
}

function postsAbove(tree: JsonTree, item: JsonNode, add: (post: Post) => void): void {
  if (!tree.object(item, KEY.post)) return;
  postsAbove(tree, tree.at(item, KEY.parent), add);
  viewedPost(tree, item, add);
}

function postsBelow(tree: JsonTree, item: JsonNode, add: (post: Post) => void): void {
  viewedPost(tree, item, add);
  if (tree.has(item, KEY.replies)) for (const reply of tree.objects(item, KEY.replies)) postsBelow(tree, reply, add);
}

const textOf = (tree: JsonTree, value: ScannedValue): string | undefined =>
  typeof value === 'number' ? tree.text(value) : value;

const uriOf = (tree: JsonTree, { uri, author, rkey }: Post): ScannedValue =>
  rkey ? `at://${tree.text(author)}/${POST}/${tree.text(rkey)}` : uri;

const authorOf = (tree: JsonTree, { author, uri }: Post): ScannedValue => author || accountIn(tree.text(uri));

const ofReason = (tree: JsonTree, { item }: Post, key: number): JsonNode => tree.string(tree.at(item, KEY.reason), key);

function linksOf(tree: JsonTree, { record }: Post): string {
  const embed = tree.at(record, KEY.embed);
  const card = tree.at(embed, KEY.external) || tree.at(tree.at(embed, KEY.media), KEY.external);
  const links: string[] = [];
  const add = (holder: JsonNode): void => {
    const link = tree.text(tree.string(holder, KEY.uri));
    if (link && !links.includes(link)) links.push(link);
  };
  for (const facet of tree.objects(record, KEY.facets)) tree.items(tree.at(facet, KEY.features)).forEach(add);
  add(card);
  return links.length === 0 ? '' : JSON.stringify(links);
}

export const blueskyScan: LayoutScan<Post> = {
  keys: Object.keys(KEY),
  posts(tree, item, add) {
    const isTapped = tree.is(tree.at(item, KEY.type), 'record');
    const change = tree.object(item, KEY.commit) || (isTapped ? tree.object(item, KEY.record) : 0);
    if (change) streamedPost(tree, item, change, add);
    else {
      postsAbove(tree, tree.at(item, KEY.parent), add);
      postsBelow(tree, item, add);
    }
  },
  fields: {
    id(tree, post) {
      if (!post.by) return uriOf(tree, post);
      return ofReason(tree, post, KEY.uri) || `${tree.text(post.uri)}#${tree.text(tree.at(post.by, KEY.did))}`;
    },
    date(tree, post) {
      if (post.by) return ofReason(tree, post, KEY.indexedAt);
      return tree.string(post.record, KEY.createdAt) || tree.string(post.record, KEY.created_at);
    },
    author: (tree, post) => (post.by ? tree.string(post.by, KEY.handle) : authorOf(tree, post)),
    lang(tree, { record }) {
      const first = tree.items(tree.at(record, KEY.langs))[0] ?? 0;
      return first === 0 || tree.isString(first) ? first : tree.unusual();
    },
    text(tree, post) {
      const written = tree.at(post.record, KEY.text);
      const text = tree.includes(written, '&') ? protectEntities(tree.text(written)!) : written;
      return post.by ? `RT @${textOf(tree, authorOf(tree, post))}: ${textOf(tree, text)}` : text;
    },
    retweetOf: (tree, post) => post.by && authorOf(tree, post),
    replyTo(tree, { item, record, by }) {
      if (by) return undefined;
      const parent = tree.at(tree.at(item, KEY.reply), KEY.parent) || tree.at(tree.at(item, KEY.parent), KEY.post);
      return tree.string(tree.at(parent, KEY.author), KEY.handle) || accountIn(tree.text(repliedUri(tree, record)));
    },
    links: linksOf,
    likes: (tree, { view }) => tree.count(view, KEY.likeCount) || tree.count(view, KEY.like_count),
    reposts: (tree, { view }) => tree.count(view, KEY.repostCount) || tree.count(view, KEY.repost_count),
    retweetOfId: (_, { by, uri }) => by && uri,
    replyToId: (tree, { by, record }) => (by ? undefined : repliedUri(tree, record)),
    quoteOfId(tree, { by, record }) {
      const uri = by ? 0 : embeddedUri(tree, record);
      return uri && POST_URI.test(tree.text(uri)!) ? uri : undefined;
    },
    url: (tree, post) => (post.by ? undefined : addressOf(textOf(tree, uriOf(tree, post)))),
  },
};
