import stringWidth from 'string-width';
import { formatCount } from '../common/wording.ts';
import { harmless } from './harmless.ts';
import { cellOf, type Encoder, textOf } from './table.ts';

const GAP = '  ';
const MIN_TEXT_WIDTH = 16;
/** Columns are sized for this many rows at a time. */
const BLOCK_ROWS = 10_000;

function display(value: unknown): string {
  if (typeof value !== 'number') return harmless(textOf(value));
  if (Number.isInteger(value)) return formatCount(value);
  return Math.abs(value) < 0.001
    ? value.toExponential(2)
    : value.toFixed(3).replace(/^-?\d+/, (whole) => (whole === '-0' ? whole : formatCount(Number(whole))));
}

function shortened(text: string, width: number): string {
  if (stringWidth(text) <= width) return text;
  let kept = '';
  for (const { segment } of new Intl.Segmenter().segment(text.slice(0, width * 16))) {
    if (stringWidth(kept + segment) >= width) break;
    kept += segment;
  }
  return `${kept}…`;
}

/** Narrows the widest text columns until the table fits. */
function narrowToFit(widths: number[], isNumeric: readonly boolean[], available: number): void {
  for (const [index, width] of widths.entries()) if (!isNumeric[index]) widths[index] = Math.min(width, available);
  let excess = widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length) - available;
  for (; excess > 0; excess--) {
    const textWidths = widths.map((width, index) => (isNumeric[index] ? 0 : width));
    const widest = Math.max(...textWidths);
    if (widest <= MIN_TEXT_WIDTH) return;
    widths[textWidths.indexOf(widest)] = widest - 1;
  }
}

function block(columns: readonly string[], rows: readonly object[], available: number | undefined): string {
  const isNumeric = columns.map((column) => rows.some((row) => typeof cellOf(row, column) === 'number'));
  const lines = [columns.map(harmless), ...rows.map((row) => columns.map((column) => display(cellOf(row, column))))];
  const widths = columns.map((_, index) => lines.reduce((max, cells) => Math.max(max, stringWidth(cells[index]!)), 0));
  if (available) narrowToFit(widths, isNumeric, available);
  lines.splice(
    1,
    0,
    widths.map((width) => '─'.repeat(width)),
  );

  const pad = (cell: string, index: number): string => {
    const text = shortened(cell, widths[index]!);
    const blanks = ' '.repeat(widths[index]! - stringWidth(text));
    return isNumeric[index] ? blanks + text : text + blanks;
  };
  return lines.map((cells) => `${cells.map(pad).join(GAP).trimEnd()}\n`).join('');
}

export const encodeAligned: Encoder = async function* ({ columns, stretches }, { width }) {
  let waiting: object[] = [];
  for await (const rows of stretches) {
    if (waiting.length >= BLOCK_ROWS && rows.length > 0) yield `${block(columns, waiting.splice(0), width)}\n`;
    waiting = waiting.concat(rows);
  }
  yield block(columns, waiting, width);
};
