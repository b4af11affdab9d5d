// Finds out what a server can do for one file, and makes content of it accordingly.
import { pipeline, Readable } from 'node:stream';
import { createBrotliDecompress, createInflate } from 'node:zlib';
import type { Opening } from '../../opening/opening.ts';
import { type Content, converted, fileContent } from '../content.ts';
import { guarded } from '../unpack.ts';
import { Refusal } from './failures.ts';
import type { Call } from './request.ts';
import { withRetries } from './retry.ts';
import { type Answer, send, shortBody } from './send.ts';
import { type Expected, streamWhole } from './stream-whole.ts';
import { encodingIn, lengthIn, partIn, type Version, versionIn } from './versions.ts';

export type Place = Pick<Opening, 'spool' | 'warnings'>;

/** These encodings have no first bytes to know them by. The others, such as gzip, are recognised as in any file. */
const DECODERS = new Map([
  ['br', createBrotliDecompress],
  ['deflate', createInflate],
]);

export function objectContent({ name, request }: Omit<Call, 'signal'>, size: number, version: Version): Content {
  return fileContent(name, { path: name, size, modified: 0, remote: { request, ...version } });
}

function streamedContent(call: Call, expected: Expected & { size: number }): Content {
  return {
    name: call.name,
    storedBytes: expected.size,
    detected: [{ what: 'download', value: 'streamed in each pass', why: 'the server sends no byte ranges' }],
    async *stream(flow) {
      for await (const piece of streamWhole({ ...call, signal: flow.signal }, expected)) {
        flow.storedBytes += piece.length;
        yield piece;
      }
    },
  };
}

/** Where a change could not be noticed, one copy makes sure that every pass reads the same posts. */
async function copiedContent(call: Call, answer: Answer, { spool, warnings }: Place): Promise<Content> {
  const { name, signal } = call;
  const { headers } = answer;
  const size = lengthIn(headers);
  if (size === undefined && !/chunked/i.test(headers['transfer-encoding'] ?? '')) {
    const message = `${name}: the server does not mark the end of the file, so a download that was cut short would go unnoticed. Check the number of posts.`;
    warnings.push({ code: 'UNKNOWN_LENGTH', message, file: name });
  }
  const stream = streamWhole(call, { ...versionIn(headers), size }, answer);
  const copy = fileContent(name, await (await spool()).keep(stream, signal));
  const encoding = encodingIn(headers) ?? '';
  const decoder = DECODERS.get(encoding);
  if (!decoder) return copy;
  const decode = guarded(name, encoding, (bytes) => pipeline(Readable.from(bytes), decoder(), () => {}));
  return converted(copy, decode, { what: 'compression', value: encoding, why: "the server's answer" });
}

/** It asks for the first byte, because many servers refuse HEAD, and a signed link is valid for GET only. */
async function firstAnswer(call: Call): Promise<Answer> {
  try {
    const answer = await withRetries(call, () => send(call, { Range: 'bytes=0-0' }));
    // A server that sends the one byte with the status 200 must not pass for one that sent the whole file.
    if (answer.status === 206 || !(partIn(answer.headers) || lengthIn(answer.headers) === 1)) return answer;
    answer.discard();
  } catch (error) {
    // An empty file has no first byte, and some servers refuse every range.
    if (!(error instanceof Refusal) || error.status !== 416) throw error;
  }
  return withRetries(call, () => send(call));
}

export async function openObject(call: Call, place: Place): Promise<Content> {
  let answer = await firstAnswer(call);
  try {
    const { status, headers } = answer;
    const version = versionIn(headers);
    const size = status === 206 ? partIn(headers)?.size : lengthIn(headers);
    const isAsStored = !encodingIn(headers) || (call.request.s3 && !DECODERS.has(encodingIn(headers)!));
    const isSteady = size !== undefined && isAsStored && (version.etag || version.lastModified);
    if (status === 206) await shortBody(answer);
    if (isSteady)
      return status === 206 ? objectContent(call, size, version) : streamedContent(call, { ...version, size });
    if (status === 206) answer = await withRetries(call, () => send(call));
    return await copiedContent(call, answer, place);
  } finally {
    answer.discard();
  }
}
