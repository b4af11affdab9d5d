import { counted, formatBytes } from '../../../common/wording.ts';
import type { Period } from '../../../time/periods.ts';
import type { Provenance } from '../../data.ts';

const dates = (options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
  new Intl.DateTimeFormat('en-GB', { ...options, timeZone: 'UTC' });
const DAYS = dates({ day: 'numeric', month: 'short', year: 'numeric' });
const MONTHS = dates({ month: 'short', year: 'numeric' });
const LANGUAGES = new Intl.DisplayNames('en', { type: 'language' });

/** Dates are already in the report's zone, so the reader's own must not shift them. */
export const formatDay = (date: string): string => DAYS.format(new Date(date.split('T')[0]!));

export function formatPeriod(date: string, by: Period): string {
  if (by === 'month') return MONTHS.format(new Date(date));
  if (by === 'hour') return `${formatDay(date)}, ${date.split('T')[1]!.slice(0, 5)}`;
  return by === 'week' ? `Week of ${formatDay(date)}` : formatDay(date);
}

export function formatShare(part: number, whole: number): string {
  const percent = (100 * part) / whole;
  if (percent > 99 && percent < 100) return '>99%';
  return percent > 0 && percent < 1 ? '<1%' : `${Math.round(percent)}%`;
}

export function languageName(code: string): string {
  if (code === 'und') return 'Not recognised';
  if (code === 'zxx') return 'No words';
  return /^[a-z]{2,3}$/.test(code) ? LANGUAGES.of(code)! : code;
}

export function originOf({ fileCount, bytes }: Provenance): string {
  return fileCount === 0 ? 'from a program' : `from ${counted(fileCount, 'file')}, ${formatBytes(bytes)}`;
}

export const listed = (items: readonly string[]): string => new Intl.ListFormat('en-GB').format(items);
export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
