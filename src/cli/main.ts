#!/usr/bin/env node
// The build makes one small file of this, so that the threads start before the rest of the command is loaded.
import { statSync } from 'node:fs';
import { addressSpace } from '../common/address-space.ts';
import { isCompiled, loadCompiled, moduleUrl } from '../common/compiled.ts';
import { importUrl } from '../common/dynamic-code.ts';
import { newThread, WARM_WORKERS } from '../executors/local/client/threads.ts';
import { hasArgument, SYNC_SCHEDULER } from './arguments.ts';

type Command = typeof import('./start.ts');

/** A second thread would cost more than it saves on less input than this. */
const SMALL_INPUT_BYTES = 4e6;

function sizeOf(path: string): number {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return !stats || stats.isFile() ? (stats?.size ?? 0) : Number.POSITIVE_INFINITY;
  } catch {
    return 0;
  }
}

/** The arguments are not parsed yet, so this is a guess. The pool starts more threads when it has tasks for them. */
function countEarlyThreads(): number {
  if (addressSpace || process.argv.length <= 3 || hasArgument(/^(-h$|--help|--scheduler|--workers)/)) return 0;
  const bytes = process.argv.slice(3).reduce((sum, word) => sum + sizeOf(word), 0);
  return bytes > 0 && bytes < SMALL_INPUT_BYTES ? 1 : WARM_WORKERS;
}

const threads = Array.from({ length: countEarlyThreads() }, newThread);
// On `sync` the tasks run in this thread, and the modules give clearer stacks and profiles of them.
const command =
  isCompiled('command') && !hasArgument(SYNC_SCHEDULER)
    ? loadCompiled<Command>('command')
    : await importUrl<Command>(moduleUrl('command'));
await command.start(threads);
