import { type Content, type Flow, skipBytes } from './content.ts';

/** Enough for the usual samples, which then need no second reading. */
const MAX_REMEMBERED_BYTES = 2 ** 20;

interface Start {
  readonly pieces: Uint8Array[];
  length: number;
  /** How many stored bytes the pieces came from. The limit on expansion depends on it. */
  storedBytes: number;
  isWhole: boolean;
}

async function* remembering(content: Content, start: Start, flow: Flow): AsyncGenerator<Uint8Array> {
  const { pieces, length, storedBytes, isWhole } = start;
  const before = flow.storedBytes;
  flow.storedBytes += storedBytes;
  yield* pieces.slice();
  if (isWhole) return;
  flow.storedBytes = before;
  let position = length;
  for await (const piece of skipBytes(content.stream(flow), length)) {
    if (position === start.length && position < MAX_REMEMBERED_BYTES) {
      pieces.push(piece);
      start.length += piece.length;
      start.storedBytes = flow.storedBytes - before;
    }
    position += piece.length;
    yield piece;
  }
  start.isWhole ||= position === start.length;
}

/**
 * Recognising a file reads its start several times, which costs most where that means unpacking or a request. While
 * `use` runs, the content that it is given remembers its first pieces.
 */
export async function withRememberedStart<Result>(
  content: Content,
  use: (content: Content) => Promise<Result>,
): Promise<Result> {
  let start: Start | undefined = { pieces: [], length: 0, storedBytes: 0, isWhole: false };
  try {
    return await use({
      ...content,
      stream: (flow) => (start ? remembering(content, start, flow) : content.stream(flow)),
    });
  } finally {
    start = undefined;
  }
}
