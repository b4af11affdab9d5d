// Recognises a file by its content, layer by layer.
import { WhistlerError } from '../../common/errors.ts';
import { openCsv } from '../formats/csv/open-csv.ts';
import { looksLikeJson, nearlyJson } from '../formats/json/looks-like-json.ts';
import { type Content, type Head, readHead, streamOf } from '../io/content.ts';
import { decoded } from '../io/encoding/detect-encoding.ts';
import type { FileIdentity } from '../io/file-identity.ts';
import { withRememberedStart } from '../io/remembered-start.ts';
import { containerOf, notPosts, refuseKnownOthers } from '../io/signatures.ts';
import type { Opening } from './opening.ts';
import type { PostFile, ReadOptions } from './post-file.ts';

const HEAD_BYTES = 64 * 1024;
const CHECKED_BYTES = 16 * 2 ** 20;
const MAX_LAYERS = 4;

/** A quick test for a line that starts with a date or a time, and later has a colon or a bracket. */
const MAY_BE_CHAT = /^[[\u200e\u200f\u202a-\u202e\ufeff]*[\d\u0660-\u1049]{1,4}\u200f?[-/.: ].{8,60}(?:\] | [-–] |: )/m;

async function openChat(content: Content, head: Head, options: ReadOptions): Promise<PostFile | undefined> {
  const { layout } = options;
  const mayBeChat = layout ? layout === 'whatsapp' : MAY_BE_CHAT.test(head.bytes.toString('utf8', 0, 1024));
  return mayBeChat ? (await import('./rarer-inputs.ts')).openWhatsapp(content, head, options) : undefined;
}

async function openText(raw: Content, rawHead: Head, options: ReadOptions): Promise<PostFile> {
  if (options.format === undefined) refuseKnownOthers(raw.name, rawHead.bytes);
  const { content, warnings } = await decoded(raw, rawHead, options);
  const head = content.stream === raw.stream ? rawHead : await readHead(content, HEAD_BYTES, options.signal);
  const format = options.format ?? (options.delimiter === undefined ? undefined : 'csv');
  const nearly = format ? undefined : nearlyJson(head.bytes);
  if (nearly) throw notPosts(raw.name, nearly, 'Write each post with one call of json.dumps.');
  const isJson = format ? format === 'json' : looksLikeJson(head.bytes);
  const file = isJson
    ? await (await import('./rarer-inputs.ts')).openJsonOrTelegram(content, options)
    : ((format ? undefined : await openChat(content, head, options)) ?? (await openCsv(content, head, options)));
  return { ...file, warnings: [...warnings, ...file.warnings] };
}

/** Archives and Parquet are read out of order, so a stream is first copied to a file. */
async function onDisk(content: Content, { spool, options: { signal } }: Opening): Promise<FileIdentity> {
  return content.file ?? (await spool()).keep(streamOf(content, signal), signal);
}

/** Opens a file that is no archive. Folders such as `lang=es` in its path give it more columns. */
async function openTable(
  { name }: Content,
  options: ReadOptions,
  open: (options: ReadOptions) => Promise<PostFile>,
): Promise<PostFile[]> {
  const hasKeys = /=.*[/\\]/.test(name);
  return [await (hasKeys ? (await import('./rarer-inputs.ts')).openInFolders(name, options, open) : open(options))];
}

export function openContent(content: Content, opening: Opening, layers = 0): Promise<PostFile[]> {
  return withRememberedStart(content, (remembering) => openLayer(remembering, opening, layers));
}

async function openLayer(content: Content, opening: Opening, layers: number): Promise<PostFile[]> {
  const { options } = opening;
  const head = await readHead(content, HEAD_BYTES, options.signal);
  const container = containerOf(head.bytes);
  if (!container) {
    try {
      return await openTable(content, options, (given) => openText(content, head, given));
    } catch (error) {
      // A folder passes over a file that holds no posts, so damage that garbled them must be found first.
      if (content.packing?.layers.length) await readHead(content, CHECKED_BYTES, options.signal);
      throw error;
    }
  }
  if (layers >= MAX_LAYERS) {
    const message = `${content.name} has more than ${MAX_LAYERS} layers of compression or archives, the limit. Unpack it first.`;
    throw new WhistlerError('LIMIT_EXCEEDED', message);
  }
  const rarer = await import('./rarer-inputs.ts');
  if (container === 'arrow') {
    return openTable(content, options, (given) => rarer.openArrow(content, { ...opening, options: given }));
  }
  if (container !== 'parquet' && container !== 'zip' && container !== 'tar') {
    return openContent(rarer.decompressed(content, container, head.bytes), opening, layers + 1);
  }
  const file = await onDisk(content, opening);
  if (container === 'parquet') return openTable(content, options, (given) => rarer.openParquet(content, file, given));
  const members = await (container === 'zip' ? rarer.zipMembers : rarer.tarMembers)(content, file, options.signal);
  const has = (path: string): boolean => container === 'zip' && members.some((member) => member.path === path);
  if (has('xl/workbook.xml')) return openTable(content, options, (given) => rarer.openXlsx(content, members, given));
  if (has('[Content_Types].xml') || has('mimetype'))
    throw notPosts(content.name, 'an office document other than .xlsx');

  return rarer.openMembers(content.name, members, opening, (member, inner) => openContent(member, inner, layers + 1));
}
