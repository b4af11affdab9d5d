// A post's text, put together from its parts.
import type { PostPlatform } from '../../batch/platform.ts';
import { readString } from '../../wasm/spans.ts';
import type { CellColumns } from './cell-columns.ts';
import { columnsOf, type Mapping } from './mapping.ts';
import { undoMarkup } from './markup.ts';
import { REPAIRS } from './repairs.ts';
import { handleOf } from './values.ts';

const RETWEET = /^RT @([\w.@-]+): /;
const CAPITAL_R = 0x52;

function isFilled({ kernel }: CellColumns, spans: number, row: number): boolean {
  const at = (spans >>> 2) + row * 2;
  return kernel.words[at] !== kernel.words[at + 1];
}

function repaired(cells: CellColumns, columns: readonly string[], { repairs }: Mapping): number {
  const spans = cells.firstOf(columns);
  if (repairs.length === 0) return spans;
  const signs = repairs.map((name) => REPAIRS[name].sign ?? '').join('');
  return cells.rewrite(
    spans,
    (text) => repairs.reduce((result, name) => REPAIRS[name].apply(result), text),
    signs.length === repairs.length ? (start, end) => cells.holdsAny(start, end, signs) : undefined,
  );
}

/** The authors of the retweeted posts. If no column has the handle, it is taken from the text's `RT @name: `. */
export function retweetedHandles(cells: CellColumns, mapping: Mapping): number {
  const { kernel } = cells;
  const texts = cells.firstOf(columnsOf(mapping, 'text')!);
  const mayBeRetweet = (row: number): boolean =>
    mapping.prefixesRetweets && kernel.bytes[kernel.words[(texts >>> 2) + row * 2]!] === CAPITAL_R;
  return cells.rewrite(
    cells.trimmed(columnsOf(mapping, 'retweetOf')!),
    (value, row) => {
      const handle = handleOf(value);
      const isKnown = /\D/.test(handle) || !mayBeRetweet(row);
      return isKnown ? handle : (RETWEET.exec(readString(kernel, texts, row))?.[1] ?? handle);
    },
    (start, end, row) => end > start || mayBeRetweet(row),
  );
}

export function postTexts(cells: CellColumns, mapping: Mapping, platformOf: (row: number) => PostPlatform): number {
  const { kernel } = cells;
  const plain = (columns: readonly string[]): number => {
    const spans = repaired(cells, columns, mapping);
    return mapping.hasMarkup ? undoMarkup(cells, spans, platformOf) : spans;
  };
  const texts = plain(columnsOf(mapping, 'text')!);
  if (mapping.parts.title) {
    const titles = repaired(cells, mapping.parts.title, mapping);
    cells.rewrite(
      texts,
      (text, row) => [readString(kernel, titles, row), text].filter(Boolean).join('\n\n'),
      (_start, _end, row) => isFilled(cells, titles, row),
    );
  }
  if (!mapping.prefixesRetweets) return texts;

  const handles = cells.trimmed(columnsOf(mapping, 'retweetOf')!);
  const originals = plain(mapping.parts.original ?? []);
  const asRetweet = (text: string, row: number): string => {
    const written = RETWEET.exec(text)?.[1];
    const given = handleOf(readString(kernel, handles, row));
    // Digits alone are an account's id, which would count as a mention.
    const handle = /\D/.test(given) ? given : written;
    const original = readString(kernel, originals, row);
    if (!handle) return original || text;
    return original || !written ? `RT @${handle}: ${original || text}` : text;
  };
  return cells.rewrite(
    texts,
    asRetweet,
    (_start, _end, row) => isFilled(cells, handles, row) || isFilled(cells, originals, row),
  );
}
