// Dresses posts as Bluesky's `app.bsky.feed.defs#postView`, one to a line. The accounts and all identifiers are made up.
import { createHash } from 'node:crypto';
import { closeSync, openSync, writeFileSync } from 'node:fs';

interface Post {
  id: string;
  date: string;
  author: string;
  lang: string;
  text: string;
}

const BASE32 = 'abcdefghijklmnopqrstuvwxyz234567';
const POST = 'app.bsky.feed.post';
const CHUNK_BYTES = 4 * 1024 * 1024;

const digestOf = (seed: string): Buffer => createHash('sha512').update(seed).digest();
const code = (seed: string, length: number): string =>
  digestOf(seed)
    .subarray(0, length)
    .reduce((text, byte) => text + BASE32[byte % 32], '');

const didOf = (name: string): string => `did:plc:${code(name.toLowerCase(), 24)}`;
const blobIdOf = (seed: string): string => `bafkrei${code(`blob ${seed}`, 52)}`;
const imageAddress = (kind: string, did: string, blob: string): string =>
  `https://cdn.bsky.app/img/${kind}/plain/${did}/${blob}@jpeg`;

function timeOf(date: string): string {
  const time = new Date(/^[\d-]+[ T][\d:.]+$/.test(date) ? `${date.replace(' ', 'T')}Z` : date);
  return time.toJSON() ?? '2024-01-01T00:00:00.000Z';
}

function referenceTo({ id, author }: Post): { cid: string; uri: string } {
  return { cid: `bafyrei${code(`post ${id}`, 52)}`, uri: `at://${didOf(author)}/${POST}/3l${code(id, 11)}` };
}

function profileOf(author: string): object {
  const did = didOf(author);
  const dice = digestOf(did);
  return {
    did,
    handle: `${author.toLowerCase().replace(/[^a-z\d]+/g, '') || 'user'}.bsky.social`,
    displayName: author,
    avatar: imageAddress('avatar', did, blobIdOf(did)),
    associated: dice[0]! < 100 ? { chat: { allowIncoming: dice[0]! < 50 ? 'all' : 'following' } } : undefined,
    viewer: { muted: false, blockedBy: false },
    labels: [],
    createdAt: new Date(Date.UTC(2023, 1) + dice.readUInt32LE(1) * 10).toJSON(),
  };
}

function featureOf(token: string): object {
  if (token[0] === '#') return { $type: 'app.bsky.richtext.facet#tag', tag: token.slice(1) };
  if (token[0] === '@') return { $type: 'app.bsky.richtext.facet#mention', did: didOf(token.slice(1)) };
  return { $type: 'app.bsky.richtext.facet#link', uri: token };
}

function facetsOf(text: string): object[] | undefined {
  const facets = [...text.matchAll(/https?:\/\/\S+|(?<!\S)[#@][\p{L}\p{N}_]+/gu)].map(({ 0: token, index }) => {
    const byteStart = Buffer.byteLength(text.slice(0, index));
    return { features: [featureOf(token)], index: { byteEnd: byteStart + Buffer.byteLength(token), byteStart } };
  });
  return facets.length > 0 ? facets : undefined;
}

function recordOf({ date, lang, text }: Post, embed?: object, reply?: object): object {
  const langs = lang ? [lang] : undefined;
  return { $type: POST, createdAt: timeOf(date), embed, facets: facetsOf(text), langs, reply, text };
}

function countsOf(dice: Buffer): object {
  const likeCount = Math.floor(1.03 ** dice[1]!) - 1;
  const [replyCount, repostCount, quoteCount] = [20, 5, 50].map((ratio) => Math.floor(likeCount / ratio));
  return { bookmarkCount: 0, replyCount, repostCount, likeCount, quoteCount };
}

/** What a post embeds, as its record has it and as its view shows it. About half of all posts embed nothing. */
function embedsOf(post: Post, earlier: Post, dice: Buffer): [inRecord?: object, inView?: object] {
  const [did, blobId] = [didOf(post.author), blobIdOf(post.id)];
  const blob = { $type: 'blob', ref: { $link: blobId }, mimeType: 'image/jpeg', size: dice.readUInt16LE(2) * 15 };
  const thumb = imageAddress('feed_thumbnail', did, blobId);
  if (dice[0]! < 50) {
    const shown = { alt: '', aspectRatio: { height: 400 + dice[4]! * 4, width: 600 + dice[5]! * 4 } };
    const fullsize = imageAddress('feed_fullsize', did, blobId);
    return [
      { $type: 'app.bsky.embed.images', images: [{ ...shown, image: blob }] },
      { $type: 'app.bsky.embed.images#view', images: [{ thumb, fullsize, ...shown }] },
    ];
  }
  if (dice[0]! < 90) {
    const title = earlier.text.split(' ').slice(0, 8).join(' ');
    const card = { uri: `https://news.example.org/${code(post.id, 30)}`, title, description: earlier.text };
    return [
      { $type: 'app.bsky.embed.external', external: { ...card, thumb: blob } },
      { $type: 'app.bsky.embed.external#view', external: { ...card, thumb } },
    ];
  }
  if (dice[0]! >= 125) return [];
  const quoted = {
    $type: 'app.bsky.embed.record#viewRecord',
    ...referenceTo(earlier),
    author: profileOf(earlier.author),
    value: recordOf(earlier),
    labels: [],
    ...countsOf(digestOf(earlier.id)),
    indexedAt: timeOf(earlier.date),
    embeds: [],
  };
  return [
    { $type: 'app.bsky.embed.record', record: referenceTo(earlier) },
    { $type: 'app.bsky.embed.record#view', record: quoted },
  ];
}

function viewOf(post: Post, earlier: Post): object {
  const dice = digestOf(post.id);
  const { uri, cid } = referenceTo(post);
  const [inRecord, inView] = embedsOf(post, earlier, dice);
  const parent = dice[6]! < 80 && referenceTo(earlier);
  return {
    uri,
    cid,
    author: profileOf(post.author),
    record: recordOf(post, inRecord, parent ? { parent, root: parent } : undefined),
    embed: inView,
    ...countsOf(dice),
    indexedAt: timeOf(post.date),
    viewer: { threadMuted: false, embeddingDisabled: false },
    labels: [],
  };
}

/** Writes a view of each post until the file has at least `bytes` bytes. Throws if the posts are too few for that. */
export function writeBlueskyViews(path: string, posts: Iterable<Post>, bytes: number): void {
  const file = openSync(path, 'w');
  try {
    let chunk = '';
    let size = 0;
    let earlier: Post | undefined;
    for (const post of posts) {
      const line = `${JSON.stringify(viewOf(post, earlier ?? post))}\n`;
      earlier = post;
      chunk += line;
      size += Buffer.byteLength(line);
      if (size < bytes && chunk.length < CHUNK_BYTES) continue;
      writeFileSync(file, chunk);
      chunk = '';
      if (size >= bytes) return;
    }
    throw new Error(`The posts fill only ${size} of the ${bytes} bytes that ${path} should have.`);
  } finally {
    closeSync(file);
  }
}
