// What the page may ask of the server. Nothing here names a file, a module or a method.
import * as v from 'valibot';
import { CALENDAR_PERIODS } from '../time/periods.ts';
import { LIMITS } from './limits.ts';

const text = v.pipe(v.string(), v.maxLength(LIMITS.characters), v.regex(/^[^\0\p{Cs}]*$/u, 'It must be plain text'));
const listOf = <Item extends v.GenericSchema<string>>(item: Item) =>
  v.pipe(v.array(item), v.minLength(1), v.maxLength(LIMITS.values));
const whole = (least: number, most: number) => v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most));
const kind = <const Fields extends v.ObjectEntries, const Kind extends string>(name: Kind, fields: Fields) =>
  v.strictObject({ kind: v.literal(name), ...fields });

// These three admit only what a flag can hold.
const term = v.pipe(text, v.excludes(',', 'A comma separates words, so a word cannot hold one'));
const column = v.pipe(text, v.regex(/^[^"]+$/, "A column's name cannot be empty, or hold a double quote"));
const bound = v.pipe(text, v.regex(/^[\w:.+-]+$/, 'It must be a number or a date'));
const not = v.optional(v.boolean());

const CONDITION = v.variant('kind', [
  v.strictObject({ kind: v.picklist(['word', 'hashtag', 'mention']), values: listOf(term), not }),
  kind('author', { values: listOf(text), not }),
  kind('pattern', { pattern: text, not }),
  kind('column', { column, values: listOf(text), not }),
  kind('order', { column, sign: v.picklist(['<', '<=', '>', '>=']), bound }),
  kind('dates', { from: v.optional(bound), to: v.optional(bound) }),
  kind('retweet', { not }),
  kind('topic', { topic: whole(1, 100), not }),
]);
const SELECTION = v.pipe(v.array(CONDITION), v.maxLength(LIMITS.conditions));

const overTime = { period: v.optional(v.picklist(CALENDAR_PERIODS)), split: v.optional(column) };
const tokens = v.picklist(['hashtags', 'mentions', 'authors', 'words', 'phrases', 'domains', 'urls', 'emoji']);
const page = whole(1, LIMITS.pages);
const networkKind = v.picklist([
  'hashtags',
  'mentions',
  'words',
  'author-mention',
  'author-retweet',
  'author-reply',
  'author-hashtag',
]);
const coordination = {
  same: v.picklist(['retweet', 'link', 'hashtag', 'text', 'similar-text', 'reply']),
  within: whole(1, 86_400),
};

const PANEL = v.variant('kind', [
  kind('count', {}),
  kind('volume', overTime),
  kind('sentiment', overTime),
  kind('ranking', { of: tokens, k: whole(1, LIMITS.ranked) }),
  kind('values', { column, k: whole(1, LIMITS.ranked) }),
  kind('compare', { of: tokens, k: whole(1, LIMITS.ranked), against: v.optional(SELECTION) }),
  kind('posts', { sort: v.optional(column), reverse: v.optional(v.boolean()), page }),
  kind('sample', { seed: whole(0, 2 ** 32 - 1) }),
  kind('concordance', { sort: v.optional(v.picklist(['left', 'right', 'date'])), page }),
  kind('edges', { of: networkKind }),
  kind('nodes', { of: networkKind }),
  kind('topics', {}),
  kind('copies', {}),
  kind('copy-evidence', { group: whole(1, 2 ** 32) }),
  kind('coordination', coordination),
  kind('evidence', { ...coordination, group: whole(1, 2 ** 32) }),
]);

const FILE = v.variant('kind', [
  kind('convert', { format: v.picklist(['csv', 'xlsx', 'jsonl', 'parquet']) }),
  kind('report', {}),
]);

const TABLE_REQUEST = v.strictObject({ selection: SELECTION, panel: PANEL, isWhole: v.optional(v.boolean()) });

export const TABLE_REQUESTS = v.pipe(v.array(TABLE_REQUEST), v.minLength(1), v.maxLength(LIMITS.tables));
export const FILE_REQUEST = v.strictObject({ selection: SELECTION, panel: FILE });
export const RECIPE_REQUEST = v.strictObject({ selection: SELECTION, panel: v.variant('kind', [PANEL, FILE]) });

export type Condition = v.InferOutput<typeof CONDITION>;
/** Each condition applies to the posts that those before it left. */
export type Selection = readonly Condition[];
export type Panel = v.InferOutput<typeof PANEL>;
export type FilePanel = v.InferOutput<typeof FILE>;
export type Tokens = v.InferOutput<typeof tokens>;

export interface Question<Kind = Panel> {
  readonly selection: Selection;
  readonly panel: Kind;
  /** Asks for every row that the command gives, and not only for those that the panel shows. */
  readonly isWhole?: boolean;
}
