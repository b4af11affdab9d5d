// Finds the posts in a document that wraps them.
import { findLayout } from '../layouts/layouts.ts';
import { judgedValues, meanWords } from '../mapping/sample.ts';
import { isTextName, simplified } from '../mapping/usual-names.ts';
import type { ReadOptions } from '../post-file.ts';
import { objectSample } from './object-sample.ts';
import { ANY_KEY, recordsAt } from './objects.ts';

/** Best first. */
export const WRAPPERS =
  `statuses tweets posts feed orderedItems messages data results records items rows documents tweet
  thread _source hits children chats list`.split(/\s+/);

const MAX_LEVELS = 5;
const MAX_KEYS = 40;
const MAX_RECORDS = 200;
const PROSE_WORDS = 3;

type Objects = readonly Record<string, unknown>[];
/** Whether objects are posts: beyond doubt, probably, or not. */
type Judge = (objects: Objects) => 'surely' | 'probably' | undefined;

const byNames =
  ({ columns: { text }, layout }: ReadOptions): Judge =>
  (objects) => {
    const { sample } = objectSample(objects);
    const leaves = sample.paths.filter((path) => !sample.objects.has(path));
    if (findLayout(sample, layout === 'none' ? layout : undefined, true)) return 'surely';
    if (text !== undefined) return leaves.some((path) => simplified(path) === simplified(text)) ? 'surely' : undefined;
    const isText = (path: string): boolean =>
      isTextName(path) && !sample.values(path).some((value) => /^\[[{\]]/.test(value));
    const column = leaves.find(isText);
    // The "message" of an API's answer is the same every time.
    return (column && (new Set(sample.values(column)).size > 1 ? 'surely' : 'probably')) || undefined;
  };

const byProse: Judge = (objects) => {
  const { sample } = objectSample(objects);
  const hasProse = (column: string): boolean => meanWords(judgedValues(sample, column)) >= PROSE_WORDS;
  return sample.columns.some(hasProse) ? (objects.length > 1 ? 'surely' : 'probably') : undefined;
};

function search(objects: Objects, judge: Judge, level: number, isCut: boolean): string[] | undefined {
  if (objects.length === 0 || level > MAX_LEVELS) return undefined;
  const verdict = judge(objects);
  if (verdict === 'surely') return [];
  const keys = [...new Set(objects.flatMap(Object.keys))];
  const below = (key: string): string[] | undefined =>
    search(recordsAt(objects, [key]).slice(0, MAX_RECORDS), judge, level + 1, isCut);
  for (const key of WRAPPERS.filter((wrapper) => keys.includes(wrapper))) {
    const rest = below(key);
    if (rest) return [key, ...rest];
  }
  if (verdict) return [];
  const found = keys.slice(0, MAX_KEYS).flatMap((key) => {
    const rest = below(key);
    return rest ? [[key, ...rest]] : [];
  });
  // Where posts stand under keys such as years or ids, none may be left out, also beyond the sample.
  const isOneOfMany = found.length > 1 || keys.length > MAX_KEYS || (isCut && level === 0);
  return found[0] && (isOneOfMany ? [ANY_KEY, ...found[0].slice(1)] : found[0]);
}

/** The keys that lead to the posts, if any are found. */
export function findRecords(values: readonly unknown[], isCut: boolean, options: ReadOptions): string[] | undefined {
  if (options.records !== undefined) return options.records.split('.').filter(Boolean);
  const objects = recordsAt(values, []);
  return search(objects, byNames(options), 0, isCut) ?? search(objects, byProse, 0, isCut);
}
