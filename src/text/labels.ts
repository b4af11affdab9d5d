// A label is one token for a whole post, such as its day. Posts are counted or grouped by it.
import type { Batch } from '../batch/batch.ts';
import { type CalendarPeriod, calendarFor } from '../time/periods.ts';
import { DAY, QUARTER_HOUR, Zone } from '../time/zone.ts';
import { type HandleSpec, handleFolder, handleLabeller } from './handles.ts';
import type { Dictionary, Extractor } from './tokens.ts';

export type LabelSpec = (
  | { readonly kind: 'period'; readonly period: CalendarPeriod; readonly timeZone: string }
  | { readonly kind: 'field'; readonly field: string; readonly isAccount?: boolean }
  | HandleSpec
) & {
  /** Another label, whose token is put in front of this one's. `splitToken` takes the two apart. */
  readonly within?: LabelSpec;
};

/** Returns an array in scratch memory with a token id for each post, or 0 for a post that has no label. */
export type Labeller = (batch: Batch) => number;

/** Gives the keys of all periods sixteen digits, so that as tokens they sort by time. */
const PERIOD_TOKEN_OFFSET = 2e15;

export const PERIOD_TOKEN_LENGTH = 16;
/** Ends an outer token whose length varies. It sorts before every other character, so joined tokens sort by their parts. */
const END_OF_OUTER = '\0';
/** In an outer token, that character and this one are each written as two, in a way that keeps the tokens' order. */
const ESCAPE = '\x01';
const ESCAPED_END = `${ESCAPE}a`;
const ESCAPED_ESCAPE = `${ESCAPE}b`;

/** A task's budget does not see these. A pair that is forgotten gets the same id again from the dictionary. */
const MAX_REMEMBERED_PAIRS = 100_000;
const REMEMBERED_DAYS = 8192;

export const periodKeyOf = (token: string): number => Number(token) - PERIOD_TOKEN_OFFSET;

function joinTokens(outer: LabelSpec, outerToken: string, token: string): string {
  if (outer.kind === 'period') return outerToken + token;
  return outerToken.replaceAll(ESCAPE, ESCAPED_ESCAPE).replaceAll(END_OF_OUTER, ESCAPED_END) + END_OF_OUTER + token;
}

/** Takes apart a token that was made within the `outer` label. */
export function splitToken(outer: LabelSpec, joined: string): [outerToken: string, token: string] {
  if (outer.kind === 'period') return [joined.slice(0, PERIOD_TOKEN_LENGTH), joined.slice(PERIOD_TOKEN_LENGTH)];
  const end = joined.indexOf(END_OF_OUTER);
  const outerToken = joined.slice(0, end).replaceAll(ESCAPED_END, END_OF_OUTER).replaceAll(ESCAPED_ESCAPE, ESCAPE);
  return [outerToken, joined.slice(end + 1)];
}

/**
 * Returns a function that joins each outer token to the token at the same index, and gives a scratch array of ids. The
 * id is 0 where either is 0. Only a new pair makes a string.
 */
export function tokenJoiner(
  dictionary: Dictionary,
  outer: LabelSpec,
): (outerIds: Uint32Array, ids: Uint32Array) => number {
  const { kernel } = dictionary;
  const known = new Map<number, Map<number, number>>();
  let pairs = 0;
  const spell = (ids: Uint32Array, places: readonly number[]): string[] =>
    dictionary.spell(kernel.scratchCopy(Uint32Array.from(places, (place) => ids[place]!)), places.length);
  return (outerIds, ids) => {
    if (pairs > MAX_REMEMBERED_PAIRS) {
      known.clear();
      pairs = 0;
    }
    const joined = new Uint32Array(ids.length);
    const unknown: number[] = [];
    for (let place = 0; place < ids.length; place++) {
      if (outerIds[place] === 0 || ids[place] === 0) continue;
      joined[place] = known.get(outerIds[place]!)?.get(ids[place]!) ?? 0;
      if (joined[place] === 0) unknown.push(place);
    }
    pairs += unknown.length;
    const outerTokens = spell(outerIds, unknown);
    const tokens = spell(ids, unknown).map((token, index) => joinTokens(outer, outerTokens[index]!, token));
    for (const [index, id] of kernel.u32s(dictionary.internStrings(tokens), tokens.length).entries()) {
      const place = unknown[index]!;
      known.set(outerIds[place]!, (known.get(outerIds[place]!) ?? new Map()).set(ids[place], id));
      joined[place] = id;
    }
    return kernel.scratchCopy(joined);
  };
}

/** Each post's label, as a copy that outlasts any growth of the kernel's memory. */
export function labelsOf(labeller: Labeller, batch: Batch): Uint32Array {
  return batch.kernel.u32s(labeller(batch), batch.size).slice();
}

function periodLabeller(dictionary: Dictionary, period: CalendarPeriod, timeZone: string): Labeller {
  const zone = Zone.named(timeZone);
  const calendar = calendarFor(period, zone);
  const idsByKey = new Map<number, number>();
  const idOf = (key: number): number => {
    // A map finds small integers much faster than the instants that are the keys of hours.
    const slot = period === 'hour' ? key / QUARTER_HOUR : key;
    let id = idsByKey.get(slot);
    if (id === undefined) {
      id = dictionary.idOf(String(key + PERIOD_TOKEN_OFFSET));
      idsByKey.set(slot, id);
    }
    return id;
  };
  /** The id of the one period that holds all of a day in UTC, or 0. */
  const idOfDay = (day: number): number => {
    const [first, last] = [day * DAY, (day + 1) * DAY - 1];
    const key = calendar.keyOf(first);
    return key === calendar.keyOf(last) && zone.offsetAt(first) === zone.offsetAt(last) ? idOf(key) : 0;
  };
  // Each day is remembered in the slot that its lowest bits name.
  const days = new Float64Array(REMEMBERED_DAYS).fill(Number.NaN);
  const idsOfDays = new Uint32Array(REMEMBERED_DAYS);
  return (batch) => {
    const dates = batch.requireDates();
    const ids = new Uint32Array(batch.size);
    for (let row = 0; row < ids.length; row++) {
      const day = Math.floor(dates[row]! / DAY);
      if (Number.isNaN(day)) continue;
      const slot = day & (REMEMBERED_DAYS - 1);
      if (days[slot] !== day) {
        days[slot] = day;
        idsOfDays[slot] = idOfDay(day);
      }
      ids[row] = idsOfDays[slot] || idOf(calendar.keyOf(dates[row]!));
    }
    return dictionary.kernel.scratchCopy(ids);
  };
}

/** An empty value is a label too, so that grouping by a field loses no post. */
function fieldLabeller(dictionary: Dictionary, field: string): Labeller {
  return (batch) =>
    batch.column(field)?.type === 'number'
      ? dictionary.internStrings(batch.strings(field))
      : dictionary.internSpans(batch.spans(field), batch.size);
}

/** Like a field's label, but every spelling of an account's name gives the same one. */
function accountLabeller(dictionary: Dictionary, field: string): Labeller {
  const { kernel } = dictionary;
  const spellings = fieldLabeller(dictionary, field);
  const fold = handleFolder(dictionary, '');
  return (batch) => {
    const empty = dictionary.idOf('');
    return kernel.scratchCopy(fold(labelsOf(spellings, batch)).map((id) => id || empty));
  };
}

/** The fields that a label needs, and those that it uses where the posts have them. */
export function fieldsOfLabel({ within, ...spec }: LabelSpec): { reads: string[]; readsIfPresent?: string[] } {
  if (within) {
    const parts = [within, spec].map(fieldsOfLabel);
    return {
      reads: parts.flatMap(({ reads }) => reads),
      readsIfPresent: parts.flatMap(({ readsIfPresent = [] }) => readsIfPresent),
    };
  }
  if (spec.kind !== 'handle') return { reads: [spec.kind === 'period' ? 'date' : spec.field] };
  return spec.role === 'author' ? { reads: ['author'] } : { reads: ['text'], readsIfPresent: [spec.role] };
}

export function createLabeller(dictionary: Dictionary, { within, ...spec }: LabelSpec): Labeller {
  if (within) {
    const [outer, inner] = [createLabeller(dictionary, within), createLabeller(dictionary, spec)];
    const join = tokenJoiner(dictionary, within);
    return (batch) => join(labelsOf(outer, batch), labelsOf(inner, batch));
  }
  switch (spec.kind) {
    case 'period':
      return periodLabeller(dictionary, spec.period, spec.timeZone);
    case 'field':
      return spec.isAccount ? accountLabeller(dictionary, spec.field) : fieldLabeller(dictionary, spec.field);
    case 'handle':
      return handleLabeller(dictionary, spec);
  }
}

export function labelExtractor(dictionary: Dictionary, spec: LabelSpec): Extractor {
  const { kernel } = dictionary;
  const labeller = createLabeller(dictionary, spec);
  return (batch) => {
    const tokens = { ids: labeller(batch), ends: kernel.scratch(batch.size * 4) };
    const ids = kernel.u32s(tokens.ids, batch.size);
    const ends = kernel.u32s(tokens.ends, batch.size);
    let count = 0;
    for (let row = 0; row < batch.size; row++) {
      if (ids[row] !== 0) ids[count++] = ids[row]!;
      ends[row] = count;
    }
    return tokens;
  };
}
