import { InvalidArgumentError, Option } from 'commander';
import { FORMATS, type FormatName } from '../writers/formats.ts';

/** The library checks the range. */
export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

export function decimalNumber(text: string): number {
  if (!/^-?(?:\d+(?:\.\d*)?|\.\d+)$/.test(text)) throw new InvalidArgumentError('It must be a number, such as 0.25.');
  return Number(text);
}

/** Collects a value that may be repeated, or be a list with commas. */
export function commaList(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...text.split(',').map((item) => item.trim())];
}

export function inGroup(heading: string, options: Option[]): Option[] {
  return options.map((option) => option.helpGroup(heading));
}

export interface OutputFlags {
  readonly format?: FormatName;
  readonly output?: string;
  readonly raw?: boolean;
}

export const outputOptions = (): Option[] =>
  inGroup('Output:', [
    new Option('--format <name>', 'a table on a terminal, otherwise csv').choices(Object.keys(FORMATS)),
    new Option('-o, --output <file>', 'write to a file, in the format that its extension names'),
    new Option('--raw', 'do not put an apostrophe before CSV cells that a spreadsheet would run'),
  ]);

export interface ExecutionFlags {
  readonly scheduler?: string;
  readonly workers?: number;
  readonly partitions?: number;
  readonly memoryLimit?: string;
}

export const executionOptions = (): Option[] =>
  inGroup('Running:', [
    new Option('--scheduler <where>', 'threads (default), processes, sync, or a Dask address: tcp://host:8786'),
    new Option('--workers <n>', 'how many (default: one for each core)').argParser(wholeNumber),
    new Option('--partitions <n>', 'how many parts to read the input in').argParser(wholeNumber),
    new Option('--memory-limit <size>', "spill to disk past this, such as 512MB (default: half the machine's)"),
    new Option('--debug', 'show the stack of an error'),
  ]);
