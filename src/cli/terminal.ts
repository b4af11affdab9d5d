import { harmlessLines } from '../writers/harmless.ts';

const COLOURS = { error: 31, warning: 33 };

/** Prints to standard error. Messages quote users' files, so their control characters are spelt out. */
export function printMessage(level: keyof typeof COLOURS, message: string): void {
  const hasColour = process.stderr.isTTY && process.stderr.hasColors();
  const label = hasColour ? `\x1b[${COLOURS[level]}m${level}:\x1b[0m` : `${level}:`;
  process.stderr.write(`${label} ${harmlessLines(message)}\n`);
}
