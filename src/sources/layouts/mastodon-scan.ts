// Reads from a tree the statuses that the `expand` of `mastodon.ts` reads from objects. An outbox is left to `expand`.
import { htmlLinks } from '../mapping/html.ts';
import { type JsonNode, type JsonTree, type LayoutScan, numbered } from './json-tree.ts';
import { handlesByLink, textOf, wholeHandle } from './mastodon-parts.ts';

const KEY = numbered(
  ...(['id', 'created_at', 'url', 'account', 'acct', 'reblog', 'mentions', 'spoiler_text', 'content'] as const),
  ...(['language', 'in_reply_to_id', 'in_reply_to_account_id', 'favourites_count', 'reblogs_count'] as const),
  ...(['quote', 'quoted_status', 'quoted_status_id'] as const),
);

interface Post {
  readonly status: JsonNode;
  readonly reblog: JsonNode;
  /** The boosted status, or else the status itself. */
  readonly shown: JsonNode;
}

/** `wholeHandle` throws for an account that has an address and no name. */
function checkAccount(tree: JsonTree, account: JsonNode): void {
  tree.string(account, KEY.url);
  if (account && !tree.string(account, KEY.acct)) tree.unusual();
}

function accountOf(tree: JsonTree, account: JsonNode): object | undefined {
  return account
    ? { url: tree.text(tree.at(account, KEY.url)), acct: tree.text(tree.at(account, KEY.acct)) }
    : undefined;
}

const authorOf = (tree: JsonTree, status: JsonNode): string | undefined =>
  wholeHandle(accountOf(tree, tree.at(status, KEY.account)));

export const mastodonScan: LayoutScan<Post> = {
  keys: Object.keys(KEY),
  posts(tree, status, add) {
    const reblog = tree.object(status, KEY.reblog);
    const shown = reblog || status;
    if (!tree.object(status, KEY.account) || !tree.has(status, KEY.content)) tree.unusual();
    tree.string(shown, KEY.spoiler_text);
    tree.string(shown, KEY.content);
    checkAccount(tree, tree.at(status, KEY.account));
    checkAccount(tree, tree.at(reblog, KEY.account));
    for (const mention of tree.objects(shown, KEY.mentions)) checkAccount(tree, mention);
    if (!tree.isUnusual) add({ status, reblog, shown });
  },
  fields: {
    id: (tree, { status }) => tree.string(status, KEY.id),
    date: (tree, { status }) => tree.string(status, KEY.created_at),
    author: (tree, { status }) => authorOf(tree, status),
    lang: (tree, { shown }) => tree.string(shown, KEY.language),
    text(tree, { reblog, shown }) {
      const handles = handlesByLink(tree.objects(shown, KEY.mentions).map((one) => accountOf(tree, one)));
      const text = textOf(tree.text(tree.at(shown, KEY.spoiler_text)), tree.text(tree.at(shown, KEY.content)), handles);
      const retweetOf = authorOf(tree, reblog);
      return retweetOf ? `RT @${retweetOf}: ${text}` : text;
    },
    retweetOf: (tree, { reblog }) => authorOf(tree, reblog),
    replyTo(tree, { status, shown }) {
      const id = tree.text(tree.string(status, KEY.in_reply_to_account_id));
      if (!id) return undefined;
      const accounts = [tree.at(status, KEY.account), ...tree.objects(shown, KEY.mentions)];
      const replied = accounts.find((account) => tree.text(tree.string(account, KEY.id)) === id);
      return wholeHandle(accountOf(tree, replied ?? 0)) ?? id;
    },
    links: (tree, { shown }) => JSON.stringify(htmlLinks(tree.text(tree.at(shown, KEY.content)) ?? '')),
    likes: (tree, { status }) => tree.count(status, KEY.favourites_count),
    reposts: (tree, { status }) => tree.count(status, KEY.reblogs_count),
    retweetOfId: (tree, { reblog }) => tree.string(reblog, KEY.id),
    replyToId: (tree, { status }) => tree.string(status, KEY.in_reply_to_id),
    quoteOfId(tree, { status }) {
      const quote = tree.at(status, KEY.quote);
      const quoted = tree.string(tree.at(quote, KEY.quoted_status), KEY.id);
      return quoted || tree.string(quote, KEY.quoted_status_id) || tree.string(quote, KEY.id);
    },
    url: (tree, { status }) => tree.string(status, KEY.url),
  },
};
