import { WhistlerError } from '../../../common/errors.ts';
import type { Warning } from '../../../common/warnings.ts';
import { MAX_RECORD_BYTES } from '../../io/byte-window.ts';
import { type Content, converted, readHead, skipBytes, streamOf } from '../../io/content.ts';
import type { FoundLayout } from '../../layouts/layouts.ts';
import { findLayout } from '../../layouts/layouts.ts';
import type { Sample } from '../../mapping/sample.ts';
import { emptyFile, postFileOf } from '../../opening/build-post-file.ts';
import { type Detected, GIVEN } from '../../opening/detected.ts';
import type { PostFile, ReadOptions } from '../../opening/post-file.ts';
import { textRecords } from '../../partitions/record-chunks.ts';
import { findOtherRecords, findRecords, WRAPPERS } from './find-records.ts';
import { innerPostsWarnings } from './inner-posts.ts';
import { objectSample } from './object-sample.ts';
import { isObject, keysIn, parseExactly, recordsAt } from './objects.ts';
import { expanded } from './post-gatherer.ts';
import { type JsonSample, sampleJson } from './sample-json.ts';
import { DocumentSplitter } from './split-document.ts';

const FIRST_SAMPLE_BYTES = 64 * 1024;
const ENOUGH_VALUES = 20;
const MAX_SAMPLED_RECORDS = 2000;

/**
 * Reads more of the file until the sample has posts, since a record may be long and a stream may begin with notices.
 */
async function findPosts(content: Content, options: ReadOptions): Promise<JsonSample & { keys?: string[] }> {
  for (let length = FIRST_SAMPLE_BYTES; ; length *= 16) {
    const head = await readHead(content, length, options.signal);
    const isLast = head.isWhole || length >= MAX_RECORD_BYTES;
    const json = sampleJson(content.name, head, isLast);
    if (!json || (!isLast && length === FIRST_SAMPLE_BYTES && json.values.length < ENOUGH_VALUES)) continue;
    const keys = findRecords(json.values, json.isCut, options);
    if (keys || isLast) return { ...json, keys };
  }
}

/** An answer without results, such as `{"statuses": []}`. */
function isEmptyAnswer(value: unknown): boolean {
  if (!isObject(value)) return Array.isArray(value) && value.length === 0;
  return [...WRAPPERS, 'videos', 'comments'].some((key) => isEmptyAnswer(value[key]));
}

function asLines(content: Content, start: number, keys: readonly string[]): Content {
  return converted(content, async function* (stream) {
    const splitter = new DocumentSplitter(content.name, keys);
    for await (const piece of skipBytes(stream, start)) yield splitter.push(piece);
    splitter.end();
  });
}

async function contains(content: Content, text: string, signal: AbortSignal): Promise<boolean> {
  let tail = Buffer.alloc(0);
  for await (const piece of streamOf(content, signal)) {
    const bytes = Buffer.concat([tail, piece]);
    if (bytes.includes(text)) return true;
    tail = bytes.subarray(-Buffer.byteLength(text));
  }
  return false;
}

/** Adds the paths that the user named and that first appear after the sample. */
async function withGivenPaths(
  sample: Sample,
  content: Content,
  options: ReadOptions,
  offers: (path: string) => boolean,
): Promise<Sample> {
  const late: string[] = [];
  for (const path of Object.values(options.columns) as string[]) {
    const lastKey = JSON.stringify(path.split('.').at(-1));
    const isElsewhere = sample.paths.some((known) => `.${known}`.toLowerCase().endsWith(`.${path}`.toLowerCase()));
    if (!isElsewhere && (offers(path) || (await contains(content, lastKey, options.signal)))) late.push(path);
  }
  return { ...sample, paths: [...sample.paths, ...late] };
}

/** The layout of some records, and the posts that they hold. These are the same list if the records are the posts. */
export function layoutAndPosts(
  records: object[],
  { layout: given }: ReadOptions,
  sample: Sample = objectSample(records).sample,
): [FoundLayout | undefined, object[]] {
  const found = findLayout(sample, given, true);
  if (!found?.layout.expand && records.length <= MAX_SAMPLED_RECORDS) return [found, records];
  return [found, records.flatMap((record) => expanded(record, found?.layout) ?? []).slice(0, MAX_SAMPLED_RECORDS)];
}

function describe({ isLines }: JsonSample, keys: readonly string[], options: ReadOptions): Detected[] {
  const format = isLines
    ? { value: 'JSON Lines', why: 'each line is a JSON value' }
    : { value: 'JSON', why: 'its first characters' };
  const place = {
    what: 'posts at',
    value: keys.join('.'),
    why: options.records ? GIVEN : 'the objects there have a text',
  };
  return [{ what: 'format', ...format }, ...(keys.length > 0 ? [place] : [])];
}

function otherRecordsWarnings(file: string, keys: readonly string[], others: readonly string[] | undefined): Warning[] {
  if (!others) return [];
  const message = `${file}: the posts at ${keys.join('.')} were read, but not those at ${others.join('.')}. Choose with --records; '*' reads all.`;
  return [{ code: 'GUESSED_FORMAT', message, file }];
}

/** `laterLines` are lines from anywhere in the file that the sample should have too. */
export async function openJson(
  content: Content,
  options: ReadOptions,
  laterLines: readonly string[] = [],
): Promise<PostFile> {
  const json = await findPosts(content, options);
  const { values, isLines, keys = [] } = json;
  if (values.length === 0 || (!json.keys && !json.isCut && values.every(isEmptyAnswer))) return emptyFile(content);
  const records = recordsAt([laterLines.map(parseExactly), values], keys);
  if (records.length === 0) {
    throw new WhistlerError(
      'UNKNOWN_FORMAT',
      `${content.name} has no objects at ${keys.join('.') || 'its top'}. Check --records.`,
    );
  }
  const ofRecords = objectSample(records);
  const [layout, posts] = layoutAndPosts(records, options, ofRecords.sample);
  const { sample, offers } = posts === records ? ofRecords : objectSample(posts);
  const lines = isLines ? content : asLines(content, json.start, keys);
  const within = isLines && (keys.length > 0 || values.some(Array.isArray)) ? keys : undefined;
  const expanding = layout?.layout.expand && layout.layout.name;
  const knownKeys = layout ? undefined : keysIn(posts);
  return postFileOf(
    {
      content,
      detected: describe(json, keys, options),
      warnings: [
        ...otherRecordsWarnings(content.name, keys, findOtherRecords(values, keys, options)),
        ...(options.records === undefined ? innerPostsWarnings(content.name, records, keys, layout?.layout) : []),
      ],
      firstLine: 1,
      unit: isLines ? undefined : 'record',
      sample: await withGivenPaths(sample, content, options, offers),
      layout,
      offers,
      records: (mapping) =>
        textRecords(
          lines,
          0,
          { format: 'json', within, layout: expanding, mapping, knownKeys },
          (bytes) => bytes.lastIndexOf('\n') + 1,
        ),
    },
    options,
  );
}
