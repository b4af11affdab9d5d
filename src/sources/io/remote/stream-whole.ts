// Reads from a server that cannot send a part of a file.
import { createHash } from 'node:crypto';
import { changed, Setback, unreadable } from './failures.ts';
import type { Call } from './request.ts';
import { Retries, stoppable } from './retry.ts';
import { type Answer, send } from './send.ts';
import { conditionsFor, isOtherVersion, lengthIn, type Version } from './versions.ts';

export interface Expected extends Version {
  readonly size?: number;
}

function check({ name }: Call, { status, headers }: Answer, expected: Expected): void {
  if (status !== 200) throw unreadable(name, 'the server sent a part of the file when all of it was asked for.');
  const length = lengthIn(headers);
  if (isOtherVersion(expected, headers) || (length ?? expected.size) !== (expected.size ?? length)) throw changed(name);
}

/**
 * After a cut it starts again, and passes over what it has already given. A hash shows that those bytes are the same.
 * `first` is an answer that is already under way.
 */
export async function* streamWhole(given: Call, expected: Expected, first?: Answer): AsyncGenerator<Buffer> {
  const { signal, stop } = stoppable(given.signal);
  const call = { ...given, signal };
  const retries = new Retries(call);
  const hashOfGiven = createHash('sha256');
  let position = 0;

  async function* newBytes(answer: Answer): AsyncGenerator<Buffer> {
    const hashOfRepeated = createHash('sha256');
    let toSkip = position;
    for await (const piece of answer.body()) {
      const repeated = piece.subarray(0, toSkip);
      hashOfRepeated.update(repeated);
      toSkip -= repeated.length;
      const hasCaughtUp = repeated.length > 0 && toSkip === 0;
      if (hasCaughtUp && !hashOfRepeated.copy().digest().equals(hashOfGiven.copy().digest())) throw changed(call.name);
      const fresh = piece.subarray(repeated.length);
      if (fresh.length === 0) continue;
      position += fresh.length;
      if (position > (expected.size ?? position)) throw changed(call.name);
      hashOfGiven.update(fresh);
      retries.reset();
      yield fresh;
    }
    if (toSkip > 0 || position < (expected.size ?? 0)) throw new Setback("the server's answer ended early");
  }

  try {
    for (let answer = first; ; answer = undefined) {
      try {
        answer ??= await send(call, conditionsFor(expected));
        check(call, answer, expected);
        return yield* newBytes(answer);
      } catch (error) {
        answer?.discard();
        await retries.after(error);
      }
    }
  } finally {
    stop();
  }
}
