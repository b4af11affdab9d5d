import { once } from 'node:events';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { systemCode, WhistlerError } from '../../../common/errors.ts';

/** Decompresses with an installed program. `why` names the file, and says why our own decoder cannot read it. */
export async function* throughProgram(
  program: string,
  stream: AsyncIterable<Uint8Array>,
  why: string,
): AsyncGenerator<Uint8Array> {
  const { spawn } = await import('node:child_process');
  const child = spawn(program, ['-dc'], { windowsHide: true });
  try {
    await once(child, 'spawn');
  } catch (cause) {
    if (systemCode(cause) !== 'ENOENT') throw cause;
    const message = `${why}, so reading it takes the ${program} program. Install it, or unpack the file elsewhere.`;
    throw new WhistlerError('MISSING_DEPENDENCY', message, { cause });
  }
  const closed = new Promise((resolve) => child.on('close', resolve));
  const fed = pipeline(Readable.from(stream, { highWaterMark: 1 }), child.stdin).catch((error: unknown) => error);
  let complaint = '';
  child.stderr.on('data', (text) => {
    complaint ||= String(text);
  });
  try {
    yield* child.stdout;
    const [code, failure] = await Promise.all([closed, fed]);
    if (failure instanceof WhistlerError) throw failure;
    if (code !== 0) throw new Error(complaint.trim().split('\n')[0] || 'the program was stopped');
  } finally {
    child.kill();
  }
}
