import { statSync } from 'node:fs';
import { isAddress } from '../common/address.ts';
import { WhistlerError, writeError } from '../common/errors.ts';
import { checkBoolean, checkChoice, checkString } from '../common/options.ts';
import { figureFormatOf } from './figure-formats.ts';
import { FORMATS, type FormatName, formatOfPath } from './formats.ts';
import type { Table, WriteStyle } from './table.ts';
import type { Content } from './write-file.ts';

export interface WriteOptions {
  /** By default, the one that the file's extension names. A name that ends in `.gz` is compressed. */
  readonly format?: FormatName;
  /** Writes CSV cells as they are, even those that a spreadsheet would run as formulas. */
  readonly raw?: boolean;
}

export interface Destination extends Required<WriteOptions> {
  readonly path: string;
  /** Files that must not be replaced. */
  readonly inputs: readonly string[];
}

const GZIP = /\.gz$/i;

function identityOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true });
    return stats.isFile() ? `${stats.dev} ${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

export function refuseInputAsOutput(output: string, inputs: readonly string[]): void {
  const target = identityOf(output);
  if (target === undefined || !inputs.some((input) => identityOf(input) === target)) return;
  throw new WhistlerError('INVALID_OPTION', `${output} is also an input. Write to another file.`);
}

export function formatFor(path: string, format: FormatName | undefined): FormatName {
  if (isAddress(path)) throw writeError(path, undefined);
  if (/\.(zst|bz2|xz|zip)$/i.test(path)) {
    throw new WhistlerError('INVALID_OPTION', `Cannot write ${path}: only gzip (.gz) compression can be written.`);
  }
  if (figureFormatOf(format, path.replace(GZIP, ''))) {
    const reason = GZIP.test(path)
      ? 'a figure is not compressed'
      : 'posts have no figure. Draw an analysis of them, such as a timeline';
    throw new WhistlerError('INVALID_OPTION', `Cannot write ${path}: ${reason}.`);
  }
  return format === undefined
    ? formatOfPath(path.replace(GZIP, ''))
    : checkChoice('format', format, Object.keys(FORMATS) as FormatName[]);
}

export function checkDestination(
  path: string,
  { format, raw = false }: WriteOptions,
  inputs: readonly string[],
): Destination {
  refuseInputAsOutput(checkString('The path', path), inputs);
  return { path, format: formatFor(path, format), raw: checkBoolean('raw', raw), inputs };
}

async function* gzipped(content: Content): AsyncGenerator<Uint8Array> {
  const [{ createGzip }, { pipeline }] = await Promise.all([import('node:zlib'), import('node:stream')]);
  // An error in the content also destroys the compressor, so it is thrown here.
  yield* pipeline(content, createGzip({ chunkSize: 1 << 18 }), () => {});
}

/** The content as the file of this name holds it. */
export function compressedFor(path: string, content: Content): Content {
  return GZIP.test(path) ? gzipped(content) : content;
}

/** What can be written: it gives its content in any format. */
export type Writable = (format: FormatName, style: WriteStyle) => AsyncIterable<string | Uint8Array>;

/** Writes a table row by row. */
export function rowsOf(table: Table): Writable {
  return async function* (format, style) {
    yield* (await FORMATS[format].load())(table, style);
  };
}

export async function writeToFile({ path, format, raw }: Destination, writable: Writable): Promise<void> {
  const { writeFileWhole } = await import('./write-file.ts');
  await writeFileWhole(path, compressedFor(path, writable(format, { raw })));
}
