import { isAddress, shownPath } from './address.ts';

/** What went wrong. A code keeps its meaning across releases; later releases may add codes. */
export type ErrorCode =
  | 'INVALID_OPTION'
  | 'FILE_NOT_FOUND'
  | 'FILE_UNREADABLE'
  | 'FILE_CHANGED'
  | 'UNKNOWN_COLUMN'
  | 'UNKNOWN_FORMAT'
  | 'AMBIGUOUS_INPUT'
  | 'UNCLOSED_QUOTE'
  | 'BAD_RECORD'
  | 'BAD_LEXICON'
  | 'BAD_MODEL'
  | 'TOO_FEW_EXAMPLES'
  | 'LIMIT_EXCEEDED'
  | 'WRITE_FAILED'
  | 'MISSING_DEPENDENCY'
  | 'CLUSTER_UNAVAILABLE'
  | 'USER_CODE_FAILED'
  | 'WORKER_CRASHED'
  | 'ABORTED'
  | 'CLOSED'
  | 'INTERNAL';

export class WhistlerError extends Error {
  override readonly name = 'WhistlerError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** An error in one record. `line` counts from the start of the task's partition; the client adds the file and line. */
export class RecordError extends WhistlerError {
  readonly line: number | undefined;

  constructor(code: ErrorCode, message: string, line: number | undefined) {
    super(code, message);
    this.line = line;
  }
}

/** An error as plain data, on its way from a worker. */
export interface ErrorData {
  readonly code: ErrorCode;
  readonly message: string;
  readonly stack?: string;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function toErrorData(error: unknown): ErrorData {
  const code = error instanceof WhistlerError ? error.code : 'INTERNAL';
  return { code, message: messageOf(error), stack: error instanceof Error ? error.stack : undefined };
}

/** Rebuilds a worker's error. It keeps the worker's stack, which shows where a user's function failed. */
export function fromErrorData({ code, message, stack = '' }: ErrorData): WhistlerError {
  const error = new WhistlerError(code, message);
  const frames = stack.split('\n').filter((line) => /^\s+at /.test(line));
  if (frames.length > 0) error.stack = [`${error.name}: ${message}`, ...frames].join('\n');
  return error;
}

export function abortError(signal: AbortSignal): WhistlerError {
  if (signal.reason instanceof WhistlerError) return signal.reason;
  return new WhistlerError('ABORTED', 'The run was cancelled.', { cause: signal.reason });
}

export function throwIfAborted(signal: AbortSignal): void {
  if (signal.aborted) throw abortError(signal);
}

const SYSTEM_ERRORS: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EROFS: 'the disk is read-only',
};

export function systemCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

function systemCause(error: unknown): string {
  return SYSTEM_ERRORS[systemCode(error) ?? ''] ?? messageOf(error);
}

export function readError(path: string, cause: unknown): WhistlerError {
  if (cause instanceof WhistlerError) return cause;
  if (isAddress(path)) {
    // The cause is left out, because it repeats the address with its credentials.
    const message = `Cannot read ${shownPath(path)}: this file must be a local one. Download it first.`;
    return new WhistlerError('FILE_NOT_FOUND', message);
  }
  const code = systemCode(cause) === 'ENOENT' ? 'FILE_NOT_FOUND' : 'FILE_UNREADABLE';
  return new WhistlerError(code, `Cannot read ${path}: ${systemCause(cause)}.`, { cause });
}

export function writeError(path: string, cause: unknown, remedy = ''): WhistlerError {
  if (cause instanceof WhistlerError) return cause;
  if (isAddress(path)) {
    const message = `Cannot write ${shownPath(path)}: only local files can be written. Write one, and upload it.`;
    return new WhistlerError('WRITE_FAILED', message);
  }
  return new WhistlerError('WRITE_FAILED', `Cannot write ${path}: ${systemCause(cause)}. ${remedy}`.trim(), { cause });
}
