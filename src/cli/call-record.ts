import type { Command, Option } from 'commander';
import { shownPath } from '../common/address.ts';
import { shownValue } from './withheld-values.ts';

/** Quotes a word for a POSIX shell. */
function shellWord(word: string): string {
  return /^[\w@%+:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}

/**
 * Records these options as the user typed them, but for credentials and the names that --pseudonymise withholds.
 * Returns a function that rebuilds the command line.
 */
export function recordCall(command: Command, options: readonly Option[]): (files: readonly string[]) => string {
  const given: [option: Option, value?: string | null][] = [];
  for (const option of options) {
    command.on(`option:${option.name()}`, (value?: string | null) => {
      given.push([option, value]);
    });
  }
  return (files) => {
    const typed = given.flatMap(([option, value]) => [
      option.short ?? option.long!,
      ...(typeof value === 'string' ? [shownValue(option.attributeName(), value, command.opts())] : []),
    ]);
    const paths = files.map((file) => (/^-./.test(file) ? `./${file}` : shownPath(file)));
    return ['whistler', command.name(), ...paths, ...typed].map(shellWord).join(' ');
  };
}
