import type { FileIdentity } from '../file-identity.ts';
import { changed, Refusal, Setback, unreadable } from './failures.ts';
import { Retries } from './retry.ts';
import { type Answer, send } from './send.ts';
import { conditionsFor, encodingIn, isOtherVersion, lengthIn, type Part, partIn } from './versions.ts';

function wrongPart({ path }: FileIdentity): Error {
  return unreadable(path, 'the server sent other bytes than those asked for. Download the file, and give its path.');
}

/** The part that an answer holds, if it is of the right version and includes `position`. */
function checkedPart(file: FileIdentity, { status, headers }: Answer, position: number): Part {
  const remote = file.remote!;
  const length = lengthIn(headers);
  // A cache may ignore a range now and then, and send the whole object.
  const part = status === 200 ? { start: 0, end: file.size, size: length } : partIn(headers);
  // S3 sends an object as it is stored, whatever encoding its uploader declared. Other servers encode on the way.
  const isEncoded = encodingIn(headers) && !(remote.request.s3 && part && length === part.end - part.start);
  if (isOtherVersion(remote, headers)) throw changed(file.path);
  // Without any of these headers, the answer could as well be a proxy's login page.
  const isKnown = status === 206 || length !== undefined || headers.etag || headers['last-modified'];
  if (!part || isEncoded || !isKnown) throw wrongPart(file);
  if ((part.size ?? file.size) !== file.size) throw changed(file.path);
  if (part.start > position || part.end <= position || (length ?? 0) > part.end - part.start) throw wrongPart(file);
  return part;
}

/** Fills `target` with the object's bytes from `start` on. After a failure it asks only for what is still missing. */
export async function fetchRange(
  file: FileIdentity,
  target: Uint8Array,
  start: number,
  signal: AbortSignal,
): Promise<void> {
  const call = { name: file.path, request: file.remote!.request, signal };
  const retries = new Retries(call);
  const end = start + target.length;
  let position = start;

  async function take(answer: Answer): Promise<void> {
    const part = checkedPart(file, answer, position);
    let at = part.start;
    for await (const piece of answer.body()) {
      if (at + piece.length > part.end) throw wrongPart(file);
      const wanted = piece.subarray(position - at, end - at);
      target.set(wanted, position - start);
      position += wanted.length;
      at += piece.length;
      if (wanted.length > 0) retries.reset();
      if (position === end && part.end > end) return;
    }
    if (at < part.end) throw new Setback("the server's answer ended early");
  }

  while (position < end) {
    try {
      const answer = await send(call, { ...conditionsFor(file.remote!), Range: `bytes=${position}-${end - 1}` });
      await take(answer).finally(answer.discard);
    } catch (error) {
      if (error instanceof Refusal && error.status === 416) throw changed(file.path);
      await retries.after(error);
    }
  }
}
