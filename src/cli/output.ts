import { once } from 'node:events';
import { FORMATS, type FormatName, formatOfPath } from '../writers/formats.ts';
import { harmlessLines } from '../writers/harmless.ts';
import type { Table } from '../writers/table.ts';
import type { OutputFlags } from './options.ts';

export function formatFor({ format, output }: OutputFlags): FormatName {
  if (format) return format;
  if (output !== undefined && output !== '-') return formatOfPath(output);
  return process.stdout.isTTY ? 'table' : 'csv';
}

/** `beforePrinting` runs when there is something to show on a terminal. */
export async function writeTable(table: Table, flags: OutputFlags, beforePrinting: () => void): Promise<void> {
  const encode = await FORMATS[formatFor(flags)].load();
  const { output = '-', raw } = flags;
  if (output !== '-') return (await import('../writers/write-file.ts')).writeFileWhole(output, encode(table, { raw }));

  const { stdout } = process;
  for await (const part of encode(table, { raw, width: stdout.columns })) {
    if (stdout.isTTY) beforePrinting();
    if (!stdout.write(stdout.isTTY && typeof part === 'string' ? harmlessLines(part) : part))
      await once(stdout, 'drain');
  }
}
