import { hostOf, htmlLinks } from '../mapping/html.ts';
import { DERIVED_COLUMNS, type Json, type Layout, listOf, withFields } from './layout.ts';
import { handlesByLink, textOf, wholeHandle } from './mastodon-parts.ts';
import { mastodonScan } from './mastodon-scan.ts';

/** The account in the address of a profile or a post. Newer accounts have an id there, after `/ap/users/`. */
function handleIn(address: Json): string | undefined {
  const [, host, name] = /^https?:\/\/([^/]+)\/(?:(?:ap\/)?users\/|@)([^/]+)/.exec(address) ?? [];
  return name && `${name}@${host}`;
}

function statusPost(status: Json): object {
  const shown = status.reblog ?? status;
  const mentions = listOf(shown.mentions);
  const text = textOf(shown.spoiler_text, shown.content, handlesByLink(mentions));
  const retweetOf = wholeHandle(status.reblog?.account);
  const repliedId = status.in_reply_to_account_id;
  const replied = repliedId && [status.account, ...mentions].find((account) => account.id === repliedId);
  return withFields(status, {
    id: status.id,
    date: status.created_at,
    author: wholeHandle(status.account),
    lang: shown.language,
    text: retweetOf ? `RT @${retweetOf}: ${text}` : text,
    retweetOf,
    replyTo: wholeHandle(replied) ?? repliedId,
    links: htmlLinks(shown.content ?? ''),
    likes: status.favourites_count,
    reposts: status.reblogs_count,
    retweetOfId: status.reblog?.id,
    replyToId: status.in_reply_to_id,
    quoteOfId: status.quote?.quoted_status?.id ?? status.quote?.quoted_status_id ?? status.quote?.id,
    url: status.url,
  });
}

/** An outbox has only the address of a boosted post, not its text. */
function activityPosts(activity: Json): object[] {
  const { type, object: note } = activity;
  const common = {
    date: activity.published,
    author: handleIn(activity.actor) ?? activity.actor,
    retweetOfId: type === 'Announce' ? (note?.id ?? note) : undefined,
    replyToId: type === 'Create' ? note?.inReplyTo : undefined,
    quoteOfId: type === 'Create' ? (note?.quote ?? note?.quoteUri) : undefined,
    url: type === 'Create' ? note?.url : undefined,
  };
  if (type === 'Announce') {
    const retweetOf = handleIn(note?.id ?? note) ?? listOf(activity.cc).map(handleIn)[0];
    return [
      withFields(activity, { ...common, id: activity.id, retweetOf, text: retweetOf ? `RT @${retweetOf}: ` : '' }),
    ];
  }
  if (type !== 'Create' || typeof note?.content !== 'string') return [];
  return [
    withFields(activity, {
      ...common,
      id: note.id,
      lang: Object.keys(note.contentMap ?? {})[0],
      text: textOf(note.summary, note.content, mentionedIn(note)),
      replyTo: repliedTo(note),
      links: htmlLinks(note.content),
      likes: note.likes?.totalItems,
      reposts: note.shares?.totalItems,
    }),
  ];
}

const mentionsOf = (note: Json): Json[] =>
  listOf(note.tag).filter((tag) => tag.type === 'Mention' && /^@.+@/.test(tag.name));

/** If the address of the answered post has no name, the name is taken from the reply's mention of that account. */
function repliedTo(note: Json): string | undefined {
  const address = note.inReplyTo;
  const named = handleIn(address);
  if (typeof address !== 'string' || (named && !address.includes('/ap/users/'))) return named;
  // Other software has addresses such as `/notes/9k2x`, which show only the server.
  const [mention, other] = mentionsOf(note).filter(({ href }) =>
    named ? address.startsWith(`${href}/`) : hostOf(href) === hostOf(address),
  );
  return mention && !other ? mention.name.slice(1) : named;
}

/** Maps profile links to handles. The text links to `/@name`, while the mention's tag links to `/users/name`. */
function mentionedIn(note: Json): Map<string, string> {
  const profileOf = ({ href, name }: Json): string =>
    href.replace(/\/ap\/users\/.*/, () => `/@${name.split('@')[1]}`).replace('/users/', '/@');
  return new Map(mentionsOf(note).map((tag) => [profileOf(tag), tag.name.slice(1)]));
}

export const mastodon: Layout = {
  name: 'mastodon',
  title: 'Mastodon, from its API or an outbox',
  marks: ['content account.acct', 'type actor object published'],
  columns: DERIVED_COLUMNS,
  platform: 'mastodon',
  isExact: true,
  expand: (record) => (record.account && 'content' in record ? [statusPost(record)] : activityPosts(record)),
  scan: mastodonScan,
};
