// Translates labelled posts with Apertium, for the languages that have few posts of their own.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cachePath } from './cache.ts';

const PACKAGES = 'apertium apertium-eng-spa apertium-es-gl apertium-es-pt apertium-spa-cat';
/** An empty line ends a sentence, so no word moves from one post to the next. */
const SEPARATOR = '\n\n';
/** Apertium puts one of these signs before a word that it could not translate or inflect. */
const MARK = /[*#@]/g;
/** Names and laughter are the same in these languages. */
const MARKED_WORD = /[*#@](?![jh][aei][jh])\p{Ll}\S*/gu;

function runApertium(mode: string, input: string): string {
  const file = cachePath(`${mode}-${createHash('sha256').update(input).digest('hex').slice(0, 16)}.txt`);
  if (existsSync(file)) return readFileSync(file, 'utf8');
  // Apertium opens its input by name, which fails for the socket that Node gives a child as standard input.
  const source = cachePath(`${mode}-${process.pid}.source`);
  writeFileSync(source, input);
  const { status, stdout, stderr, error } = spawnSync('apertium', [mode, source], {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    env: { ...process.env, LC_ALL: 'C.UTF-8' },
  });
  rmSync(source);
  if (status !== 0)
    throw new Error(`Apertium failed on ${mode}: ${error?.message ?? stderr}. Training needs Debian's ${PACKAGES}.`);
  writeFileSync(file, stdout);
  return stdout;
}

function markedTranslations(mode: string, texts: readonly string[]): string[] {
  const lines = texts.map(
    (text) =>
      text
        .replace(/http\S*|@\w*|[*#]/g, ' ')
        .replace(/[\s\p{Cc}]+/gu, ' ')
        .trim() || '.',
  );
  const translations = runApertium(mode, lines.join(SEPARATOR)).trimEnd().split(SEPARATOR);
  if (translations.length === texts.length) return translations;
  throw new Error(`Apertium's ${mode} gave ${translations.length} translations of ${texts.length} texts.`);
}

/** Translates by each of Apertium's `modes` in turn. A word that it does not know stays as it is. */
export function translated(modes: readonly string[], texts: readonly string[]): readonly string[] {
  return modes.reduce((from, mode) => markedTranslations(mode, from).map((text) => text.replace(MARK, '')), texts);
}

/** Leaves out the words that Apertium does not know, which would teach the detector the wrong language. */
export function fullyTranslated(mode: string, texts: readonly string[]): string[] {
  return markedTranslations(mode, texts).map((text) => text.replace(MARKED_WORD, '').replace(MARK, ''));
}

/** Gives undefined for a word that Apertium does not know. */
export function wordByWord(mode: string, words: readonly string[]): (string | undefined)[] {
  return markedTranslations(mode, words).map((word) => (word.search(MARK) < 0 ? word : undefined));
}
