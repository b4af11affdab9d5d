// Runs `whistler explore`: it serves the page, reads the posts, and waits for Ctrl-C.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Context } from '../api/context.ts';
import type { Warning } from '../common/warnings.ts';
import { counted } from '../common/wording.ts';
import { fieldsOf } from '../engine/plan/dataset-plan.ts';
import { call } from '../explorer/recipes/calls.ts';
import type { Origin } from '../explorer/recipes/origin.ts';
import type { Input } from '../explorer/server/corpus.ts';
import { Explorer } from '../explorer/server/explorer.ts';
import { addColumns } from './adding-options.ts';
import { clusterOptionsOf } from './cluster-options.ts';
import { mergingOptionsOf } from './histogram-options.ts';
import { loadOptionsOf } from './input-options.ts';
import type { CommonFlags } from './invocation.ts';
import { openBrowser } from './open-browser.ts';
import { ProgressBar } from './progress-bar.ts';
import { recording, recordOf } from './recorded-calls.ts';
import { postsOf } from './selection-options.ts';
import { sharingOf, withoutRecords } from './sharing-options.ts';
import { printMessage } from './terminal.ts';

export type ExploreFlags = CommonFlags & { readonly port?: number; readonly open: boolean };
type Typed = Pick<Origin, 'arguments' | 'flags'>;

/** A mistyped name fails sooner than this, and so opens no browser. */
const OPENING_MILLISECONDS = 700;
/** The page asks for the status more often than this, so it learns of a failure before the server ends. */
const PARTING_MILLISECONDS = 600;
const STOPPING_MILLISECONDS = 2000;

async function openInput(
  context: Context,
  files: readonly string[],
  flags: ExploreFlags,
  typed: Typed,
  { signal, onWarning }: { signal: AbortSignal; onWarning: (warning: Warning) => void },
): Promise<Input> {
  const options = loadOptionsOf(flags);
  const opened = await context.load(files, { ...options, partitions: flags.partitions, signal });
  // The page lists the languages, and drops their stop words.
  const lacksLanguage = !fieldsOf(opened.plan).includes('lang') && !flags.detectLanguage;
  const all = lacksLanguage ? { ...flags, detectLanguage: true } : flags;
  const real = await addColumns(
    recording(opened, [call('load', files.length === 1 ? files[0] : files, options)]),
    all,
    signal,
  );
  const { dataset, calls } = recordOf(postsOf(real, all, sharingOf(real, all, onWarning)).posts, all);
  const origin: Origin = {
    arguments: typed.arguments + (lacksLanguage ? ' --detect-language' : ''),
    flags: typed.flags,
    calls,
    seed: flags.seed,
    mergingOf: (tokens) => mergingOptionsOf(tokens, flags),
  };
  return { context, posts: dataset, origin };
}

export async function serve(files: readonly string[], flags: ExploreFlags, typed: Typed): Promise<void> {
  const { scheduler, workers, memoryLimit } = flags;
  const context = new Context({ scheduler, workers, memoryLimit, ...clusterOptionsOf(flags) });
  const explorer = new Explorer();
  const bar = new ProgressBar();
  const interruption = new AbortController();
  const { signal } = interruption;
  const interrupt = (): void => {
    interruption.abort();
    // Exit anyway if something ignores the signal. Temporary files are still removed.
    setTimeout(() => process.exit(), STOPPING_MILLISECONDS).unref();
  };
  const onWarning = (warning: Warning): void => explorer.warn(warning);
  let isAnnounced = false;
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  try {
    const address = await explorer.listen(flags.port);
    const opening = openInput(context, files, flags, typed, { signal, onWarning });
    await Promise.race([opening, sleep(OPENING_MILLISECONDS, undefined, { ref: false })]);
    process.stdout.write(`${address}\n`);
    isAnnounced = true;
    if (flags.open) openBrowser(address);
    const { posts } = await explorer.read(await opening, { signal, onWarning, onProgress: bar.update });
    bar.stop();
    for (const message of explorer.status.warnings) printMessage('warning', message);
    process.stderr.write(`Exploring ${counted(posts, 'post')} at the address above. Press Ctrl-C to stop.\n`);
    if (!signal.aborted) await once(signal, 'abort');
  } catch (cause) {
    bar.stop();
    const error = flags.pseudonymise === undefined ? cause : withoutRecords(cause);
    explorer.fail(error);
    if (isAnnounced && !signal.aborted) await sleep(PARTING_MILLISECONDS);
    throw error;
  } finally {
    explorer.close();
    await context.close();
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  }
}
