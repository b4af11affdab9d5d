import { Option } from 'commander';
import type { LoadOptions } from '../sources/open-files.ts';
import { inGroup } from './options.ts';

export interface InputFlags {
  readonly text?: string;
  readonly date?: string;
  readonly author?: string;
  readonly id?: string;
  readonly lang?: string;
  readonly encoding?: string;
  readonly tz?: string;
  readonly strict?: boolean;
}

export const inputOptions = (): Option[] =>
  inGroup('Input:', [
    new Option('--text <column>', 'the column of the text (columns are found by name otherwise)'),
    new Option('--date <column>', 'the column of the date'),
    new Option('--author <column>', 'the column of the author'),
    new Option('--id <column>', 'the column of the id'),
    new Option('--lang <column>', 'the column of the language'),
    new Option('--encoding <name>', "the files' encoding"),
    new Option('--tz <zone>', 'the time zone of days, and of dates without an offset (default: UTC)'),
    new Option('--strict', 'fail on a record that cannot be read, instead of warning'),
  ]);

export function loadOptionsOf({ text, date, author, id, lang, encoding, tz, strict }: InputFlags): LoadOptions {
  return { columns: { text, date, author, id, lang }, encoding, timeZone: tz, strict };
}
