import type { Command, Option } from 'commander';

/** For a POSIX shell. */
function shellWord(word: string): string {
  return /^[\w@%+:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}

/** Notes the given options as they are typed. Returns a function that spells the call again. */
export function recordCall(command: Command, options: readonly Option[]): (files: readonly string[]) => string {
  const typed: string[] = [];
  for (const option of options) {
    command.on(`option:${option.name()}`, (value?: string | null) => {
      typed.push(option.short ?? option.long!, ...(typeof value === 'string' ? [value] : []));
    });
  }
  return (files) => {
    const paths = files.map((file) => (/^-./.test(file) ? `./${file}` : file));
    return ['whistler', command.name(), ...paths, ...typed].map(shellWord).join(' ');
  };
}
