import { type Command, Option } from 'commander';
import { WhistlerError } from '../../common/errors.ts';
import { recordCall } from '../call-record.ts';
import type { ExploreFlags } from '../exploration.ts';
import { inputOptions } from '../input-options.ts';
import { executionOptions, wholeNumber } from '../options.ts';
import { selectionOptions } from '../selection-options.ts';
import { fileCommand } from '../table-command.ts';

const TEXT = {
  name: 'explore',
  summary: 'explore the posts in the browser',
  details:
    'It reads the files once, and serves a page on this machine only, until you press Ctrl-C. The posts are kept in memory, and spill to disk at --memory-limit. Each panel of the page shows the command that gives its numbers.',
  examples: [
    'posts.csv',
    "'data/*.csv' --join accounts.csv --tz America/Mexico_City",
    'posts.csv --no-open --port 8000',
  ],
};

export function explore(): Command {
  // The page's own conditions are written with --and.
  const selecting = selectionOptions().filter(({ long }) => long !== '--and');
  // The options for running are not recorded. They change no result, and may name hosts and keys.
  const reading = [...selecting, ...inputOptions()];
  const command = fileCommand(TEXT, [
    new Option('--port <n>', 'the port to listen on, or 0 for any (default: 7807, or any if that is taken)').argParser(
      wholeNumber,
    ),
    new Option('--no-open', 'only print the address, and do not open the browser'),
    ...reading,
    ...executionOptions(),
  ]);
  const callOf = recordCall(command, reading);
  const typed = new Set<string>();
  for (const option of selecting) {
    if (!option.helpGroupHeading?.startsWith('Adding'))
      command.on(`option:${option.name()}`, () => typed.add(option.long!));
  }
  return command.action(async (files: string[], flags: ExploreFlags) => {
    if (flags.scheduler === 'sync') {
      const message =
        'With --scheduler sync, a long query would stop the page and could not be cancelled. Use threads or processes.';
      throw new WhistlerError('INVALID_OPTION', message);
    }
    const { serve } = await import('../exploration.ts');
    await serve(files, flags, { arguments: callOf(files).slice('whistler explore '.length), flags: [...typed] });
  });
}
