// The worker's side: turns specs back into functions, and explains their failures.
import { SourceMap } from 'node:module';
import { dirname, resolve } from 'node:path';
import { functionFromText, importUrl } from '../../common/dynamic-code.ts';
import { messageOf, RecordError, WhistlerError } from '../../common/errors.ts';
import { atWorkerShutdown } from '../../common/worker-lifetime.ts';
import type { Bundle, FunctionSpec } from '../code.ts';

type AnyFunction = (...args: unknown[]) => unknown;
type Exports = Record<string, unknown>;

const setUpByHash = new Map<string, Promise<Exports>>();
/** The version of each module that the current task loaded. */
const exportsByPath = new Map<string, Exports>();
const bundlesByHash = new Map<string, Bundle>();

/** Points the frames of a bundle at the user's own files, and drops ours. */
function ownStack(stack: string): string {
  const lines = stack.split('\n');
  const lastOwn = lines.findLastIndex((line) => line.includes('whistler-code:'));
  return lines
    .slice(0, lastOwn < 0 ? undefined : lastOwn + 1)
    .join('\n')
    .replace(
      /(?:data:text\/javascript\S*#)?whistler-code:([\da-f]{64}):(\d+):(\d+)/g,
      (frame, hash: string, line: string, column: string) => {
        const { path, sourceMap } = bundlesByHash.get(hash)!;
        const entry = new SourceMap(JSON.parse(sourceMap)).findEntry(Number(line) - 1, Number(column) - 1);
        if (!('originalSource' in entry)) return frame;
        return `${resolve(dirname(path), entry.originalSource)}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
      },
    );
}

function withStackOf(thrown: unknown, error: WhistlerError): WhistlerError {
  if (thrown instanceof Error && thrown.stack) error.stack = ownStack(thrown.stack);
  return error;
}

/** Makes the error for a function that threw. The client puts the file and line in front of its message. */
export function userError(thrown: unknown, spec: FunctionSpec, line?: number): WhistlerError {
  const outer =
    spec.kind === 'inline' && thrown instanceof ReferenceError && /^(\S+) is not defined$/.exec(thrown.message);
  const message = outer
    ? `your function uses ${outer[1]}, which is not defined inside it. Only the function's own text reaches the workers, not the variables and imports around it. Pass data as an argument, or export the function from a module and use fromModule.`
    : `your function threw ${thrown instanceof Error ? `${thrown.name}: ` : ''}${messageOf(thrown)}`;
  return withStackOf(thrown, new RecordError('USER_CODE_FAILED', message, line));
}

async function inModule<Result>(path: string, stage: string, work: () => Result): Promise<Awaited<Result>> {
  try {
    return await work();
  } catch (thrown) {
    throw withStackOf(
      thrown,
      new WhistlerError('USER_CODE_FAILED', `${path} failed in its ${stage}: ${messageOf(thrown)}`),
    );
  }
}

async function setUp(bundle: Bundle): Promise<Exports> {
  const { path, hash, source } = bundle;
  bundlesByHash.set(hash, bundle);
  // Stacks show the name; those formatted by a source-map library show the whole address, which ends in it.
  const name = `whistler-code:${hash}`;
  const url = `data:text/javascript;base64,${Buffer.from(`${source}\n//# sourceURL=${name}`).toString('base64')}#${name}`;
  const exports: Exports = await inModule(path, 'import', () => importUrl<Exports>(url));
  await inModule(path, 'setup', () => (exports.setup as AnyFunction | undefined)?.());
  atWorkerShutdown(() => {
    setUpByHash.delete(hash);
    return inModule(path, 'teardown', () => (exports.teardown as AnyFunction | undefined)?.());
  });
  return exports;
}

/** Imports a module and runs its `setup`, once for each worker. */
export async function loadModule(bundle: Bundle): Promise<void> {
  const loading = setUpByHash.get(bundle.hash) ?? setUp(bundle);
  setUpByHash.set(bundle.hash, loading);
  try {
    exportsByPath.set(bundle.path, await loading);
  } catch (error) {
    setUpByHash.delete(bundle.hash);
    throw error;
  }
}

function compile(source: string): AnyFunction {
  // tsx wraps inner functions in a helper that names them.
  const evaluate = (expression: string): AnyFunction =>
    functionFromText<AnyFunction>(
      '__name',
      `'use strict'; return ${expression}\n//# sourceURL=whistler-code:inline`,
    )((named: unknown) => named);
  try {
    return evaluate(`(${source})`);
  } catch {
    // A method's text is not an expression.
    return evaluate(`Object.values({ ${source} })[0]`);
  }
}

export function loadFunction(spec: FunctionSpec): AnyFunction {
  if (spec.kind === 'inline') {
    try {
      return compile(spec.source);
    } catch (thrown) {
      const message = `The function cannot run apart from its file (${messageOf(thrown)}). Export it from a module and use fromModule.`;
      throw new WhistlerError('USER_CODE_FAILED', message);
    }
  }
  const exports = exportsByPath.get(spec.path)!;
  const found = exports[spec.name];
  if (typeof found === 'function') return found as AnyFunction;
  const message = `${spec.path} exports no function as ${spec.name}. Its exports are: ${Object.keys(exports).join(', ') || 'none'}.`;
  throw new WhistlerError('USER_CODE_FAILED', message);
}
