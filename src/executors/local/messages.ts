import type { ErrorData } from '../../common/errors.ts';
import type { LocalReply, LocalRequest, Notice } from './worker/local-task.ts';

export type ToWorker = { readonly request: LocalRequest } | 'cancel' | 'shut down';
export type FromWorker =
  | { readonly notice: Notice }
  | { readonly reply: LocalReply; readonly chunkBuffer?: ArrayBuffer }
  | { readonly shutDown: ErrorData | null };
