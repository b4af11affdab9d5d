import { PLATFORM_MARK } from '../../sources/mapping/fields.ts';
import type { Trial } from '../../sources/opening/trial-reading.ts';
import { framed, type LineFormat, type Lines } from '../../writers/lines.ts';
import { inStretches, marksOf, needsMark, TRIAL_POSTS } from '../parts/marked-posts.ts';
import { peek } from '../parts/peek.ts';
import type { EncodedBatch } from './encoded-batches.ts';

function linesOf({ stored, index, bodies: [body] }: EncodedBatch, encoding: BufferEncoding): string[] {
  const bytes = Buffer.from(body!.buffer, body!.byteOffset, body!.length);
  const ends = new Uint32Array(index.buffer, index.byteOffset, stored.size);
  return Array.from(ends, (end, row) => bytes.toString(encoding, ends[row - 1] ?? 0, end));
}

function trialOf(first: readonly EncodedBatch[], columns: readonly string[], format: LineFormat): Trial {
  const lines = first.flatMap((batch) => linesOf(batch, 'utf8')).slice(0, TRIAL_POSTS);
  const postOf = (line: string): Record<string, unknown> =>
    Object.fromEntries(format.valuesOf(line, columns).map((value, index) => [columns[index], value]));
  return {
    columns,
    posts: lines.map(postOf),
    hasGuards: format.escaping === 'guarded csv',
    text: () =>
      framed(
        format,
        columns,
        Array.from(inStretches(lines), (stretch) => stretch.join('')),
      ),
  };
}

/** Whether a file needs the mark is known only from its first lines, by when the workers have written many more. */
function withMarks(batch: EncodedBatch, format: LineFormat, width: number): Uint8Array {
  const marks = marksOf(batch.stored);
  const joint = format.joint(PLATFORM_MARK, width);
  const ends = new Map([...new Set(marks)].map((mark) => [mark, joint + format.cell(mark) + format.lineEnd]));
  const marked = linesOf(batch, 'latin1').map((line, row) => {
    const cells = line.slice(0, -format.lineEnd.length);
    return (cells === format.loneBlank ? '' : cells) + ends.get(marks[row]!);
  });
  return Buffer.from(marked.join(''), 'latin1');
}

/** With `lacksMark`, it adds the column `PLATFORM_MARK` if the file would be misread without it. */
export async function* linesFile(
  batches: AsyncGenerator<EncodedBatch>,
  columns: readonly string[],
  format: LineFormat,
  lacksMark: boolean,
  signal: AbortSignal,
): AsyncGenerator<Lines> {
  const [first, all] = await peek(batches, lacksMark ? TRIAL_POSTS : 0, ({ stored }) => stored.size);
  const addsMark = await needsMark(trialOf(first, columns, format), signal);
  async function* parts(): AsyncGenerator<Uint8Array> {
    for await (const batch of all) yield addsMark ? withMarks(batch, format, columns.length) : batch.bodies[0]!;
  }
  yield* framed(format, addsMark ? [...columns, PLATFORM_MARK] : columns, parts());
}
