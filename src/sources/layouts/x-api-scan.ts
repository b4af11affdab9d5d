// Reads from a tree what the `expand` of `xV2` in `x-api.ts` reads from objects.
import { type JsonNode, type JsonTree, type LayoutScan, numbered } from './json-tree.ts';

const KEY = numbered(
  ...(['data', 'includes', 'users', 'tweets', 'id', 'username', 'type', 'referenced_tweets'] as const),
  ...(['text', 'note_tweet', 'created_at', 'lang', 'author', 'author_id', 'entities', 'urls'] as const),
  ...(['in_reply_to_user', 'in_reply_to_user_id', 'public_metrics', 'like_count', 'retweet_count'] as const),
);

/** The users or posts that a page includes, by their ids. */
class Included {
  readonly #tree: JsonTree;
  readonly #items: readonly JsonNode[];
  #byId: Map<string | undefined, JsonNode> | undefined;

  constructor(tree: JsonTree, record: JsonNode, key: number) {
    this.#tree = tree;
    this.#items = tree.objects(tree.at(record, KEY.includes), key);
    for (const item of this.#items) {
      if (!tree.string(item, KEY.id)) tree.unusual();
      tree.string(item, KEY.username);
    }
  }

  /** The item whose id is at that key of `holder`. */
  namedBy(holder: JsonNode, key: number): JsonNode {
    const tree = this.#tree;
    const id = tree.string(holder, key);
    if (!id || this.#items.length === 0) return 0;
    this.#byId ??= new Map(this.#items.map((item) => [tree.text(tree.at(item, KEY.id)), item]));
    return this.#byId.get(tree.text(id)) ?? 0;
  }
}

interface Post {
  readonly post: JsonNode;
  readonly users: Included;
  /** The reference to the post that it retweets. */
  readonly retweeted: JsonNode;
  /** That post's author, or else the name in the text's `RT @name: `. */
  readonly retweetOf: JsonNode | string;
  /** The objects with the text and the entities to show, and whether they are those of the retweeted post. */
  readonly withText: JsonNode;
  readonly withEntities: JsonNode;
  readonly showsOriginal: boolean;
}

function referenceOf(tree: JsonTree, post: JsonNode, type: string): JsonNode {
  for (const other of tree.objects(post, KEY.referenced_tweets))
    if (tree.is(tree.at(other, KEY.type), type)) return other;
  return 0;
}

/** A long post has its whole text in a note. */
function noteOf(tree: JsonTree, post: JsonNode): JsonNode {
  const note = tree.at(post, KEY.note_tweet);
  return tree.isFilled(tree.string(note, KEY.text)) ? note : 0;
}

function nameInText(tree: JsonTree, post: JsonNode): string | JsonNode {
  const text = tree.at(post, KEY.text);
  return (tree.startsWith(text, 'RT @') && /^RT @(\w+): /.exec(tree.text(text)!)?.[1]) || 0;
}

function postOf(tree: JsonTree, post: JsonNode, users: Included, posts: Included): Post {
  // `expand` puts these two into the post's address, which throws for some objects.
  tree.string(post, KEY.id);
  tree.string(tree.at(post, KEY.author), KEY.username);
  const retweeted = referenceOf(tree, post, 'retweeted');
  const included = retweeted && posts.namedBy(retweeted, KEY.id);
  /** The reference's own keys hide those of the included post. */
  const originalWith = (key: number): JsonNode => (tree.has(retweeted, key) ? retweeted : included);
  const author =
    tree.at(originalWith(KEY.author), KEY.author) || users.namedBy(originalWith(KEY.author_id), KEY.author_id);
  const retweetOf = tree.string(author, KEY.username) || nameInText(tree, post);
  const isNamed = typeof retweetOf === 'string' || tree.isFilled(retweetOf);
  const showsOriginal = isNamed && tree.isFilled(tree.string(originalWith(KEY.text), KEY.text));
  const note = noteOf(tree, showsOriginal ? originalWith(KEY.note_tweet) : post);
  const withText = note || (showsOriginal ? originalWith(KEY.text) : post);
  const withEntities = note || (showsOriginal ? originalWith(KEY.entities) : post);
  return { post, users, retweeted, retweetOf, withText, withEntities, showsOriginal };
}

const authorOf = (tree: JsonTree, { post, users }: Post): JsonNode =>
  tree.at(post, KEY.author) || users.namedBy(post, KEY.author_id);

export const xV2Scan: LayoutScan<Post> = {
  keys: Object.keys(KEY),
  posts(tree, record, add) {
    const users = new Included(tree, record, KEY.users);
    const posts = new Included(tree, record, KEY.tweets);
    const isPage = tree.isList(tree.at(record, KEY.data));
    for (const post of isPage ? tree.objects(record, KEY.data) : [tree.object(record, KEY.data) || record]) {
      if (tree.string(post, KEY.text)) add(postOf(tree, post, users, posts));
    }
  },
  fields: {
    id: (tree, { post }) => tree.string(post, KEY.id),
    date: (tree, { post }) => tree.string(post, KEY.created_at),
    author(tree, found) {
      const author = authorOf(tree, found);
      if (!author) return tree.string(found.post, KEY.username) || tree.string(found.post, KEY.author_id);
      return tree.isString(author) ? author : tree.string(author, KEY.username) || tree.unusual();
    },
    lang: (tree, { post }) => tree.string(post, KEY.lang),
    text(tree, { withText, showsOriginal, retweetOf }) {
      const text = tree.at(withText, KEY.text);
      if (!showsOriginal) return text;
      return `RT @${typeof retweetOf === 'string' ? retweetOf : tree.text(retweetOf)}: ${tree.text(text)}`;
    },
    retweetOf: (_, { retweetOf }) => retweetOf,
    replyTo(tree, { post, users }) {
      const user = tree.at(post, KEY.in_reply_to_user) || users.namedBy(post, KEY.in_reply_to_user_id);
      return tree.string(user, KEY.username) || tree.string(post, KEY.in_reply_to_user_id);
    },
    links: (tree, { withEntities }) => tree.listJson(tree.at(tree.at(withEntities, KEY.entities), KEY.urls)),
    likes: (tree, { post }) => tree.count(tree.at(post, KEY.public_metrics), KEY.like_count),
    reposts: (tree, { post }) => tree.count(tree.at(post, KEY.public_metrics), KEY.retweet_count),
    retweetOfId: (tree, { retweeted }) => tree.string(retweeted, KEY.id),
    replyToId: (tree, { post }) => tree.string(referenceOf(tree, post, 'replied_to'), KEY.id),
    quoteOfId: (tree, { post }) => tree.string(referenceOf(tree, post, 'quoted'), KEY.id),
    url(tree, found) {
      const id = tree.text(tree.string(found.post, KEY.id));
      return id && `https://x.com/${tree.text(tree.string(authorOf(tree, found), KEY.username)) ?? 'i'}/status/${id}`;
    },
  },
};
