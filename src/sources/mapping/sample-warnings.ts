// Warnings about the damage that a file's first records show.
import { isRoundedId, ZERO_FILLED } from '../../batch/ids.ts';
import { ROUNDED_ID } from '../../batch/problems.ts';
import type { Warning } from '../../common/warnings.ts';
import { counted, formatCount, quoted } from '../../common/wording.ts';
import { DERIVED } from '../layouts/layout.ts';
import { type Mapping, textColumnsOf } from './mapping.ts';
import { type Sample, valuesAt } from './sample.ts';
import { isText } from './values.ts';

const MIN_ZERO_FILLED = 3;
/** UTF-8 that was read as Windows-1252, and saved again. */
const GARBLED = /Ã[¡©\u00ad³º±¼£§¨ª¤¶]|â€[™œ¦“”]|ðŸ/;

export function roundedId(ids: readonly string[]): string | undefined {
  const long = ids.filter((id) => id.length >= 18);
  const areFilled = new Set(long).size >= MIN_ZERO_FILLED && long.every((id) => ZERO_FILLED.test(id));
  return ids.find(isRoundedId) ?? (areFilled ? long[0] : undefined);
}

export function damageWarnings(file: string, rounded: string | undefined, texts: readonly string[]): Warning[] {
  const warnings: Warning[] = [];
  if (rounded !== undefined) {
    const message = `${file}: a spreadsheet or another program rounded ids, such as ${quoted(rounded)}, so they no longer tell posts apart.`;
    warnings.push({ code: ROUNDED_ID.code, message, file });
  }
  const garbled = texts.filter((text) => GARBLED.test(text));
  if (garbled.length * 20 > texts.length) {
    const message = `${file}: its text has sequences such as ${quoted(GARBLED.exec(garbled[0]!)![0])}, a sign that UTF-8 was read in another encoding and saved again. Words with accents will be miscounted.`;
    warnings.push({ code: 'GARBLED_TEXT', message, file });
  }
  return warnings;
}

/** A column with the right name may be the wrong one, or the export may have left the texts out. */
export function emptyTextWarnings(file: string, sample: Sample, mapping: Mapping): Warning[] {
  const columns = textColumnsOf(mapping);
  const posts = Math.max(...columns.map(sample.recordsWith));
  const empty = posts - valuesAt(sample, columns).filter(isText).length;
  if (empty * 2 <= posts) return [];
  const column = columns.find((name) => sample.columns.includes(name) && !name.startsWith(DERIVED));
  const message = `${file}: the text is empty in ${formatCount(empty)} of the first ${counted(posts, 'post')}${column ? ` (column ${quoted(column)})` : ''}. If the text is in another column, name it with --text.`;
  return [{ code: 'EMPTY_TEXTS', message, file }];
}
