// In a flag's list, `file:PATH` stands for the lines of that file.

import { readFileSync } from 'node:fs';
import { hasColumn } from '../analyses/parts/columns.ts';
import { isAddress, shownPath } from '../common/address.ts';
import { readError, WhistlerError } from '../common/errors.ts';
import type { DatasetPlan } from '../engine/plan/stages.ts';
import { commaList } from './options.ts';

const PREFIX = 'file:';

const downloaded = new Map<string, Buffer>();

/** Lists are read where nothing can wait, so the remote ones are downloaded before the command starts. */
export async function downloadLists(flags: { readonly stopwords?: string }): Promise<void> {
  for (const address of new Set([...listFilesIn(flags), flags.stopwords ?? ''].filter(isAddress))) {
    downloaded.set(address, await (await import('../sources/io/remote/download.ts')).download(address));
  }
}

export const readListFile = (path: string): Buffer => downloaded.get(path) ?? readFileSync(path);

function decode(path: string, bytes: Buffer): string {
  // Excel and PowerShell save text as UTF-16, with a byte-order mark.
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (cause) {
    const message = `The list ${path} is not UTF-8 text. Save it as UTF-8, with one item on each line.`;
    throw new WhistlerError('FILE_UNREADABLE', message, { cause });
  }
}

/** A list may be a pipe, which can be read only once. */
const known = new Map<string, string[]>();

function readList(path: string): string[] {
  if (known.has(path)) return known.get(path)!;
  const name = shownPath(path);
  let items: string[];
  try {
    const lines = decode(name, readListFile(path)).split(/[\r\n]+/);
    items = lines.map((line) => line.trim()).filter((line) => line !== '');
  } catch (error) {
    const failure = readError(name, error);
    if (failure === error) throw failure;
    const message = `${failure.message} The prefix ${PREFIX} names a list, which is a file with one item on each line.`;
    throw new WhistlerError(failure.code, message, { cause: error });
  }
  if (items.length === 0) {
    throw new WhistlerError('INVALID_OPTION', `The list ${name} is empty. It needs one item on each line.`);
  }
  known.set(path, items);
  return items;
}

export function expandList(items: readonly string[] | undefined): string[] | undefined {
  return items?.flatMap((item) => (item.startsWith(PREFIX) ? readList(item.slice(PREFIX.length)) : item));
}

/** Each value of `--columns` is a list with commas, or the name of one column that holds commas. */
export function expandColumns(lists: readonly string[], dataset: DatasetPlan): string[] {
  return lists.flatMap((list) => (hasColumn(dataset, list) ? list : expandList(commaList(list))!));
}

/** A pattern of --and, and a value in quotes, are plain text. They may come from a post, by way of the explorer. */
const NOT_A_LIST = /^(?:not-)?matching=.*|(?<=^|[=,]\s*)"(?:[^"]|"")*"/gs;

/** The files that a command's lists name, which no output may replace. */
export function listFilesIn(flags: object): string[] {
  const items = Object.values(flags).flatMap((value) => (Array.isArray(value) ? value : []));
  return items
    .map((item) => String(item).replace(NOT_A_LIST, ''))
    .flatMap((item) => [...item.matchAll(/(?:^|[=,]\s*)file:([^,]+)/g)].map(([, path]) => path!.trim()));
}
