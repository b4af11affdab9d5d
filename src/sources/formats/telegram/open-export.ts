import type { Content, Flow } from '../../io/content.ts';
import type { PostFile, ReadOptions } from '../../opening/post-file.ts';
import { openJson } from '../json/open-json.ts';
import { DocumentSplitter } from '../json/split-document.ts';

const CHATS = 'chats.list.messages';
const LEFT_CHATS = 'left_chats.list.messages';
/** All that the splitter writes for a document that lacks the path. */
const NOTHING = Buffer.from('null\n');

async function* linesAt(path: string, content: Content, flow: Flow): AsyncGenerator<Uint8Array> {
  const splitter = new DocumentSplitter(content.name, path.split('.'));
  let hasLines = false;
  for await (const piece of content.stream(flow)) {
    const lines = splitter.push(piece);
    if (hasLines || !lines.equals(NOTHING)) yield lines;
    hasLines ||= lines.length > 0;
  }
  splitter.end();
}

/** The chats that the user has left are in a second place, and one path to records reaches only one. */
async function withLeftChats(content: Content, first: PostFile, options: ReadOptions): Promise<PostFile> {
  async function* stream(flow: Flow): AsyncGenerator<Uint8Array> {
    yield* linesAt(CHATS, content, flow);
    // The progress counts the file's bytes only once.
    yield* linesAt(LEFT_CHATS, content, { ...flow });
  }
  const both = await openJson(
    { ...content, file: undefined, packing: undefined, stream },
    { ...options, records: '.' },
  );
  const detected = first.detected.map((one) =>
    one.value === CHATS ? { ...one, value: `${CHATS}, ${LEFT_CHATS}` } : one,
  );
  return { ...both, detected, unit: first.unit };
}

/** Opens any JSON, and opens it again if it turns out to be Telegram Desktop's export of a whole account. */
export async function openJsonOrTelegram(content: Content, options: ReadOptions): Promise<PostFile> {
  const file = await openJson(content, options);
  const place = file.detected.find(({ what }) => what === 'posts at')?.value;
  const isAccount = place === CHATS && options.records === undefined && file.unit === 'record';
  return isAccount ? withLeftChats(content, file, options) : file;
}
