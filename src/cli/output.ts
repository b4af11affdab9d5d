import { once } from 'node:events';
import { WhistlerError } from '../common/errors.ts';
import { figureFormatOf } from '../writers/figure-formats.ts';
import { FORMATS, type FormatName } from '../writers/formats.ts';
import { harmlessLines } from '../writers/harmless.ts';
import type { Content } from '../writers/write-file.ts';
import { formatFor, type Writable, writeToFile } from '../writers/write-table.ts';
import type { OutputFlags } from './options.ts';
import { completePartialWrites } from './standard-output.ts';

completePartialWrites(process.stdout);
// Without a listener, the clean-up of temporary files would end the process silently at a limit on file sizes.
process.on('SIGXFSZ', () => {});

export function formatOf({ format, output = '-', plot }: OutputFlags): FormatName {
  if (plot || figureFormatOf(format))
    throw new WhistlerError('INVALID_OPTION', 'Posts have no figure. Draw an analysis of them, such as a timeline.');
  if (output !== '-') return formatFor(output, format);
  if (format && FORMATS[format].isBinary && process.stdout.isTTY) {
    throw new WhistlerError('INVALID_OPTION', `A terminal cannot show ${format}. Write it to a file with -o.`);
  }
  return format ?? (process.stdout.isTTY ? 'table' : 'csv');
}

/** Writes to a file, or to standard output for `-`. `beforePrinting` is called before each write to a terminal. */
export async function writeContent(content: Content, output = '-', beforePrinting = (): void => {}): Promise<void> {
  if (output !== '-') return (await import('../writers/write-file.ts')).writeFileWhole(output, content);
  const { stdout } = process;
  for await (const part of content) {
    if (stdout.isTTY) beforePrinting();
    // A terminal gets only text, and a part never ends within a character.
    const shown = stdout.isTTY ? harmlessLines(Buffer.from(part).toString()) : part;
    if (!stdout.write(shown)) await once(stdout, 'drain');
  }
}

export async function writeOutput(writable: Writable, flags: OutputFlags, beforePrinting: () => void): Promise<void> {
  const format = formatOf(flags);
  const { output = '-', raw = false } = flags;
  if (output !== '-') return writeToFile({ path: output, format, raw, inputs: [] }, writable);
  return writeContent(writable(format, { raw, width: process.stdout.columns }), output, beforePrinting);
}
